// What the row readers share: tests of the text, the end of a row, and the table of rows and cells that they fill.

import {
  BAD_DETAIL,
  BAD_LINE,
  BAD_START,
  CELL_BYTES,
  CR,
  IS_LAST,
  LENGTH,
  LF,
  LINE_COUNT,
  LONGEST_ROW,
  MOST_ROWS,
  NEXT,
  OUTCOME,
  ROW_CELLS,
  ROW_COUNT,
  ROW_LINES,
  ROW_STARTS,
  ROW_TOO_LONG,
  ROW_WIDTHS,
  STOP_AT,
  TABLE_FULL,
  TEXT,
  TEXT_ENDS,
  VECTOR,
} from '../../src/table/rows'
import { get, set } from '../words'

export const MINUS = 0x2d
export const ZERO = 0x30

export function unitAt(at: i32): i32 {
  return load<u8>(at, TEXT)
}

/** Sixteen of a byte, where the optimizer cannot see it: see `opaque`. */
export function splat(byte: i32): v128 {
  v128.store(0, i8x16.splat(<i8>byte), VECTOR)
  return v128.load(0, VECTOR)
}

/** How many digits start at an offset, up to 8. A carry out of a byte spoils only those after the first that is no digit. */
export function digitsAt(at: i32): i32 {
  const ones: u64 = u64.MAX_VALUE / 0xff
  const values = load<u64>(at, TEXT) ^ (ones * ZERO)
  return <i32>ctz((values | (values + ones * 6)) & (ones * 0xf0)) >> 3
}

export function isLineEnd(unit: i32): bool {
  return unit === LF || unit === CR
}

/** A bit for each CR or LF among 32 units. */
export function endBits(at: i32, feeds: v128, returns: v128): i32 {
  const a = v128.load(at, TEXT)
  const b = v128.load(at, TEXT + 16)
  const low = i8x16.bitmask(v128.or(i8x16.eq(a, feeds), i8x16.eq(a, returns)))
  return low | (i8x16.bitmask(v128.or(i8x16.eq(b, feeds), i8x16.eq(b, returns))) << 16)
}

export function findLineEnd(from: i32): i32 {
  const feeds = splat(LF)
  const returns = splat(CR)
  let at = from
  while (!endBits(at, feeds, returns)) at += 32
  return at + ctz(endBits(at, feeds, returns))
}

export function clearTable(): void {
  set(ROW_COUNT, 0)
  set(LINE_COUNT, 0)
  set(OUTCOME, TEXT_ENDS)
}

/** Whether a row may start at NEXT, and the table has room for any. Its cells would start at `cell`. */
export function canGoOn(cell: i32): bool {
  if (get(NEXT) >= get(STOP_AT)) return false
  if (get(ROW_COUNT) < MOST_ROWS && cell < CELL_BYTES / 2) return true
  set(OUTCOME, TABLE_FULL)
  return false
}

function blame(outcome: i32, detail: i32): void {
  set(OUTCOME, outcome)
  set(BAD_START, get(NEXT))
  set(BAD_LINE, get(LINE_COUNT))
  set(BAD_DETAIL, detail)
}

/** Whether the row at NEXT, which has been read up to `end`, can be judged by that. More text could lengthen its line end. */
export function isSettled(end: i32): bool {
  if (end - get(NEXT) <= get(LONGEST_ROW)) return get(IS_LAST) !== 0 || end + i32(unitAt(end) === CR) < get(LENGTH)
  blame(ROW_TOO_LONG, 0)
  return false
}

/** Moves NEXT past the line end at `end`. `inner` is how many others lie before it. */
export function passRow(end: i32, inner: i32): void {
  set(NEXT, min(end + 1 + i32(load<u16>(end, TEXT) === ((LF << 8) | CR)), get(LENGTH)))
  set(LINE_COUNT, get(LINE_COUNT) + inner + 1)
}

/** Adds the row at NEXT. */
export function addRow(cell: i32, width: i32): void {
  const count = get(ROW_COUNT)
  store<i32>(count << 2, get(LINE_COUNT), ROW_LINES)
  store<i32>(count << 2, get(NEXT), ROW_STARTS)
  store<i32>(count << 2, width, ROW_WIDTHS)
  store<i32>(count << 2, cell, ROW_CELLS)
  set(ROW_COUNT, count + 1)
}

export function passBadRow(end: i32, inner: i32, outcome: i32, detail: i32): void {
  blame(outcome, detail)
  passRow(end, inner)
}
