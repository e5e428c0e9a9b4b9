// The fused walk: turns the speculation of lanes.ts into true tokens.
//
// `follow` steps from the true state until it agrees with the trace. From there to the end of that lane the trace is
// right, whatever the lane started from, and `adopt` copies its marks out eight at a time. An event that cannot be
// confirmed goes to the exact loop; the block stays, and the walk falls into step with it again at the next token.

import { RECORD_POPS } from '../src/table/actions'
import {
  ACTION_MASK,
  BAIL,
  ERROR_ACTION,
  FIRST_PLAIN,
  FIRST_SKIP,
  FUSED_SHIFT,
  PLAIN_COUNT,
  RETURNS,
} from '../src/table/layout'
import {
  EVENT_ACTIONS,
  EVENT_ATS,
  KEPT,
  MARK_ACTIONS,
  MARK_ATS,
  MAX_DEPTH,
  OUT_ACTIONS,
  OUT_ENDS,
  OUT_STARTS,
  SHUFFLES,
  STACK,
  SYMBOLS,
  TRACE,
} from '../src/table/memory'
import {
  BEST,
  DEPTH,
  EXACT,
  FILTERED,
  FIRST_KEPT,
  KEEP_UNMATCHED,
  LOW_WATER,
  MATCH_START,
  MODE,
  MORE_INPUT,
  NEED_WINDOW,
  OPTIONS,
  PHASE,
  POS,
  RUNNING,
  SPAN_START,
  STATE,
  STOP,
  THROW_UNMATCHED,
  TOKEN_COUNT,
  WANTED,
} from '../src/table/protocol'
import { mayFuse, UNSEEN } from './exact'
import { learn } from './guesses'
import { blockEnd, blockStart, laneLength, speculate } from './lanes'
import { changeMode } from './modes'
import { edge, startState, windowEnd, windowStart } from './window'
import { actionWord, bitsOf, element, get, isKept, modeOf, set, symbolColumn } from './words'

/** Below this many units the lanes cost more than they save. */
const LEAST_BLOCK = 192
/** A token this long is likely to go on in one state: a string, a comment. */
const LONG_TOKEN = 24

// Why `follow` returned.
const AT_END = 0
const IN_STEP = 1
const AT_EVENT = 2

// Byte offsets of the next mark and the next event.
let nextMark = 0
let nextEvent = 0

/** Passes over the symbols on which a state stays as it is. No load here waits for another's result. */
function skipLoop(state: i32, from: i32, end: i32): i32 {
  let at = from
  while (at < end && load<i32>(symbolColumn(load<u16>(at, SYMBOLS)) + state) === state << FUSED_SHIFT) at += 2
  return at
}

function follow(endPosition: i32, traced: bool): i32 {
  const firstPlain = get(FIRST_PLAIN)
  const plainCount = <u32>get(PLAIN_COUNT)
  const origin = windowStart
  const end = (endPosition - origin) << 1
  const toTrace = (origin - blockStart) << 2
  let at = (get(POS) - origin) << 1
  let state = get(STATE)
  let start = get(SPAN_START)
  let count = get(TOKEN_COUNT)
  let reason = AT_END
  while (at < end) {
    const cell = load<i32>(symbolColumn(load<u16>(at, SYMBOLS)) + state)
    const action = cell & ACTION_MASK
    const position = origin + (at >> 1)
    const isEvent = (<i32>(action !== 0) & <i32>(<u32>(action - firstPlain) >= plainCount)) !== 0
    if (isEvent && (action < get(FIRST_SKIP) || get(DEPTH) === MAX_DEPTH)) {
      reason = AT_EVENT
      break
    }
    store<u16>(count << 1, action, OUT_ACTIONS)
    store<i32>(count << 2, start, OUT_STARTS)
    store<i32>(count << 2, position, OUT_ENDS)
    count += <i32>inline.always(isKept(action))
    start = select<i32>(position, start, action)
    if (isEvent) {
      // The cell may hold a wrong guess, so the next token starts afresh, on this same character.
      state = startState(changeMode(action, modeOf(state)), position)
      continue
    }
    state = cell >>> FUSED_SHIFT
    at += 2
    if (traced) {
      inline.always(learn(at, state))
      if (load<i32>((at << 1) + toTrace, TRACE - 4) >>> FUSED_SHIFT === state) {
        reason = IN_STEP
        break
      }
    }
    if (position - start > LONG_TOKEN) at = inline.always(skipLoop(state, at, end))
  }
  set(POS, origin + (at >> 1))
  set(STATE, state)
  set(SPAN_START, start)
  set(TOKEN_COUNT, count)
  return reason
}

/** The byte offset of the first entry of a list at or after `at`, searched for from `offset`. */
function seek(list: i32, offset: i32, at: i32): i32 {
  let found = offset
  while (found && <i32>load<u16>(list + found - 2) >= at) found -= 2
  let before = 0
  do {
    before = bitsOf(i16x8.lt_s(v128.load(list + found), i16x8.splat(<i16>at)))
    found += ctz(~before) << 1
  } while (before === 0xff)
  return found
}

/** Whether an unmatched run may be reported as ending at `at`. It does if the token that starts there comes to a match. */
function isErrorEnd(at: i32, to: i32): bool {
  const mark = seek(MARK_ATS, nextMark, at + 1)
  nextMark = mark
  const matches = <i32>load<u16>(mark, MARK_ATS) < to && <i32>load<u16>(mark, MARK_ACTIONS) !== BAIL
  return matches && !(get(OPTIONS) & THROW_UNMATCHED)
}

/** Replays the pushes and pops in a stretch of the block. Returns `to`, or the place of the first event that fails. */
function confirmEvents(from: i32, to: i32): i32 {
  let event = seek(EVENT_ATS, nextEvent, from)
  let depth = get(DEPTH)
  let at = 0
  for (; ; event += 2) {
    at = load<u16>(event, EVENT_ATS)
    if (at >= to) break
    const action = <i32>load<u16>(event, EVENT_ACTIONS)
    if (action === ERROR_ACTION && isErrorEnd(at, to)) continue
    if (action < get(FIRST_SKIP) || depth === MAX_DEPTH) break
    const mode = modeOf(load<i32>(at << 2, TRACE - 4) >>> FUSED_SHIFT)
    const pops = actionWord(action, RECORD_POPS)
    const caller = select<i32>(load<u16>(depth << 1, STACK - 2), mode, depth)
    if (pops & <i32>(caller !== element(RETURNS, mode))) break
    store<u16>(depth << 1, mode, STACK)
    depth = max(depth + 1 - 2 * pops, 0)
    set(LOW_WATER, min(get(LOW_WATER), depth))
  }
  nextEvent = event
  set(DEPTH, depth)
  return min(at, to)
}

function storeWide(address: i32, ats: v128, base: v128): void {
  v128.store(address, i32x4.add(i32x4.extend_low_i16x8_u(ats), base))
  v128.store(address, i32x4.add(i32x4.extend_high_i16x8_u(ats), base), 16)
}

/** Reports the marks from `first` that are before `to`, and returns the next. Each token starts at the mark before it. */
function copyMarks(first: i32, to: i32): i32 {
  let mark = first
  if (<i32>load<u16>(mark, MARK_ATS) >= to) return mark
  const keptError = select<i32>(ERROR_ACTION, -1, get(OPTIONS) & KEEP_UNMATCHED)
  const keptErrors = i16x8.splat(<i16>keptError)
  const base = i32x4.splat(blockStart)
  const limit = i16x8.splat(<i16>to)
  const firstKept = i16x8.splat(<i16>get(FIRST_KEPT))
  const firstCount = get(TOKEN_COUNT)
  const firstAction = <i32>load<u16>(mark, MARK_ACTIONS)
  let count = firstCount
  for (;;) {
    const ends = v128.load(mark, MARK_ATS)
    const actions = v128.load(mark, MARK_ACTIONS)
    const inside = bitsOf(i16x8.lt_s(ends, limit))
    let kept = bitsOf(v128.or(i16x8.ge_u(actions, firstKept), i16x8.eq(actions, keptErrors))) & inside
    if (get(OPTIONS) & FILTERED) {
      kept = 0
      for (let index = 0; index < 8; index++)
        kept |= (<i32>load<u8>(load<u16>(mark + 2 * index, MARK_ACTIONS), KEPT)) << index
      kept &= inside
    }
    const shuffle = v128.load(kept << 4, SHUFFLES)
    v128.store(count << 1, v128.swizzle(actions, shuffle), OUT_ACTIONS)
    inline.always(storeWide(OUT_STARTS + (count << 2), v128.swizzle(v128.load(mark, MARK_ATS - 2), shuffle), base))
    inline.always(storeWide(OUT_ENDS + (count << 2), v128.swizzle(ends, shuffle), base))
    count += popcnt(kept)
    if (inside !== 0xff) {
      mark += popcnt(inside) << 1
      break
    }
    mark += 16
  }
  // The mark before the first one is not part of the true walk.
  if (isKept(firstAction) || firstAction === keptError) store<i32>(firstCount << 2, get(SPAN_START), OUT_STARTS)
  set(SPAN_START, blockStart + <i32>load<u16>(mark, MARK_ATS - 2))
  set(TOKEN_COUNT, count)
  return mark
}

function adopt(laneEnd: i32): void {
  const from = get(POS) - blockStart
  nextMark = seek(MARK_ATS, nextMark, from)
  const first = nextMark
  const to = confirmEvents(from, laneEnd - blockStart)
  nextMark = copyMarks(first, to)
  set(POS, blockStart + to)
  set(STATE, load<i32>(to << 2, TRACE - 4) >>> FUSED_SHIFT)
}

/** Walks from POS towards `limit`. Returns whether it got there, and not to an event. */
function walk(limit: i32): bool {
  let reason = AT_END
  while (reason !== AT_EVENT && get(POS) < limit) {
    const position = get(POS)
    if (position >= blockEnd || position < blockStart || blockEnd > limit) {
      // A short step back out of the block is walked off, so that it does not cost the block.
      const end = position < blockStart && blockStart < blockEnd ? min(blockStart, limit) : limit
      if (end - position < LEAST_BLOCK) {
        reason = follow(end, false)
        continue
      }
      speculate(position, get(STATE), limit)
      nextMark = 0
      nextEvent = 0
    }
    const laneEnd = min(position + laneLength - ((position - blockStart) % laneLength), blockEnd)
    reason = follow(laneEnd, true)
    if (reason === IN_STEP) adopt(laneEnd)
  }
  set(MODE, modeOf(get(STATE)))
  set(MATCH_START, max(get(MATCH_START), get(SPAN_START)))
  return reason !== AT_EVENT
}

/** Whether a token that starts at `position` goes to the fused walk. */
export function entersLanes(position: i32): bool {
  return mayFuse(position)
}

export function continueFused(): i32 {
  const stop = get(STOP)
  if (walk(min(windowEnd, stop)) && windowEnd < stop && edge === MORE_INPUT) {
    set(WANTED, windowEnd)
    return NEED_WINDOW
  }
  set(BEST, get(POS) === get(MATCH_START) ? 0 : UNSEEN)
  set(PHASE, EXACT)
  return RUNNING
}
