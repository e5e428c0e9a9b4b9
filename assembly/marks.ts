// The lists that are packed out of a trace, with SIMD. A mark is a place in the block whose cell has an action. An event
// is a mark whose action is a compound, which must be confirmed. A list is two arrays of 16-bit numbers, and a place in
// it is a byte offset.

import { DROP, ERROR_ACTION, FIRST_SKIP } from '../src/table/layout'
import {
  END_ACTIONS,
  END_ATS,
  EVENT_ACTIONS,
  EVENT_MARKS,
  KEPT,
  LIST_BYTES,
  MARK_ACTIONS,
  MARK_ATS,
  OUT_ACTIONS,
  OUT_ENDS,
  OUT_STARTS,
  PIECE_MARKS,
  SHUFFLES,
  TRACE,
} from '../src/table/memory'
import { FILTERED, FIRST_KEPT, KEEP_UNMATCHED, OPTIONS, SPAN_START, TOKEN_COUNT } from '../src/table/protocol'
import { bitsOf, get, isKept, keepsAll, opaque, set } from './words'

/** Ends the list of marks. */
const SENTINEL = 0x7fff

/** Whether the last block had over one mark in 128 units. */
let wasDense = true
let markBytes = 0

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

/** The low halves of eight cells. */
function actionsAt(trace: i32, low: v128): v128 {
  return i16x8.narrow_i32x4_u(v128.and(v128.load(trace), low), v128.and(v128.load(trace, 16), low))
}

/** The actions of sixteen units, as bytes that saturate. */
function bytesAt<Action>(trace: i32, low: v128): v128 {
  const front = inline.always(actionsAt(trace, low))
  return sizeof<Action>() === 1 ? front : i8x16.narrow_i16x8_u(front, inline.always(actionsAt(trace + 32, low)))
}

/** Appends the marks among eight places from `first`, and returns the list's size. `mask` is an offset in SHUFFLES. */
function appendMarks(size: i32, mask: i32, actions: v128, first: v128): i32 {
  const shuffle = v128.load(mask, SHUFFLES)
  v128.store(size, v128.swizzle(actions, shuffle), MARK_ACTIONS)
  v128.store(size, i16x8.add(i16x8.shr_u(shuffle, 9), first), MARK_ATS)
  return size + (popcnt(mask) << 1)
}

function appendSixteen<Action>(
  size: i32,
  trace: i32,
  bytes: v128,
  mask: i32,
  first: v128,
  eight: v128,
  low: v128,
): i32 {
  const isByte = sizeof<Action>() === 1
  const front = isByte ? i16x8.extend_low_i8x16_u(bytes) : inline.always(actionsAt(trace, low))
  const back = isByte ? i16x8.extend_high_i8x16_u(bytes) : inline.always(actionsAt(trace + 32, low))
  const middle = inline.always(appendMarks(size, (mask & 0xff) << 4, front, first))
  return inline.always(appendMarks(middle, (mask >>> 8) << 4, back, i16x8.add(first, eight)))
}

/** Packs the marks of a trace whose actions have the size of `Action`. Returns whether it may have an event. */
function packTrace<Action>(from: i32, to: i32): bool {
  const low = opaque(i32x4.splat(0xffff))
  const eight = opaque(i16x8.splat(8))
  const sixteen = opaque(i16x8.splat(16))
  const toSign = opaque(i8x16.splat(0x7f))
  // Passing over a piece with no mark pays only if the branch is seldom wrong.
  const isDense = <i32>wasDense
  const half = 32 * <i32>sizeof<Action>()
  // The actions of a pair are the ends of its cell. So from one byte back, each cell's low half has two, one unit early.
  const early = <i32>(sizeof<Action>() === 1)
  let first = i16x8.splat(<i16>(from - early))
  let most = i16x8.splat(0)
  let size = 0
  let piece = from >> 4
  for (let trace = TRACE + ((from * half) >> 4) - early; trace < TRACE + ((to * half) >> 4); trace += 2 * half) {
    store<u16>(piece, size, PIECE_MARKS)
    piece += 2
    const front = inline.always(bytesAt<Action>(trace, low))
    const back = inline.always(bytesAt<Action>(trace + half, low))
    const frontMask = i8x16.bitmask(i8x16.add_sat_u(front, toSign))
    const backMask = i8x16.bitmask(i8x16.add_sat_u(back, toSign))
    const middle = i16x8.add(first, sixteen)
    if (frontMask | backMask | isDense) {
      most = i8x16.max_u(most, i8x16.max_u(front, back))
      size = inline.always(appendSixteen<Action>(size, trace, front, frontMask, first, eight, low))
      size = inline.always(appendSixteen<Action>(size, trace + half, back, backMask, middle, eight, low))
    }
    first = i16x8.add(middle, sixteen)
  }
  store<u16>(piece, size, PIECE_MARKS)
  markBytes = size
  return v128.any_true(i8x16.sub_sat_u(most, i8x16.splat(<i8>min(get(DROP), 0xfe))))
}

/** Returns the size of the list. */
function packEvents(): i32 {
  const drop = opaque(i16x8.splat(<i16>get(DROP)))
  const sixteen = opaque(i16x8.splat(16))
  // The low byte of a shuffle's element is its offset, and the high byte one more.
  let first = opaque(i16x8.splat(-1))
  let size = 0
  for (let mark = 0, end = markBytes; mark < end; mark += 16) {
    const actions = v128.load(mark, MARK_ACTIONS)
    const mask = bitsOf(i16x8.gt_s(actions, drop))
    const shuffle = v128.load(mask << 4, SHUFFLES)
    v128.store(size, v128.swizzle(actions, shuffle), EVENT_ACTIONS)
    v128.store(size, i16x8.add(i16x8.shr_u(shuffle, 8), first), EVENT_MARKS)
    first = i16x8.add(first, sixteen)
    size += popcnt(mask) << 1
  }
  return size
}

/** Makes both lists for a range of the block. They may reach past it on both sides. */
export function packMarks(from: i32, to: i32, hasPairs: bool): void {
  const hasEvents = hasPairs ? packTrace<u8>(from & -32, to) : packTrace<u16>(from & -32, to)
  v128.store(markBytes, i16x8.splat(<i16>SENTINEL), MARK_ATS)
  wasDense = markBytes > (to - from) >> 6
  store<u16>(hasEvents ? packEvents() : 0, markBytes, EVENT_MARKS)
}

/** The first mark that is at `at` or later. */
export function seek(at: i32): i32 {
  let found = <i32>load<u16>((at >> 5) << 1, PIECE_MARKS)
  let before = 0
  do {
    before = bitsOf(i16x8.lt_s(v128.load(found, MARK_ATS), i16x8.splat(<i16>at)))
    found += ctz(~before) << 1
  } while (before === 0xff)
  return found
}

/** One bit for each of the eight entries from `at` that comes before `end`. */
function before(at: i32, end: i32): i32 {
  return end - at >= 16 ? 0xff : (1 << ((end - at) >> 1)) - 1
}

/** Lists the marks that end a token in END_ATS and END_ACTIONS, and returns their size. */
export function listEnds(first: i32, last: i32): i32 {
  const drop = opaque(i16x8.splat(<i16>get(DROP)))
  const error = opaque(i16x8.splat(<i16>ERROR_ACTION))
  const firstEnd = opaque(i16x8.splat(<i16>(keepsAll() ? 0 : min(get(FIRST_SKIP), SENTINEL))))
  let size = 0
  let mask = 0
  let mark = first
  for (; mark < last; mark += 16) {
    const actions = v128.load(mark, MARK_ACTIONS)
    const isMore = v128.andnot(i16x8.lt_s(actions, firstEnd), i16x8.eq(actions, error))
    mask = bitsOf(v128.or(isMore, i16x8.eq(actions, drop))) ^ 0xff
    const shuffle = v128.load(mask << 4, SHUFFLES)
    v128.store(size, v128.swizzle(actions, shuffle), END_ACTIONS)
    v128.store(size, v128.swizzle(v128.load(mark, MARK_ATS), shuffle), END_ATS)
    size += popcnt(mask) << 1
  }
  return size - (popcnt(mask & ~before(mark - 16, last)) << 1)
}

function storeWide(address: i32, ats: v128, base: v128): void {
  v128.store(address, i32x4.add(i32x4.extend_low_i16x8_u(ats), base))
  v128.store(address, i32x4.add(i32x4.extend_high_i16x8_u(ats), base), 16)
}

/** One bit for each of the eight actions at `address` that a FILTERED scan keeps. */
function filter(address: i32, actions: v128): i32 {
  if (get(DROP) <= 16) {
    const kept = v128.swizzle(v128.load(0, KEPT), i8x16.narrow_i16x8_u(actions, actions))
    return i8x16.bitmask(i8x16.neg(kept)) & 0xff
  }
  let kept = 0
  for (let index = 0; index < 8; index++) kept |= (<i32>load<u8>(load<u16>(address + 2 * index), KEPT)) << index
  return kept
}

/** Reports the tokens that end at the entries between two addresses. Each starts where the one before it ends. */
export function report(first: i32, last: i32, origin: i32): void {
  if (first >= last) return
  const keptError = select<i32>(ERROR_ACTION, -1, get(OPTIONS) & KEEP_UNMATCHED)
  const keptErrors = opaque(i16x8.splat(<i16>keptError))
  const base = opaque(i32x4.splat(origin))
  const lastDropped = opaque(i16x8.splat(<i16>(min(get(FIRST_KEPT), SENTINEL) - 1)))
  const isFiltered = get(OPTIONS) & FILTERED
  const firstCount = get(TOKEN_COUNT)
  let count = firstCount
  let kept = 0
  let at = first
  for (; at < last; at += 16) {
    const actions = v128.load(at, LIST_BYTES)
    kept = isFiltered
      ? inline.always(filter(at + LIST_BYTES, actions))
      : bitsOf(v128.or(i16x8.gt_s(actions, lastDropped), i16x8.eq(actions, keptErrors)))
    const shuffle = v128.load(kept << 4, SHUFFLES)
    v128.store(count << 1, v128.swizzle(actions, shuffle), OUT_ACTIONS)
    inline.always(storeWide(OUT_STARTS + (count << 2), v128.swizzle(v128.load(at - 2), shuffle), base))
    inline.always(storeWide(OUT_ENDS + (count << 2), v128.swizzle(v128.load(at), shuffle), base))
    count += popcnt(kept)
  }
  count -= popcnt(kept & ~before(at - 16, last))
  // The entry before the first one is not part of the true walk.
  const firstAction = <i32>load<u16>(first, LIST_BYTES)
  if (isKept(firstAction) || firstAction === keptError) store<i32>(firstCount << 2, get(SPAN_START), OUT_STARTS)
  set(SPAN_START, origin + <i32>load<u16>(last - 2))
  set(TOKEN_COUNT, count)
}
