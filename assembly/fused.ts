// The fused walk: turns the speculation of lanes.ts into true tokens.
//
// `adopt` takes the trace over up to the first event that it cannot confirm, such as a pop that was guessed wrong. `follow`
// steps on from the true state until it agrees with the trace, which is right again from there. What neither can settle
// goes to the exact loop; the block stays, and the walk falls into step with it again at the next token.

import { COMPOUND_FLAGS, COMPOUND_TOKEN, MOST_FUSED_PEEKS, PEEK_FLAG, RECORD_FLAGS } from '../src/table/actions'
import {
  ACTION_MASK,
  DROP,
  EXACT_OFFSET,
  FIRST_OPEN,
  FIRST_SKIP,
  FIRST_STRAY,
  FUSED_SHIFT,
  HAS_PEEKS,
  PAUSE_COLUMN,
  TEST_ACTION,
} from '../src/table/layout'
import { BLOCK, MAX_DEPTH, SCRATCH } from '../src/table/memory'
import {
  BEST,
  DEPTH,
  EAGER,
  EXACT,
  IN_ERROR,
  MATCH_START,
  MODE,
  MORE_INPUT,
  NEED_WINDOW,
  OPTIONS,
  PHASE,
  POS,
  READ_TO,
  RETRY,
  RUNNING,
  SPAN_START,
  STATE,
  STOP,
  THROW_UNMATCHED,
  TOKEN_COUNT,
  WANTED,
} from '../src/table/protocol'
import { adopt, rewindEvents } from './adopt'
import { isSampling, notePop } from './callers'
import { commit, MOST_BEFORE_PEEK, UNSEEN } from './exact'
import { hop } from './hops'
import { blockEnd, blockStart, cutLeg, dropBlock, isTraced, legEnd, legStart, speculate, startLeg } from './lanes'
import { nextExit } from './loops'
import { changeMode } from './modes'
import { closeToken } from './until'
import { edge, startState, symbolAt, symbolIn, windowEnd, windowStart } from './window'
import { actionWord, compoundOf, extraColumn, fusedCell, get, isKept, keepsAll, modeOf, putToken, set } from './words'

/** Below this many units the lanes cost more than they save. */
const LEAST_BLOCK = 192
/** To follow further out of step would cost more than a new leg. */
const MOST_FOLLOWED = 64
/** A token this long is likely to go on in one state: a string, a comment. */
const LONG_TOKEN = 24
/** Up to here after an `until` token, the next is reached sooner without the trace. */
const NEAR_UNTIL = 48

// Why `follow` returned.
const AT_END = 0
const IN_STEP = 1
const AT_EVENT = 2

/** Takes the peeks that the character at `position` alone decides, and returns the state in which a token starts there. */
function afterPeeks(mode: i32, position: i32): i32 {
  let state = startState(mode, position)
  for (let turn = 0; get(HAS_PEEKS) && turn < MOST_FUSED_PEEKS; turn++) {
    const cell = fusedCell(get(EXACT_OFFSET) + state, symbolAt(position))
    if (cell & ACTION_MASK || !cell) break
    const action = load<u32>(extraColumn(PAUSE_COLUMN) + get(EXACT_OFFSET) + (cell >>> FUSED_SHIFT))
    if (action >= <u32>TEST_ACTION || actionWord(action, RECORD_FLAGS) !== PEEK_FLAG) break
    if (keepsAll()) {
      const count = get(TOKEN_COUNT)
      if (count >= MOST_BEFORE_PEEK) break
      putToken(count, action, position, position)
      set(TOKEN_COUNT, count + 1)
    }
    state = startState(changeMode(action, modeOf(state)), position)
  }
  return state
}

/** Walks one unit at a time, on the real stack. With `showsPeeks` it takes each change of mode apart. */
function follow(endPosition: i32, traced: bool, showsPeeks: bool): i32 {
  const lastPlain = showsPeeks ? 0 : get(DROP)
  const firstOpen = get(FIRST_OPEN)
  const firstEnd = keepsAll() ? 1 : get(FIRST_SKIP)
  const origin = windowStart
  const end = endPosition - origin
  let at = get(POS) - origin
  let state = get(STATE)
  let start = get(SPAN_START)
  let matchStart = get(MATCH_START)
  let count = get(TOKEN_COUNT)
  let reason = AT_END
  while (at < end) {
    const cell = fusedCell(state, inline.always(symbolIn(at)))
    let action = cell & ACTION_MASK
    const position = origin + at
    const isEvent = action > lastPlain
    let isRefused = cell >>> FUSED_SHIFT >= firstOpen
    if (action > get(DROP)) {
      isRefused = isRefused || load<u16>(compoundOf(action), COMPOUND_FLAGS) !== 0
      notePop(compoundOf(action), state, symbolIn(at))
      action = load<u16>(compoundOf(action), COMPOUND_TOKEN)
    }
    // Only a forged table has an empty token, and no table may stall the scan.
    if (isRefused || (isEvent && position === matchStart)) {
      reason = AT_EVENT
      break
    }
    inline.always(putToken(count, action, start, position))
    count += <i32>inline.always(isKept(action))
    start = select<i32>(position, start, action >= firstEnd)
    matchStart = select<i32>(position, matchStart, action)
    if (isEvent) {
      // The cell may hold a wrong guess, so the next token starts afresh, on this same character.
      set(TOKEN_COUNT, count)
      state = afterPeeks(changeMode(action, modeOf(state)), position)
      count = get(TOKEN_COUNT)
      continue
    }
    const before = state
    state = cell >>> FUSED_SHIFT
    at++
    if (traced && inline.always(isTraced(position + 1 - blockStart, state))) {
      reason = IN_STEP
      break
    }
    // The limit lets it look at the trace now and then, at odd places and even ones.
    if (position - matchStart > LONG_TOKEN && cell === before << FUSED_SHIFT)
      at = nextExit(state, at, min(at + 128, end))
  }
  set(POS, origin + at)
  set(STATE, state)
  set(SPAN_START, start)
  set(MATCH_START, matchStart)
  set(TOKEN_COUNT, count)
  return reason
}

/**
 * The plain steps of `follow`, up to the first that is not plain. This is nearly all of a short input's walk, and apart
 * from the rest its variables fit in the processor's registers.
 */
function stroll(endPosition: i32): void {
  const origin = windowStart
  const firstEnd = keepsAll() ? 1 : get(FIRST_SKIP)
  let position = get(POS)
  let state = get(STATE)
  let start = get(SPAN_START)
  let count = get(TOKEN_COUNT)
  for (; position < endPosition; position++) {
    const cell = fusedCell(state, inline.always(symbolIn(position - origin)))
    const action = cell & ACTION_MASK
    if (action > get(DROP)) break
    if (cell >>> FUSED_SHIFT >= get(FIRST_OPEN)) break
    state = cell >>> FUSED_SHIFT
    inline.always(putToken(count, action, start, position))
    count += <i32>inline.always(isKept(action))
    start = select<i32>(position, start, action >= firstEnd)
    // A store that nothing here waits for spares a register.
    store<i32>(select<i32>(MATCH_START << 2, SCRATCH, action), position)
  }
  set(POS, position)
  set(STATE, state)
  set(SPAN_START, start)
  set(TOKEN_COUNT, count)
}

/** Walks from POS towards `limit`. Returns whether it got there, and not to an event. */
function walk(limit: i32): bool {
  // The trace does not show the peeks that a reader needs.
  const showsPeeks = get(HAS_PEEKS) !== 0 && keepsAll()
  const isEager = (get(OPTIONS) & EAGER) !== 0
  let reason = AT_END
  while (reason !== AT_EVENT && get(POS) < limit) {
    // No turn of this loop can overflow the stack.
    if (get(DEPTH) > MAX_DEPTH - 2 * MOST_FUSED_PEEKS * BLOCK) return false
    const position = get(POS)
    const isSlow = showsPeeks || isSampling()
    if (isSlow || position >= blockEnd || position < legStart || blockEnd > limit) {
      // A short step back out of the block is walked off, so that it does not cost the block.
      const end = position < legStart && legStart < blockEnd ? min(legStart, limit) : limit
      if (isSlow || (end - position < LEAST_BLOCK && !isEager)) {
        const stop = min(end, position + BLOCK)
        if (!isSlow) stroll(stop)
        reason = follow(isSlow ? stop : min(stop, get(POS) + 1), false, showsPeeks)
        continue
      }
      dropBlock()
      if (!isEager || limit & 1) hop(limit, isEager)
      if (get(POS) > position && limit - get(POS) < LEAST_BLOCK) continue
      speculate(get(POS), get(STATE), limit, isEager && limit % 3 !== 0)
    }
    if (get(POS) >= legEnd) {
      if (!startLeg(get(POS), get(STATE))) {
        reason = follow(get(POS) + 1, false, false)
        continue
      }
      rewindEvents()
      adopt()
    }
    reason = follow(min(legEnd, get(POS) + MOST_FOLLOWED), true, false)
    if (reason === IN_STEP) adopt()
    else if (reason === AT_END) cutLeg(get(POS))
  }
  return reason !== AT_EVENT
}

/** Takes an `until` token whose match ends at POS, if it can be closed before `limit`. */
function takeUntil(limit: i32): bool {
  const position = get(POS)
  const state = get(STATE)
  if (position >= limit || state >= get(FIRST_STRAY) || (get(HAS_PEEKS) && keepsAll())) return false
  // With no next state, the cell is its action.
  const action = fusedCell(get(EXACT_OFFSET) + state, symbolAt(position))
  if (<u32>action >= <u32>TEST_ACTION || actionWord(action, RECORD_FLAGS) >> 8) return false
  set(IN_ERROR, 0)
  set(MODE, modeOf(state))
  const end = closeToken(action, position)
  if (!end || end >= limit || commit(action, end) !== RUNNING) return false
  set(POS, end)
  set(STATE, startState(get(MODE), end))
  return true
}

export function continueFused(): i32 {
  const stop = get(STOP)
  const limit = min(windowEnd, stop)
  let hasArrived = walk(limit)
  while (!hasArrived && takeUntil(limit)) {
    do stroll(min(limit, get(POS) + NEAR_UNTIL))
    while (takeUntil(limit))
    hasArrived = walk(limit)
  }
  const position = get(POS)
  const isStray = get(STATE) >= get(FIRST_STRAY)
  // If unmatched text is an error, the exact loop goes back to its start.
  set(IN_ERROR, <i32>(isStray && !(get(OPTIONS) & THROW_UNMATCHED)))
  if (get(IN_ERROR)) set(MATCH_START, position)
  set(MODE, modeOf(get(STATE)))
  set(READ_TO, max(get(READ_TO), position))
  if (hasArrived && !isStray && windowEnd < stop && edge === MORE_INPUT) {
    set(WANTED, windowEnd)
    return NEED_WINDOW
  }
  // A stray's number changes when its table grows, so none is left in a register.
  if (isStray) set(STATE, 0)
  set(BEST, position === get(MATCH_START) ? 0 : UNSEEN)
  set(PHASE, isStray ? RETRY : EXACT)
  return RUNNING
}
