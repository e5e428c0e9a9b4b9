// Keeps rollback linear in bounded memory.
//
// Longest match is quadratic when scan after scan reads far ahead and fails. Remembering each (state, position) from
// which a scan failed cures that (Reps, "Maximal-munch tokenization in linear time", 1998), but takes memory in
// proportion to the input. Here they are remembered only at a few checkpoints ahead of the token, one for each level:
// within 16 units of it, within 64, and so on by fours. A scan that reaches a checkpoint in a state that has failed
// there stops. A checkpoint that tokens have passed moves on by its level's distance and starts empty, and the scan
// that fills it again runs only to a higher level, so each level costs a constant for each unit of input.
//
// MEMO_STATES and MEMO_LEVELS list the failures. Those from MEMO_SURE on are the current scan's, and not yet known to be.

import { REACH } from '../src/table/layout'
import { MAX_MEMO, MEMO_LEVELS, MEMO_STATES } from '../src/table/memory'
import {
  CHECKPOINTS,
  FAILED_TO,
  LEVELS,
  MATCH_START,
  MEMO_COUNT,
  MEMO_SURE,
  MEMO_UNTIL,
  NEXT_CHECK,
} from '../src/table/protocol'
import { get, set } from './words'

export function usesMemo(position: i32): bool {
  return position < get(MEMO_UNTIL)
}

/** From entry `first` on, keeps only those whose checkpoint is after `position`. */
function keepAfter(first: i32, end: i32, position: i32): void {
  let count = first
  for (let entry = first; entry < end; entry++) {
    const level = load<u16>(entry << 1, MEMO_LEVELS)
    store<u16>(count << 1, level, MEMO_LEVELS)
    store<u16>(count << 1, load<u16>(entry << 1, MEMO_STATES), MEMO_STATES)
    count += <i32>(get(CHECKPOINTS + level) > position)
  }
  set(MEMO_COUNT, count)
  set(MEMO_SURE, count)
}

function findNextCheck(position: i32): void {
  let next = i32.MAX_VALUE
  for (let level = 0; level < LEVELS; level++) {
    if (get(CHECKPOINTS + level) > position) next = min(next, get(CHECKPOINTS + level))
  }
  set(NEXT_CHECK, next)
}

/** Readies the checkpoints for a scan from `position`. */
export function openMemo(position: i32): void {
  set(NEXT_CHECK, i32.MAX_VALUE)
  set(MEMO_COUNT, get(MEMO_SURE))
  if (!usesMemo(position)) return
  // A checkpoint is too far ahead after a cursor has gone back.
  for (let level = 0; level < LEVELS; level++) {
    if (<u32>(get(CHECKPOINTS + level) - position - 1) < <u32>(32 << (2 * level))) continue
    set(CHECKPOINTS + level, -1)
    keepAfter(0, get(MEMO_SURE), -1)
    set(CHECKPOINTS + level, position + min(16 << (2 * level), i32.MAX_VALUE - position))
  }
  findNextCheck(position)
}

/** At NEXT_CHECK: whether a scan in this state has failed from here before. If not, notes that this one may. */
export function hasFailed(state: i32, position: i32): bool {
  for (let level = 0; level < LEVELS; level++) {
    if (get(CHECKPOINTS + level) !== position) continue
    const count = get(MEMO_COUNT)
    for (let entry = 0; entry < get(MEMO_SURE) << 1; entry += 2) {
      if (<i32>load<u16>(entry, MEMO_STATES) === state && <i32>load<u16>(entry, MEMO_LEVELS) === level) return true
    }
    store<u16>(count << 1, state, MEMO_STATES)
    store<u16>(count << 1, level, MEMO_LEVELS)
    set(MEMO_COUNT, min(count + 1, MAX_MEMO))
  }
  findNextCheck(position)
  return false
}

/** Notes a scan that saw its last match at `from` and read on to `to`. */
export function closeMemo(from: i32, to: i32): void {
  keepAfter(get(MEMO_SURE), get(MEMO_COUNT), from)
  if (to - from <= get(REACH)) return
  // One long failure is harmless. Only a second over the same text is worth leaving the lanes for.
  const overlaps = get(MATCH_START) < get(FAILED_TO)
  set(FAILED_TO, max(get(FAILED_TO), to))
  if (overlaps) set(MEMO_UNTIL, get(FAILED_TO))
}
