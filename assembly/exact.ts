// The exact loop: the textbook longest-match scan, one token at a time, resumable at any character. It defines what the
// lanes must produce, and does whatever they cannot: rollback, unmatched text, hooks, and cells that are not built yet.

import { HOOK_FLAG, MORE_FLAG, RECORD_FLAGS, RECORD_POPS, RECORD_PUSH } from '../src/table/actions'
import {
  ACTION_MASK,
  EOF_COLUMN,
  ERROR_ACTION,
  EXACT_OFFSET,
  FIRST_RULE_ACTION,
  PAUSE_COLUMN,
  STATE_SHIFT,
  UNKNOWN,
} from '../src/table/layout'
import { MAX_DEPTH, OUT_ACTIONS, OUT_ENDS, OUT_STARTS } from '../src/table/memory'
import {
  AT_HOOK,
  BEST,
  BEST_AT,
  BEST_END,
  BETWEEN,
  DEPTH,
  FIRST_ASKED,
  FIRST_KEPT,
  FUSED,
  IN_ERROR,
  KEEP_UNMATCHED,
  MATCH_START,
  MODE,
  MORE_INPUT,
  NEED_CELL,
  NEED_WINDOW,
  NEXT_CHECK,
  OPTIONS,
  PAUSE,
  PAUSED,
  PHASE,
  POS,
  PROBE,
  RETRY,
  RUNNING,
  SCALAR_ONLY,
  SPAN_START,
  STATE,
  STOP,
  STOPPED,
  THROW_UNMATCHED,
  TOKEN_COUNT,
  TOO_DEEP,
  UNMATCHED,
  WANTED,
} from '../src/table/protocol'
import { closeMemo, hasFailed, usesMemo } from './memo'
import { changeMode } from './modes'
import { edge, previousCharacter, symbolAt, windowEnd } from './window'
import { actionWord, extraColumn, get, isKept, set, symbolColumn } from './words'

/** BEST after a hand-over from the fused walk, which does not track matches. */
export const UNSEEN = -1

/** Whether the token at `position` can be left to the fused walk. */
export function mayFuse(position: i32): bool {
  return !(<i32>usesMemo(position) | get(IN_ERROR) | (get(OPTIONS) & SCALAR_ONLY))
}

/** Whether a cursor is only reading ahead here, perhaps in a mode that its parser is about to change. */
export function isUnasked(): bool {
  return get(SPAN_START) > get(FIRST_ASKED)
}

/** How far a loop may run from `position` before it looks at STOP again. */
export function nextStop(position: i32): i32 {
  return min(windowEnd, max(get(STOP), position + 64))
}

function endSpan(action: i32, end: i32, kept: bool): void {
  const count = get(TOKEN_COUNT)
  store<u16>(count << 1, action, OUT_ACTIONS)
  store<i32>(count << 2, get(SPAN_START), OUT_STARTS)
  store<i32>(count << 2, end, OUT_ENDS)
  set(TOKEN_COUNT, count + <i32>kept)
  set(SPAN_START, end)
}

/** Reports all that is pending before MATCH_START as unmatched. */
export function endError(): void {
  endSpan(ERROR_ACTION, get(MATCH_START), (get(OPTIONS) & KEEP_UNMATCHED) !== 0)
  set(IN_ERROR, 0)
}

/** Takes the token from MATCH_START to `end`, or with action 0 passes over one unmatched character. */
export function commit(action: i32, end: i32): i32 {
  set(PHASE, BETWEEN)
  if (!action) {
    if (get(OPTIONS) & THROW_UNMATCHED) return UNMATCHED
    set(IN_ERROR, 1)
    set(MATCH_START, get(MATCH_START) + 1)
    return RUNNING
  }
  if (get(IN_ERROR)) endError()
  if (get(DEPTH) === MAX_DEPTH && actionWord(action, RECORD_PUSH) >= 0 && !actionWord(action, RECORD_POPS))
    return TOO_DEEP
  set(MODE, changeMode(action, get(MODE)))
  // A reader that keeps every action joins the `more` pieces itself.
  if (!(actionWord(action, RECORD_FLAGS) & MORE_FLAG) || get(FIRST_KEPT) < FIRST_RULE_ACTION)
    endSpan(action, end, isKept(action))
  set(MATCH_START, end)
  return RUNNING
}

/** The scan is over: acts on its best match. */
function decide(): i32 {
  let best = get(BEST)
  if (best === UNSEEN) {
    set(PHASE, RETRY)
    return RUNNING
  }
  // Only a forged table steps back this far, and no table may stall the scan.
  if (best && get(BEST_END) <= get(MATCH_START) && best >= FIRST_RULE_ACTION) best = 0
  closeMemo(best ? get(BEST_AT) : get(MATCH_START), get(POS))
  if (!get(PROBE) && !(actionWord(best, RECORD_FLAGS) & HOOK_FLAG)) return commit(best, get(BEST_END))
  set(PHASE, AT_HOOK)
  return RUNNING
}

/** Runs the current token on from POS and STATE. */
export function scanToken(): i32 {
  const exact = get(EXACT_OFFSET)
  let position = get(POS)
  let state = get(STATE)
  let best = 0
  let bestAt = 0
  let certain = false
  let status = RUNNING
  let limit = min(nextStop(position), get(NEXT_CHECK))
  for (; ; position++) {
    let column = 0
    if (position < limit) column = symbolColumn(symbolAt(position))
    else if (position < windowEnd) {
      if (position >= get(STOP) && !get(PROBE)) {
        if (get(IN_ERROR) && max(best, get(BEST)) > 0) endError()
        if (isUnasked()) return STOPPED
      }
      if (position >= get(NEXT_CHECK) && hasFailed(state >> 2, position)) break
      limit = min(nextStop(position), get(NEXT_CHECK))
      column = symbolColumn(symbolAt(position))
    } else if (edge === MORE_INPUT) {
      set(WANTED, position)
      status = NEED_WINDOW
      break
    } else column = extraColumn(edge === PAUSE ? PAUSE_COLUMN : EOF_COLUMN)

    const cell = load<i32>(column + exact + state)
    const next = cell >>> STATE_SHIFT
    const action = cell & ACTION_MASK
    if (cell === UNKNOWN) {
      set(WANTED, column)
      status = NEED_CELL
      break
    }
    if (position === windowEnd && next) {
      certain = action !== 0
      status = PAUSED
      break
    }
    best = select<i32>(action, best, action)
    bestAt = select<i32>(position, bestAt, action)
    if (!next) break
    state = next << 2
  }
  set(POS, position)
  set(STATE, state)
  if (best) {
    set(BEST, best)
    set(BEST_AT, bestAt)
    for (let back = (actionWord(best, RECORD_FLAGS) >> 8) & 0xff; back; back--) bestAt = previousCharacter(bestAt)
    set(BEST_END, bestAt)
  }
  // An unmatched run is certain as soon as something is sure to match after it.
  if (status === PAUSED && get(IN_ERROR) && (certain || get(BEST) > 0)) endError()
  // The rest of a paused token may be long, so it goes back to the lanes.
  if (status === PAUSED && mayFuse(get(MATCH_START))) set(PHASE, FUSED)
  return status === RUNNING ? decide() : status
}
