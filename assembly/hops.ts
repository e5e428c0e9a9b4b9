// Hopping: the walk for text that lies mostly in loops (loops.ts). It goes from the true state, and from one exit to the
// next, so it needs no guess and no trace. It gives way to the lanes once they would have been faster.
//
// The exits of a stretch are found first, one bit for each unit, so that finding the next never waits for the table.
// These bits serve all the loops that the text is in: an exit is any unit that is not among their common stays.
// Those only choose the bits, so they may be left over from another table: a state is crossed only if it has them all.

import { ACTION_MASK, DROP, FIRST_OPEN, FUSED_SHIFT } from '../src/table/layout'
import { COMMON_STAYS, MARK_ACTIONS, MARK_ATS, SYMBOL_BITS, TRACE, UNITS } from '../src/table/memory'
import { POS, STATE } from '../src/table/protocol'
import { takeMarks } from './adopt'
import { nextExit, staysAt, staysIn } from './loops'
import { windowStart } from './window'
import { fusedCell, get, opaque, set } from './words'

/** The bits take the place of the trace. */
const STAYING = TRACE
/** A state is taken for a loop if it stays for this many units. */
const LEAST_STAY = 16
/** The lanes walk this many units in the time of a hop and its two steps. */
const HOP_COST = 16
const FIRST_LEAD = 128
const MOST_LEAD = 2048

/** By how many units hopping is ahead of what the lanes would have done. It goes on while this is positive. */
let lead = 0

export function forgetHops(): void {
  lead = 0
}

/** Walks the `length` units from POS, unless it loses the lead or comes to a step that is not plain. */
function hopStretch(length: i32): void {
  const origin = get(POS)
  const from = origin - windowStart
  const common = v128.load(0, COMMON_STAYS)
  const bits = v128.load(0, SYMBOL_BITS)
  const low = opaque(i8x16.splat(15))
  for (let at = from, to = 0; at < from + length; at += 32, to += 4) {
    store<u16>(to, inline.always(staysIn(at, common, bits, low)), STAYING)
    store<u16>(to, inline.always(staysIn(at + 16, common, bits, low)), STAYING + 2)
  }
  // This exit ends every hop.
  store<u16>((length + 7) >> 3, 0, STAYING)
  let state = get(STATE)
  let at = 0
  let size = 0
  // Where the lanes would have come to by now.
  let rival = -lead
  for (;;) {
    if (!v128.any_true(v128.andnot(common, v128.load(staysAt(state))))) {
      let exits = ~load<u64>(at >> 3, STAYING) >> (<u64>(<u32>at) & 7)
      while (!exits) {
        at = (at & ~7) + 64
        exits = ~load<u64>(at >> 3, STAYING)
      }
      at += <i32>ctz(exits)
    }
    if (at > length - 2) break
    rival += HOP_COST
    if (rival > at) break
    // An exit is seldom followed at once by a loop, so two steps are taken. The tests are apart, since V8
    // would compute `||` and then branch.
    const first = fusedCell(state, load<u8>(from + at, UNITS))
    const second = fusedCell(first >>> FUSED_SHIFT, load<u8>(from + at, UNITS + 1))
    if ((first & ACTION_MASK) >= get(DROP)) break
    if ((second & ACTION_MASK) >= get(DROP)) break
    if (second >>> FUSED_SHIFT >= get(FIRST_OPEN)) break
    state = second >>> FUSED_SHIFT
    size = inline.always(putMark(size, first & ACTION_MASK, at++))
    size = inline.always(putMark(size, second & ACTION_MASK, at++))
  }
  lead = at > length - 2 ? min(at - rival + 1, MOST_LEAD) : 0
  takeMarks(0, size, origin)
  set(POS, origin + min(at, length))
  set(STATE, state)
}

function putMark(size: i32, action: i32, at: i32): i32 {
  store<u16>(size, at, MARK_ATS)
  store<u16>(size, action, MARK_ACTIONS)
  return select<i32>(size + 2, size, action)
}

/** Hops on from POS towards `limit`, for as long as that pays. It overwrites the block. */
export function hop(limit: i32, isEager: bool): void {
  for (let position = get(POS); position + 1 < limit; position = get(POS)) {
    // The state at the start of a stretch is a fair sample of those that the text is in.
    const at = position - windowStart
    const state = get(STATE)
    const far = at + (isEager ? 1 : LEAST_STAY)
    if (fusedCell(state, load<u8>(at, UNITS)) === state << FUSED_SHIFT && nextExit(state, at, far) === far) {
      const stays = v128.load(staysAt(state))
      v128.store(0, lead ? v128.and(stays, v128.load(0, COMMON_STAYS)) : stays, COMMON_STAYS)
      if (!lead) lead = FIRST_LEAD
    }
    if (!lead) return
    // Bits that are found in vain cost less than the lead.
    hopStretch(min(2 * lead + FIRST_LEAD, limit - position))
    if (!lead) return
  }
}
