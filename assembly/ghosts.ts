// Keeps rollback linear in bounded memory.
//
// Longest match is quadratic when scan after scan reads far ahead and fails. Remembering each failed (state, position)
// cures that (Reps, "Maximal-munch tokenization in linear time", 1998) but takes memory in proportion to the input. Here
// a failed scan is replayed instead, as a ghost that walks beside later scans. A scan that steps into a ghost's state
// shares its fate and stops at once. Ghosts that meet merge, so there are never more of them than states.
//
// GHOSTS holds their states at GHOST_POS, the start of a token. A scan steps a copy, LIVE_GHOSTS.

import { EXACT_OFFSET, REACH, STATE_SHIFT, UNKNOWN } from '../src/table/layout'
import {
  FAILED_TO,
  GHOST_COUNT,
  GHOST_POS,
  GHOST_VALID,
  GHOSTS,
  MATCH_START,
  MAX_GHOSTS,
  MODE,
  NEED_CELL,
  NEED_WINDOW,
  RUNNING,
  SEED,
  SEEN,
  WANTED,
} from '../src/table/protocol'
import { covers, isTail, startState, symbolAt, windowEnd } from './window'
import { get, set, symbolColumn } from './words'

/** Notes a scan that found its last match at `from` and read on to `to`. */
export function noteFailure(from: i32, to: i32): void {
  if (to - from <= get(REACH)) return
  // One long failure is harmless. Only a second over the same text is worth leaving the lanes for.
  if (get(MATCH_START) < get(FAILED_TO) && get(GHOST_COUNT) < MAX_GHOSTS) {
    set(SEED, get(MODE) + 1)
    set(GHOST_POS, get(MATCH_START))
    set(GHOST_VALID, max(get(GHOST_VALID), from))
  }
  set(FAILED_TO, max(get(FAILED_TO), to))
}

/** Moves a list of ghosts over one character and returns how many are left, or UNKNOWN with none moved. */
export function stepGhosts(list: i32, count: i32, column: i32): i32 {
  const cells = column + get(EXACT_OFFSET)
  const end = list + (count << 1)
  for (let at = list; at < end; at += 2) {
    if (load<i32>(cells + ((<i32>load<u16>(at)) << 2)) === UNKNOWN) return UNKNOWN
  }
  let kept = list
  for (let at = list; at < end; at += 2) {
    const state = load<i32>(cells + ((<i32>load<u16>(at)) << 2)) >>> STATE_SHIFT
    if (!state || load<u8>(state, SEEN)) continue
    store<u8>(state, 1, SEEN)
    store<u16>(kept, state)
    kept += 2
  }
  for (let at = list; at < kept; at += 2) store<u8>(load<u16>(at), 0, SEEN)
  return (kept - list) >> 1
}

export function isGhost(list: i32, count: i32, state: i32): bool {
  for (let index = 0; index < count; index++) if (<i32>load<u16>(list + (index << 1)) === state) return true
  return false
}

/** Brings the ghosts up to MATCH_START. */
export function catchUp(): i32 {
  while (get(GHOST_COUNT) | get(SEED)) {
    const position = get(GHOST_POS)
    const behind = position < get(MATCH_START)
    if (!behind && !get(SEED)) break
    if (!covers(position) || (behind && position === windowEnd)) {
      set(WANTED, position)
      return NEED_WINDOW
    }
    const count = get(GHOST_COUNT)
    if (get(SEED)) {
      store<u16>(count << 1, startState(get(SEED) - 1, position) >> 2, GHOSTS)
      set(GHOST_COUNT, count + 1)
      set(SEED, 0)
      continue
    }
    const symbol = symbolAt(position)
    if (!isTail(symbol)) {
      const column = symbolColumn(symbol)
      const left = stepGhosts(GHOSTS, count, column)
      if (left === UNKNOWN) {
        set(WANTED, column)
        return NEED_CELL
      }
      set(GHOST_COUNT, left)
    }
    set(GHOST_POS, position + 1)
  }
  return RUNNING
}
