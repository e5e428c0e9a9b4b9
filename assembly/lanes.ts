// Speculation: walks a block through the fused plane as six interleaved lanes, with no branch, so that the table
// loads overlap. Only the first lane starts from a known state; the others start from a guess. Every cell goes into
// TRACE, and SIMD then packs the places where a token ends into a list of marks, and the marks that need a closer look
// into a list of events. Nothing here is trusted until fused.ts has checked it.

import { FIRST_PLAIN, FUSED_SHIFT, PLAIN_COUNT } from '../src/table/layout'
import {
  EVENT_ACTIONS,
  EVENT_ATS,
  LANES,
  LONG_LANE,
  MARK_ACTIONS,
  MARK_ATS,
  SHORT_LANE,
  SHUFFLES,
  SYMBOLS,
  TRACE,
} from '../src/table/memory'
import { guess, readyGuesses } from './guesses'
import { startState, windowEnd, windowStart } from './window'
import { bitsOf, get, modeOf, opaque, step } from './words'

/** Ends the lists of marks and events. */
const SENTINEL = 0x7fff

export let blockStart = 0
export let blockEnd = 0
export let laneLength = 0
/** Whether the last block had over one mark in 128 units. */
let wasDense = true

/** SHUFFLES[mask] moves the 16-bit elements that `mask` selects to the front of a vector. */
export function buildShuffles(): void {
  for (let mask = 0; mask < 256; mask++) {
    let at = mask << 4
    for (let rest = mask; rest; rest &= rest - 1) {
      store<u16>(at, ctz(rest) * 0x202 + 0x100, SHUFFLES)
      at += 2
    }
  }
}

export function dropBlock(): void {
  blockEnd = blockStart
}

/**
 * Six lanes are as many as V8 keeps in registers, and two steps a turn halve the loop's overhead. It is written out, and
 * generic in place of a parameter, because an offset folds into an address only if it is a constant.
 */
function walkLanes<Size>(from: i32, state: i32, fallback: i32): void {
  const lane = 2 * (sizeof<Size>() === 1 ? SHORT_LANE : LONG_LANE)
  let a = state << FUSED_SHIFT
  let b = guess(from + lane, fallback)
  let c = guess(from + 2 * lane, fallback)
  let d = guess(from + 3 * lane, fallback)
  let e = guess(from + 4 * lane, fallback)
  let f = guess(from + 5 * lane, fallback)
  for (let at = from, trace = 0; trace < 2 * lane; at += 4, trace += 8) {
    a = step(a, load<u16>(at, SYMBOLS))
    store<i32>(trace, a, TRACE)
    b = step(b, load<u16>(at, SYMBOLS + lane))
    store<i32>(trace, b, TRACE + 2 * lane)
    c = step(c, load<u16>(at, SYMBOLS + 2 * lane))
    store<i32>(trace, c, TRACE + 4 * lane)
    d = step(d, load<u16>(at, SYMBOLS + 3 * lane))
    store<i32>(trace, d, TRACE + 6 * lane)
    e = step(e, load<u16>(at, SYMBOLS + 4 * lane))
    store<i32>(trace, e, TRACE + 8 * lane)
    f = step(f, load<u16>(at, SYMBOLS + 5 * lane))
    store<i32>(trace, f, TRACE + 10 * lane)
    a = step(a, load<u16>(at, SYMBOLS + 2))
    store<i32>(trace, a, TRACE + 4)
    b = step(b, load<u16>(at, SYMBOLS + lane + 2))
    store<i32>(trace, b, TRACE + 2 * lane + 4)
    c = step(c, load<u16>(at, SYMBOLS + 2 * lane + 2))
    store<i32>(trace, c, TRACE + 4 * lane + 4)
    d = step(d, load<u16>(at, SYMBOLS + 3 * lane + 2))
    store<i32>(trace, d, TRACE + 6 * lane + 4)
    e = step(e, load<u16>(at, SYMBOLS + 4 * lane + 2))
    store<i32>(trace, e, TRACE + 8 * lane + 4)
    f = step(f, load<u16>(at, SYMBOLS + 5 * lane + 2))
    store<i32>(trace, f, TRACE + 10 * lane + 4)
  }
}

/** The actions of eight cells. */
function actionsAt(trace: i32, low: v128): v128 {
  return i16x8.narrow_i32x4_u(v128.and(v128.load(trace, TRACE), low), v128.and(v128.load(trace, TRACE + 16), low))
}

/** Appends the marks that `mask` selects among eight positions from `first`, and returns the new size of the lists. */
function appendMarks(size: i32, mask: i32, actions: v128, first: v128): i32 {
  const shuffle = v128.load(mask << 4, SHUFFLES)
  v128.store(size, v128.swizzle(actions, shuffle), MARK_ACTIONS)
  v128.store(size, i16x8.add(i16x8.shr_u(shuffle, 9), first), MARK_ATS)
  return size + (popcnt(mask) << 1)
}

/** Packs the positions and actions of the cells that end a token. Returns the size of either list in bytes. */
function packMarks(length: i32): i32 {
  for (let padding = 0; padding < 64; padding += 16) v128.store((length << 2) + padding, i32x4.splat(0), TRACE)
  const low = opaque(i32x4.splat(0xffff))
  const eight = opaque(i16x8.splat(8))
  const zero = opaque(i16x8.splat(0))
  // Passing over a piece with no mark pays only if the branch is seldom wrong.
  const isDense = <i32>wasDense
  let first = zero
  let size = 0
  for (let trace = 0; trace < length << 2; trace += 64) {
    const front = inline.always(actionsAt(trace, low))
    const back = inline.always(actionsAt(trace + 32, low))
    const mask = i8x16.bitmask(i8x16.gt_s(i8x16.narrow_i16x8_s(front, back), zero))
    const middle = i16x8.add(first, eight)
    if (mask | isDense) {
      size = inline.always(appendMarks(size, mask & 0xff, front, first))
      size = inline.always(appendMarks(size, mask >> 8, back, middle))
    }
    first = i16x8.add(middle, eight)
  }
  v128.store(size, i16x8.splat(<i16>SENTINEL), MARK_ATS)
  wasDense = size > length >> 6
  return size
}

function packEvents(markBytes: i32): void {
  const firstPlain = i16x8.splat(<i16>get(FIRST_PLAIN))
  const plainCount = i16x8.splat(<i16>get(PLAIN_COUNT))
  let size = 0
  for (let mark = 0; mark < markBytes; mark += 16) {
    const actions = v128.load(mark, MARK_ACTIONS)
    const mask = bitsOf(i16x8.ge_u(i16x8.sub(actions, firstPlain), plainCount))
    const shuffle = v128.load(mask << 4, SHUFFLES)
    v128.store(size, v128.swizzle(actions, shuffle), EVENT_ACTIONS)
    v128.store(size, v128.swizzle(v128.load(mark, MARK_ATS), shuffle), EVENT_ATS)
    size += popcnt(mask) << 1
  }
  store<u16>(size, SENTINEL, EVENT_ATS)
}

/** Makes the block that starts at `position` in `state` and ends by `limit`. */
export function speculate(position: i32, state: i32, limit: i32): void {
  readyGuesses()
  const from = (position - windowStart) << 1
  const fallback = startState(modeOf(state), position) << FUSED_SHIFT
  laneLength = limit - position > 5 * LANES * SHORT_LANE ? LONG_LANE : SHORT_LANE
  // Past the window lie the symbols of other tables, which name no column of this one.
  const overrun = position + LANES * laneLength - windowEnd
  if (overrun > 0) memory.fill(SYMBOLS + ((windowEnd - windowStart) << 1), 0, overrun << 1)
  if (laneLength === LONG_LANE) {
    walkLanes<u16>(from, state, fallback)
  } else {
    walkLanes<u8>(from, state, fallback)
  }
  blockStart = position
  blockEnd = min(position + LANES * laneLength, limit)
  packEvents(packMarks(blockEnd - blockStart))
}
