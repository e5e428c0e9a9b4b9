// The exact loop: the textbook longest-match scan, one token at a time, resumable at any character. It defines what the
// lanes must produce, and does whatever they cannot: rollback, unmatched text, hooks, and cells that are not built yet.
//
// A side scan, which settles a long lookahead, is the same loop in the phase ASIDE, between a TEST and a RESUME.

import { HOOK_FLAG, MORE_FLAG, PEEK_FLAG, RECORD_FLAGS, RECORD_POPS, RECORD_PUSH } from '../src/table/actions'
import {
  ACTION_MASK,
  EOF_COLUMN,
  ERROR_ACTION,
  EXACT_OFFSET,
  FIRST_RULE_ACTION,
  PAUSE_COLUMN,
  RESUME_ACTION,
  STATE_SHIFT,
  TEST_ACTION,
  TRIE,
  TROUBLES,
  UNKNOWN,
} from '../src/table/layout'
import { MAX_DEPTH } from '../src/table/memory'
import {
  ASIDE,
  AT_HOOK,
  BEST,
  BEST_AT,
  BEST_END,
  BETWEEN,
  DEPTH,
  ENDLESS_PEEKS,
  EXACT,
  FIRST_ASKED,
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
  SIDE_MEMO,
  SPAN_START,
  STATE,
  STOP,
  STOPPED,
  TEST_AT,
  TEST_STATE,
  THROW_UNMATCHED,
  TOKEN_COUNT,
  TOKEN_MEMO,
  TOO_DEEP,
  UNMATCHED,
  WANTED,
  WORD,
  WORD_LENGTH,
} from '../src/table/protocol'
import { closeMemo, NOT_KNOWN, openMemo, recall, usesMemo } from './memo'
import { changeMode, peeksForEver } from './modes'
import { wordWins } from './trie'
import { closeToken } from './until'
import { edge, previousCharacter, symbolAt, windowEnd } from './window'
import { actionWord, extraColumn, get, isKept, keepsAll, putToken, set, symbolColumn } from './words'

/** BEST after a hand-over from the fused walk, which does not track matches. */
export const UNSEEN = -1
/** A reader is given each peek as an empty token. So that they fit in the output, a peek ends a batch of this many. */
export const MOST_BEFORE_PEEK = 16_384

/** Whether the token at `position` can be left to the fused walk. */
export function mayFuse(position: i32): bool {
  return !(<i32>usesMemo(TOKEN_MEMO, position) | (get(OPTIONS) & SCALAR_ONLY) | get(TRIE))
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
  putToken(count, action, get(SPAN_START), end)
  set(TOKEN_COUNT, count + <i32>kept)
  set(SPAN_START, end)
}

/** Reports all that is pending before MATCH_START as unmatched. */
export function endError(): i32 {
  endSpan(ERROR_ACTION, get(MATCH_START), (get(OPTIONS) & KEEP_UNMATCHED) !== 0)
  set(IN_ERROR, 0)
  return get(SPAN_START) >= get(STOP) ? STOPPED : RUNNING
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
  if (get(IN_ERROR) && endError() === STOPPED) return STOPPED
  if (get(DEPTH) === MAX_DEPTH && actionWord(action, RECORD_PUSH) >= 0 && !actionWord(action, RECORD_POPS))
    return TOO_DEEP
  const flags = actionWord(action, RECORD_FLAGS)
  const isPeek = (flags & PEEK_FLAG) !== 0
  if (isPeek && peeksForEver()) return ENDLESS_PEEKS
  set(MODE, changeMode(action, get(MODE)))
  if (!isPeek) set(MATCH_START, end)
  if (keepsAll() || !(flags & (MORE_FLAG | PEEK_FLAG))) endSpan(action, get(MATCH_START), isKept(action))
  return isPeek && keepsAll() && get(TOKEN_COUNT) >= MOST_BEFORE_PEEK ? STOPPED : RUNNING
}

/** Counts a state that has cost a trip to this loop, so that the wrapper can fuse a way round it. State 0 has the sum. */
function noteTrouble(state: i32): void {
  store<i32>(get(TROUBLES) + state, load<i32>(get(TROUBLES) + state) + 1)
  store<i32>(get(TROUBLES), load<i32>(get(TROUBLES)) + 1)
}

/** The scan is over: acts on its best match. */
function decide(): i32 {
  let best = get(BEST)
  if (best === UNSEEN) {
    set(PHASE, RETRY)
    return RUNNING
  }
  const start = get(MATCH_START)
  // Only a forged table steps back this far, and no table may stall the scan.
  if (best && get(BEST_END) <= start && best >= FIRST_RULE_ACTION) best = 0
  let flags = actionWord(best, RECORD_FLAGS)
  if (get(POS) > (best ? get(BEST_AT) : start)) noteTrouble(get(STATE))
  closeMemo(TOKEN_MEMO, start, best ? get(BEST_AT) : start, get(POS), flags & PEEK_FLAG ? best : 0)
  if (get(WORD) && wordWins(best, get(BEST_END) - start)) {
    best = get(WORD)
    flags = actionWord(best, RECORD_FLAGS)
    noteBest(best, start + get(WORD_LENGTH), 0)
  }
  if (!get(PROBE) && !(flags & HOOK_FLAG)) return commit(best, get(BEST_END))
  const end = get(PROBE) ? 0 : closeToken(best, get(BEST_END))
  if (end) return commit(best, end)
  set(PHASE, AT_HOOK)
  return RUNNING
}

/** Leaves the token at POS, and reads on in the side state `state`. */
function turnAside(state: i32): i32 {
  const position = get(POS)
  noteTrouble(state << 2)
  openMemo(SIDE_MEMO, position)
  set(TEST_AT, position)
  set(TEST_STATE, get(STATE))
  set(POS, position + 1)
  set(STATE, state << 2)
  set(PHASE, ASIDE)
  return RUNNING
}

/** Ends a side scan, and takes the token up again in the state `landing`. */
function resume(landing: i32): i32 {
  const start = get(TEST_AT)
  closeMemo(SIDE_MEMO, start, landing ? get(POS) : start, get(POS), landing)
  set(PHASE, EXACT)
  // A probe is told where the lookahead failed.
  if (!landing && get(PROBE)) return decide()
  set(POS, start)
  set(STATE, landing << 2)
  return landing ? RUNNING : decide()
}

function noteBest(action: i32, at: i32, back: i32): void {
  let end = at
  for (let left = back; left; left--) end = previousCharacter(end)
  set(BEST, action)
  set(BEST_AT, at)
  set(BEST_END, end)
}

/** Runs the current token, or its side scan, on from POS and STATE. */
export function scanToken(): i32 {
  const exact = get(EXACT_OFFSET)
  const memo = get(PHASE) === ASIDE ? SIDE_MEMO : TOKEN_MEMO
  let position = get(POS)
  let state = get(STATE)
  let best = 0
  let bestAt = 0
  let cell = 0
  let recalled = NOT_KNOWN
  let status = RUNNING
  let limit = min(nextStop(position), get(NEXT_CHECK + memo))
  for (; ; position++) {
    let column = 0
    if (position < limit) column = symbolColumn(symbolAt(position))
    else if (position < windowEnd) {
      if (position >= get(STOP) && !get(PROBE)) {
        if (get(IN_ERROR) && max(best, get(BEST)) > 0) endError()
        if (isUnasked()) return STOPPED
      }
      if (position >= get(NEXT_CHECK + memo)) {
        recalled = recall(memo, state >> 2, position)
        // A probe needs the end of a peek's match too, which is not remembered.
        if (recalled > 0 && memo === TOKEN_MEMO && get(PROBE)) recalled = NOT_KNOWN
        if (recalled !== NOT_KNOWN) break
      }
      limit = min(nextStop(position), get(NEXT_CHECK + memo))
      column = symbolColumn(symbolAt(position))
    } else if (edge === MORE_INPUT) {
      set(WANTED, position)
      status = NEED_WINDOW
      break
    } else column = extraColumn(edge === PAUSE ? PAUSE_COLUMN : EOF_COLUMN)

    cell = load<i32>(column + exact + state)
    const next = cell >>> STATE_SHIFT
    const action = cell & ACTION_MASK
    if (action >= TEST_ACTION) {
      set(WANTED, column)
      if (cell === UNKNOWN) status = NEED_CELL
      break
    }
    if (position === windowEnd && next) {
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
  if (best) noteBest(best, bestAt, (actionWord(best, RECORD_FLAGS) >> 8) & 0xff)
  const last = cell & ACTION_MASK
  if (status === PAUSED) {
    // An unmatched run is certain as soon as something is sure to match after it.
    if (get(IN_ERROR) && (last || get(BEST) > 0)) endError()
    // The rest of a paused token may be long, so it goes back to the lanes.
    if (memo === TOKEN_MEMO && !get(IN_ERROR) && mayFuse(get(MATCH_START))) set(PHASE, FUSED)
  }
  if (status !== RUNNING) return status
  if (memo === SIDE_MEMO) return resume(last === RESUME_ACTION ? cell >>> STATE_SHIFT : max(recalled, 0))
  if (last === TEST_ACTION) return turnAside(cell >>> STATE_SHIFT)
  if (recalled > 0) noteBest(recalled, position, 0)
  return decide()
}
