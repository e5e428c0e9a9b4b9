// Tells the wrapper where pops return to, so that it can fuse better guesses (src/table/callers.ts).

import { COMPOUND_CALLER, COMPOUND_CHECKED, COMPOUND_POPS } from '../src/table/actions'
import { POP_LOG } from '../src/table/layout'
import { STACK } from '../src/table/memory'
import { DEPTH } from '../src/table/protocol'
import { get } from './words'

/** Whether the wrapper wants more samples. They are fair only if no pop is left to the lanes. */
export function isSampling(): bool {
  return load<i32>(get(POP_LOG), 4) !== 0
}

/** Notes the pops, if any, that a compound is about to make. */
export function notePop(compound: i32, state: i32, symbol: i32): void {
  const below = get(DEPTH) - <i32>load<u16>(compound, COMPOUND_POPS)
  if (below < 0 || !load<u16>(compound, COMPOUND_CHECKED)) return
  const log = get(POP_LOG)
  const caller = load<u16>(below << 1, STACK)
  const guess = load<u16>(compound, COMPOUND_CALLER)
  store<i32>(log, load<i32>(log) + <i32>(caller !== guess))
  const wanted = load<i32>(log, 4)
  if (!wanted) return
  store<i32>(log, wanted - 1, 4)
  store<i32>(log + (wanted << 3), (state << 14) | symbol)
  store<i32>(log + (wanted << 3), ((<i32>caller) << 16) | guess, 4)
}
