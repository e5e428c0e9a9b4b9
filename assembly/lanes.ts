// Speculation: walks a block through the fused plane as eight interleaved lanes, with no branch, so that the table
// loads overlap. Only the first lane starts from a known state; the others start from a guess. Every cell goes into
// TRACE, and SIMD then packs the places where a token ends into a list of marks, and the marks that need a closer look
// into a list of events. Nothing here is trusted until fused.ts has checked it.

import { COLUMN_BYTES, FIRST_PLAIN, FUSED_SHIFT, PLAIN_COUNT } from '../src/table/layout'
import {
  EVENT_ACTIONS,
  EVENT_ATS,
  GUESS_BITS,
  GUESSES,
  LANES,
  LONG_LANE,
  MARK_ACTIONS,
  MARK_ATS,
  MODE,
  SHORT_LANE,
  SHUFFLES,
  SYMBOLS,
  TRACE,
} from '../src/table/protocol'
import { startState, windowStart } from './window'
import { get } from './words'

/** Ends the lists of marks and events. */
const SENTINEL = 0x7fff

export let blockStart = 0
export let blockEnd = 0
export let laneLength = 0
/** Whether GUESSES belongs to another table. */
let staleGuesses = false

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

export function forgetGuesses(): void {
  staleGuesses = true
}

/** Where GUESSES keeps the state last seen after the four symbols before `at`. */
export function guessSlot(at: i32): i32 {
  return ((load<i32>(at, SYMBOLS - 4) * 0x9e3779b1) >>> (32 - GUESS_BITS)) << 1
}

function guess(at: i32, fallback: i32): i32 {
  const state = (<i32>load<u16>(guessSlot(at), GUESSES)) << 2
  return select<i32>(state, fallback, <u32>(state - 1) < <u32>(get(COLUMN_BYTES) - 1))
}

function step(state: i32, symbols: i32, trace: i32, offset: i32): i32 {
  const cell = load<i32>(load<i32>((<i32>load<u8>(symbols + offset, SYMBOLS)) << 2) + state)
  store<i32>(trace + 4 * offset, cell, TRACE)
  return cell >>> FUSED_SHIFT
}

function walkLanes(from: i32, state: i32, fallback: i32, length: i32): void {
  let a = state
  let b = guess(from + length, fallback)
  let c = guess(from + 2 * length, fallback)
  let d = guess(from + 3 * length, fallback)
  let e = guess(from + 4 * length, fallback)
  let f = guess(from + 5 * length, fallback)
  let g = guess(from + 6 * length, fallback)
  let h = guess(from + 7 * length, fallback)
  let symbols = from
  for (let trace = 0; trace < 4 * length; trace += 4) {
    a = inline.always(step(a, symbols, trace, 0))
    b = inline.always(step(b, symbols, trace, length))
    c = inline.always(step(c, symbols, trace, 2 * length))
    d = inline.always(step(d, symbols, trace, 3 * length))
    e = inline.always(step(e, symbols, trace, 4 * length))
    f = inline.always(step(f, symbols, trace, 5 * length))
    g = inline.always(step(g, symbols, trace, 6 * length))
    h = inline.always(step(h, symbols, trace, 7 * length))
    symbols++
  }
}

/** Packs the positions and actions of the cells that end a token. Returns the size of either list in bytes. */
function packMarks(length: i32): i32 {
  v128.store(length << 2, i32x4.splat(0), TRACE)
  v128.store(length << 2, i32x4.splat(0), TRACE + 16)
  const low = i32x4.splat(0xffff)
  const eight = i16x8.splat(8)
  const zero = i16x8.splat(0)
  let ats = i16x8(0, 1, 2, 3, 4, 5, 6, 7)
  let size = 0
  for (let trace = 0; trace < length << 2; trace += 32) {
    const actions = i16x8.narrow_i32x4_u(
      v128.and(v128.load(trace, TRACE), low),
      v128.and(v128.load(trace, TRACE + 16), low),
    )
    const mask = i16x8.bitmask(i16x8.gt_s(actions, zero))
    const shuffle = v128.load(mask << 4, SHUFFLES)
    v128.store(size, v128.swizzle(actions, shuffle), MARK_ACTIONS)
    v128.store(size, v128.swizzle(ats, shuffle), MARK_ATS)
    size += popcnt(mask) << 1
    ats = i16x8.add(ats, eight)
  }
  v128.store(size, i16x8.splat(<i16>SENTINEL), MARK_ATS)
  return size
}

function packEvents(markBytes: i32): void {
  const firstPlain = i16x8.splat(<i16>get(FIRST_PLAIN))
  const plainCount = i16x8.splat(<i16>get(PLAIN_COUNT))
  let size = 0
  for (let mark = 0; mark < markBytes; mark += 16) {
    const actions = v128.load(mark, MARK_ACTIONS)
    const mask = i16x8.bitmask(i16x8.ge_u(i16x8.sub(actions, firstPlain), plainCount))
    const shuffle = v128.load(mask << 4, SHUFFLES)
    v128.store(size, v128.swizzle(actions, shuffle), EVENT_ACTIONS)
    v128.store(size, v128.swizzle(v128.load(mark, MARK_ATS), shuffle), EVENT_ATS)
    size += popcnt(mask) << 1
  }
  store<u16>(size, SENTINEL, EVENT_ATS)
}

/** Makes the block that starts at `position` in `state` and ends by `limit`. */
export function speculate(position: i32, state: i32, limit: i32): void {
  if (staleGuesses) memory.fill(GUESSES, 0, 2 << GUESS_BITS)
  staleGuesses = false
  const from = position - windowStart
  const fallback = startState(get(MODE), position)
  if (limit - position > 5 * LANES * SHORT_LANE) {
    laneLength = LONG_LANE
    inline.always(walkLanes(from, state, fallback, LONG_LANE))
  } else {
    laneLength = SHORT_LANE
    inline.always(walkLanes(from, state, fallback, SHORT_LANE))
  }
  blockStart = position
  blockEnd = min(position + LANES * laneLength, limit)
  packEvents(packMarks(blockEnd - blockStart))
}
