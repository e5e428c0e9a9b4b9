// Keeps reading ahead linear in bounded memory.
//
// Longest match is quadratic when scan after scan reads far ahead and fails. Remembering each (state, position) from
// which a scan failed cures that (Reps, "Maximal-munch tokenization in linear time", 1998), but takes memory in
// proportion to the input. Here they are remembered only at a few milestones ahead of the token, one for each level:
// within 16 units of it, within 64, and so on by fours. A scan that reaches a milestone in a state that has failed
// there stops. A milestone that tokens have passed moves on by its level's distance and starts empty, and the scan
// that fills it again runs only to a higher level, so each level costs a constant for each unit of input.
//
// A peek and a lookahead take no text even when they succeed, so an entry holds an outcome: 0 for a failure, the action
// of a peek, or the landing of a side scan. Side scans start anywhere inside a token, and so have a memo of their own.
// `memo` is TOKEN_MEMO or SIDE_MEMO, and picks one of each pair of registers.
//
// The entries from MEMO_SURE on are the current scan's, whose outcome is not known yet.

import { REACH } from '../src/table/layout'
import { ENTRY_BYTES, ENTRY_LEVEL, ENTRY_OUTCOME, MAX_MEMO, MEMO_BYTES, MEMOS } from '../src/table/memory'
import {
  FAILED_TO,
  LEVELS,
  MEMO_COUNT,
  MEMO_SURE,
  MEMO_UNTIL,
  MILESTONES,
  NEXT_CHECK,
  READ_TO,
} from '../src/table/protocol'
import { get, set } from './words'

/** In place of an outcome. */
export const NOT_KNOWN = -1

export function usesMemo(memo: i32, position: i32): bool {
  return position < get(MEMO_UNTIL + memo)
}

function entryAt(memo: i32, index: i32): i32 {
  return MEMOS + memo * MEMO_BYTES + index * ENTRY_BYTES
}

function milestone(memo: i32, level: i32): i32 {
  return MILESTONES + memo * LEVELS + level
}

/** From entry `first` on, those whose milestone is at or before `position` get `outcome`, or are dropped if that is 0. */
function settle(memo: i32, first: i32, position: i32, outcome: i32): void {
  let count = first
  for (let index = first; index < get(MEMO_COUNT + memo); index++) {
    const from = entryAt(memo, index)
    const to = entryAt(memo, count)
    const isAfter = get(milestone(memo, load<u16>(from, ENTRY_LEVEL))) > position
    store<i32>(to, load<i32>(from))
    store<u16>(to, isAfter ? <i32>load<u16>(from, ENTRY_OUTCOME) : outcome, ENTRY_OUTCOME)
    count += <i32>(isAfter || outcome !== 0)
  }
  set(MEMO_COUNT + memo, count)
  set(MEMO_SURE + memo, count)
}

function findNextCheck(memo: i32, position: i32): void {
  let next = i32.MAX_VALUE
  for (let level = 0; level < LEVELS; level++) {
    const at = get(milestone(memo, level))
    if (at > position) next = min(next, at)
  }
  set(NEXT_CHECK + memo, next)
}

/** Readies the milestones for a scan from `position`. */
export function openMemo(memo: i32, position: i32): void {
  set(NEXT_CHECK + memo, i32.MAX_VALUE)
  set(MEMO_COUNT + memo, get(MEMO_SURE + memo))
  if (!usesMemo(memo, position)) return
  // A milestone is too far ahead after the scans have gone back.
  for (let level = 0; level < LEVELS; level++) {
    const register = milestone(memo, level)
    if (<u32>(get(register) - position - 1) < <u32>(32 << (2 * level))) continue
    set(register, -1)
    settle(memo, 0, -1, 0)
    set(register, position + min(16 << (2 * level), i32.MAX_VALUE - position))
  }
  findNextCheck(memo, position)
}

/** At NEXT_CHECK: the outcome of an earlier scan that was here in this state. If there was none, notes this one. */
export function recall(memo: i32, state: i32, position: i32): i32 {
  findNextCheck(memo, position)
  for (let level = 0; level < LEVELS; level++) {
    if (get(milestone(memo, level)) !== position) continue
    const key = state | (level << (8 * ENTRY_LEVEL))
    const end = entryAt(memo, get(MEMO_SURE + memo))
    for (let entry = entryAt(memo, 0); entry < end; entry += ENTRY_BYTES) {
      if (load<i32>(entry) === key) return load<u16>(entry, ENTRY_OUTCOME)
    }
    const count = get(MEMO_COUNT + memo)
    store<i32>(entryAt(memo, count), key)
    store<u16>(entryAt(memo, count), 0, ENTRY_OUTCOME)
    set(MEMO_COUNT + memo, min(count + 1, MAX_MEMO))
  }
  return NOT_KNOWN
}

/**
 * Notes a scan from `start` that saw its last match at `matchAt` and read on to `to`. `outcome` is 0 if the text up to
 * that match is taken, and so will not be read again.
 */
export function closeMemo(memo: i32, start: i32, matchAt: i32, to: i32, outcome: i32): void {
  set(READ_TO, max(get(READ_TO), to))
  if (get(MEMO_COUNT + memo) > get(MEMO_SURE + memo)) settle(memo, get(MEMO_SURE + memo), matchAt, outcome)
  if (to - (outcome ? start : matchAt) <= get(REACH)) return
  // One long failure is harmless. Only a second over the same text is worth leaving the lanes for.
  const failedTo = get(FAILED_TO + memo)
  set(FAILED_TO + memo, max(failedTo, to))
  if (start < failedTo) set(MEMO_UNTIL + memo, max(failedTo, to))
}
