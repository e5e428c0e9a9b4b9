// Tells the wrapper where pops return to, so that it can fuse better guesses (src/table/callers.ts).

import { COMPOUND_CALLER, COMPOUND_CHECKED, COMPOUND_POPS } from '../src/table/actions'
import {
  POP_LOG,
  SAMPLE_BYTES,
  SAMPLE_CALLER,
  SAMPLE_GUESS,
  SAMPLE_STATE,
  SAMPLE_SYMBOL,
  WANTED_SAMPLES,
  WRONG_POPS,
} from '../src/table/layout'
import { STACK } from '../src/table/memory'
import { DEPTH } from '../src/table/protocol'
import { get } from './words'

/** Whether the wrapper wants more samples. They are fair only if no pop is left to the lanes. */
export function isSampling(): bool {
  return load<i32>(get(POP_LOG), WANTED_SAMPLES) !== 0
}

/** Notes the pops, if any, that a compound is about to make. */
export function notePop(compound: i32, state: i32, symbol: i32): void {
  const below = get(DEPTH) - <i32>load<u16>(compound, COMPOUND_POPS)
  if (below < 0 || !load<u16>(compound, COMPOUND_CHECKED)) return
  const log = get(POP_LOG)
  const caller = load<u16>(below << 1, STACK)
  const guess = load<u16>(compound, COMPOUND_CALLER)
  store<i32>(log, load<i32>(log, WRONG_POPS) + <i32>(caller !== guess), WRONG_POPS)
  const wanted = load<i32>(log, WANTED_SAMPLES)
  if (!wanted) return
  store<i32>(log, wanted - 1, WANTED_SAMPLES)
  const sample = log + wanted * SAMPLE_BYTES
  store<u16>(sample, symbol, SAMPLE_SYMBOL)
  store<u16>(sample, state >> 2, SAMPLE_STATE)
  store<u16>(sample, guess, SAMPLE_GUESS)
  store<u16>(sample, caller, SAMPLE_CALLER)
}
