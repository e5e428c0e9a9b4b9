// Takes over a stretch of the trace that is known to start in the true state: confirms its events, and reports its marks.

import {
  COMPOUND_CALLER,
  COMPOUND_CHECKED,
  COMPOUND_FLAGS,
  COMPOUND_PATCH_COUNT,
  COMPOUND_PATCHES,
  COMPOUND_POPS,
  COMPOUND_PUSHES,
  COMPOUND_SAVED,
  COMPOUND_TOKEN,
  ENDS_ERROR,
  FAILS,
} from '../src/table/actions'
import { DROP, ERROR_ACTION, FIRST_OPEN, HAS_DROPS } from '../src/table/layout'
import { END_ATS, EVENT_ACTIONS, EVENT_MARKS, MARK_ACTIONS, MARK_ATS, STACK } from '../src/table/memory'
import { DEPTH, LOW_WATER, MATCH_START, OPTIONS, POS, STATE, THROW_UNMATCHED } from '../src/table/protocol'
import { blockStart, legEnd, tracedAt } from './lanes'
import { listEnds, report, seek } from './marks'
import { compoundOf, get, set } from './words'

/** The first event that has not been carried out or passed. */
let nextEvent = 0

export function rewindEvents(): void {
  nextEvent = 0
}

/**
 * Carries out the events among the marks from `first` to `last`: changes the stack, and writes plain actions into the
 * marks. Returns `last`, or the mark of the first event that fails.
 */
function confirmEvents(first: i32, last: i32): i32 {
  const refused = FAILS | select<i32>(ENDS_ERROR, 0, get(OPTIONS) & THROW_UNMATCHED)
  const compounds = compoundOf(0)
  let event = nextEvent
  while (event && <i32>load<u16>(event, EVENT_MARKS - 2) >= first) event -= 2
  while (<i32>load<u16>(event, EVENT_MARKS) < first) event += 2
  let depth = get(DEPTH)
  let lowWater = get(LOW_WATER)
  let mark = 0
  for (; ; event += 2) {
    mark = load<u16>(event, EVENT_MARKS)
    if (mark >= last) break
    const compound = compounds + ((<i32>load<u16>(event, EVENT_ACTIONS)) << 5)
    const below = depth - <i32>load<u16>(compound, COMPOUND_POPS)
    if (below < 0) break
    const caller = <i32>load<u16>(below << 1, STACK) ^ <i32>load<u16>(compound, COMPOUND_CALLER)
    if ((caller & <i32>load<u16>(compound, COMPOUND_CHECKED)) | (<i32>load<u16>(compound, COMPOUND_FLAGS) & refused))
      break
    store<u16>(below << 1, load<u16>(compound, COMPOUND_SAVED), STACK)
    depth = below + <i32>load<u16>(compound, COMPOUND_PUSHES)
    lowWater = min(lowWater, below)
    store<u16>(mark, load<u16>(compound, COMPOUND_TOKEN), MARK_ACTIONS)
    for (let back = (<i32>load<u16>(compound, COMPOUND_PATCH_COUNT)) << 1; back; back -= 2)
      store<u16>(mark - back, load<u16>(compound + back, COMPOUND_PATCHES - 2), MARK_ACTIONS)
  }
  nextEvent = event
  set(DEPTH, depth)
  set(LOW_WATER, lowWater)
  return min(mark, last)
}

/** Reports the tokens of the settled marks from `first` to `last`, whose places count from `origin`. */
export function takeMarks(first: i32, last: i32, origin: i32): void {
  if (get(HAS_DROPS)) report(END_ATS, END_ATS + listEnds(first, last), origin)
  else report(MARK_ATS + first, MARK_ATS + last, origin)
  while (last > first && <i32>load<u16>(last, MARK_ACTIONS - 2) === get(DROP)) last -= 2
  if (last > first) set(MATCH_START, origin + <i32>load<u16>(last, MARK_ATS - 2))
}

/** Adopts the trace from POS, as far as it is sure. */
export function adopt(): void {
  const from = get(POS) - blockStart
  const first = seek(from)
  let to = legEnd - blockStart
  let last = confirmEvents(first, seek(to))
  to = min(to, <i32>load<u16>(last, MARK_ATS))
  for (;;) {
    // What was written in an open state is not settled. No event there changes the stack.
    while (tracedAt(to) >= get(FIRST_OPEN)) to--
    if (last && <i32>load<u16>(last, MARK_ATS - 2) >= to) last = seek(to)
    // An unmatched run ends only if the token after it comes to a match.
    if (last <= first || load<u16>(last, MARK_ACTIONS - 2) !== ERROR_ACTION) break
    to = load<u16>(last, MARK_ATS - 2)
  }
  takeMarks(first, last, blockStart)
  set(POS, blockStart + to)
  set(STATE, tracedAt(to))
}
