// Splits CSV into cells, 64 bytes at a time. With a bit for each byte, the parity of the quotes so far tells which separators
// and line ends are inside quotes, and the others are listed. Quotes come off a cell only when its column is asked for.
//
// A quote is special only at the start of a cell. If text follows the quote that would close the cell, as in `"Al" Smith`,
// the cell is taken as it is written. But if those quotes hold a separator or a line end, the first was most likely never
// closed, and has taken in other cells. The row is then bad, and ends with the line that this quote is on.

import {
  CELLS,
  COLUMN_ENDS,
  COLUMN_STARTS,
  CR,
  LENGTH,
  LF,
  LINE_COUNT,
  MOST_COLUMNS,
  NEXT,
  OPEN_QUOTE,
  QUOTE,
  ROW_CELLS,
  ROW_COUNT,
  ROW_STARTS,
  ROW_WIDTHS,
  SPACE,
  TAB,
  TEXT,
  TOO_MANY_CELLS,
} from '../../src/table/rows'
import { get } from '../words'
import {
  addRow,
  canGoOn,
  clearTable,
  findLineEnd,
  isLineEnd,
  isSettled,
  passBadRow,
  passRow,
  splat,
  unitAt,
} from './table'

/** A bit for each of the 64 units from `block` on that is the same as `units`. */
function bitsOf(block: i32, units: v128): u64 {
  const low =
    i8x16.bitmask(i8x16.eq(v128.load(block, TEXT), units)) |
    (i8x16.bitmask(i8x16.eq(v128.load(block, TEXT + 16), units)) << 16)
  const high =
    i8x16.bitmask(i8x16.eq(v128.load(block, TEXT + 32), units)) |
    (i8x16.bitmask(i8x16.eq(v128.load(block, TEXT + 48), units)) << 16)
  return <u64>(<u32>low) | ((<u64>high) << 32)
}

/** Sets each bit that has an odd number of bits at or below it. */
function parities(bits: u64): u64 {
  let odd = bits ^ (bits << 1)
  odd ^= odd << 2
  odd ^= odd << 4
  odd ^= odd << 8
  odd ^= odd << 16
  return odd ^ (odd << 32)
}

/** Lists the offsets of the bits from `cell` on, eight at a time so that their number seldom decides a branch. */
function listCells(cell: i32, block: i32, ends: u64): void {
  let bits = ends
  let at = cell
  do {
    for (let step = 0; step < 32; step += 4) {
      store<i32>(at + step, block + <i32>ctz(bits), CELLS)
      bits &= bits - 1
    }
    at += 32
  } while (bits)
}

/** The quote that opens the quoted text which runs up to `end`. */
function openerOf(end: i32): i32 {
  let at = end - 1
  while (unitAt(at) !== QUOTE || (at > get(NEXT) && unitAt(at - 1) === QUOTE)) at -= unitAt(at) === QUOTE ? 2 : 1
  return at
}

function holdsCellEnd(from: i32, to: i32, separator: i32): bool {
  for (let at = from; at < to; at++) if (unitAt(at) === separator || isLineEnd(unitAt(at))) return true
  return false
}

/** The quoted text that runs up to `end` is not closed. */
function refuseQuote(end: i32): void {
  if (!isSettled(findLineEnd(end))) return
  const opener = openerOf(end)
  let inner = 0
  for (let at = get(NEXT); at < opener; at++)
    inner += i32(unitAt(at) === LF || (unitAt(at) === CR && unitAt(at + 1) !== LF))
  passBadRow(findLineEnd(opener), inner, OPEN_QUOTE, opener)
}

/** Whether the cells after the separator at `from` are empty, up to the line end at `to`. */
function areEmpty(from: i32, to: i32, separator: i32, isSpaced: i32): bool {
  let at = from
  while (unitAt(at) === separator) {
    at += 1 + (isSpaced & i32(unitAt(at + 1) === SPACE))
    if (load<u16>(at, TEXT) === QUOTE * 0x101) at += 2
  }
  return at === to
}

function isBlank(from: i32, to: i32): bool {
  let at = from
  while (unitAt(at) === SPACE || unitAt(at) === TAB) at++
  return at === to
}

/** A row may have `width` cells, and then empty ones. With `isSpaced`, one space after a separator is part of it. */
export function readCsvRows(separator: i32, isSpaced: i32, width: i32): void {
  clearTable()
  if (!canGoOn(0)) return
  const separators = splat(separator)
  const quotes = splat(QUOTE)
  const feeds = splat(LF)
  const returns = splat(CR)
  // In CELLS: the free end, and the start of the row at NEXT. A row with too many cells has only the first ones there.
  let free = 0
  let first = 0
  let unlisted = 0
  let lines = 0
  // What the last unit of the block before was. `wasInside` has all of its bits, and the others one.
  let wasInside: u64 = 0
  let wasBoundary: u64 = 1
  let wasCloser: u64 = 0
  let wasReturn: u64 = 0
  for (let block = get(NEXT); block <= get(LENGTH); block += 64) {
    const returnBits = inline.always(bitsOf(block, returns))
    const feedBits = inline.always(bitsOf(block, feeds))
    const separatorBits = inline.always(bitsOf(block, separators))
    const boundaries = separatorBits | returnBits | feedBits
    const lineEnds = returnBits | (feedBits & ~((returnBits << 1) | wasReturn))
    let quoteBits = inline.always(bitsOf(block, quotes))
    // An opening quote is inside, and a closing one is not. So `""` closes and opens again.
    let inside = inline.always(parities(quoteBits)) ^ wasInside
    let afterClosers: u64 = 0
    let cellStarts = (boundaries << 1) | wasBoundary
    while (true) {
      afterClosers = ((quoteBits & ~inside) << 1) | wasCloser
      const strays = quoteBits & inside & ~(cellStarts | afterClosers)
      if (!strays) break
      const stray = strays & -strays
      if (isSpaced && load<u16>(TEXT + block + <i32>ctz(stray) - 2) === ((SPACE << 8) | separator)) cellStarts |= stray
      else {
        // A quote that cannot open is plain text, which turns all after it inside out.
        quoteBits ^= stray
        inside ^= -stray
      }
    }
    const cellEnds = (separatorBits | lineEnds) & ~inside
    inline.always(listCells(free, block, cellEnds))
    for (let events = (lineEnds & ~inside) | (afterClosers & ~(boundaries | quoteBits)); events; events &= events - 1) {
      const at = block + <i32>ctz(events)
      const passed = events ^ (events - 1)
      if (!isLineEnd(unitAt(at))) {
        if (!holdsCellEnd(openerOf(at - 1), at, separator)) continue
        refuseQuote(at - 1)
        return
      }
      if (!inline.always(isSettled(at))) return
      const end = free + 4 * <i32>popcnt(cellEnds & passed)
      const count = ((end - first) >> 2) + unlisted
      const inner = lines + <i32>popcnt(lineEnds & passed) - 1 - get(LINE_COUNT)
      if (count > width && !areEmpty(load<i32>(first + 4 * width, CELLS - 4), at, separator, isSpaced)) {
        passBadRow(at, inner, TOO_MANY_CELLS, count)
        return
      }
      // A row of separators alone has one unit fewer than it has cells. Blanks are a cell only in a table of one column.
      const isEmpty =
        at - get(NEXT) < count ||
        (count === 1 ? width > 1 && isBlank(get(NEXT), at) : isSpaced !== 0 && areEmpty(get(NEXT), at, separator, 1))
      if (!isEmpty) inline.always(addRow(first, min(count, width)))
      inline.always(passRow(at, inner))
      first = end
      unlisted = 0
      if (!inline.always(canGoOn(first))) return
    }
    const added = <i32>popcnt(cellEnds)
    if (free - first > 4 * MOST_COLUMNS) unlisted += added
    else free += 4 * added
    lines += <i32>popcnt(lineEnds)
    wasInside = <u64>(<i64>inside >> 63)
    wasBoundary = boundaries >> 63
    wasCloser = (quoteBits & ~inside) >> 63
    wasReturn = returnBits >> 63
  }
  refuseQuote(get(LENGTH))
}

/** The end of a cell that starts with a quote: without the closing one, or as it is if that is not the cell's last unit. */
function quotedEnd(start: i32, end: i32, quotes: v128): i32 {
  let escapes = 0
  let at = start + 1
  while (true) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at, TEXT), quotes))
    at += ctz(found | 0x10000)
    if (!found) continue
    if (unitAt(at + 1) !== QUOTE) return at === end - 1 ? at ^ escapes : end
    escapes = -1
    at += 2
  }
}

/** Lists one cell of each row, without its quotes. Returns how many have escapes. */
export function pickFromCsvRows(column: i32, isSpaced: i32): i32 {
  const quotes = splat(QUOTE)
  let escaped = 0
  for (let row = 0, last = get(ROW_COUNT) << 2; row < last; row += 4) {
    let start = -1
    let end = -1
    if (column < load<i32>(row, ROW_WIDTHS)) {
      const cell = load<i32>(row, ROW_CELLS) + 4 * column
      const after = load<i32>(cell, CELLS)
      start = column ? load<i32>(cell, CELLS - 4) + 1 : load<i32>(row, ROW_STARTS)
      if (isSpaced && column) start += i32(unitAt(start) === SPACE)
      // Short cells take no branch on whether they are quoted.
      const found = i8x16.bitmask(i8x16.eq(v128.load(start, TEXT), quotes))
      const isQuoted = found & 1
      end = after - isQuoted
      if (isQuoted & (i32(start + ctz(found & -2) !== end) | i32(found === 1))) end = quotedEnd(start, after, quotes)
      start += i32(end !== after)
      escaped += end >>> 31
    }
    store<i32>(row, start, COLUMN_STARTS)
    store<i32>(row, end, COLUMN_ENDS)
  }
  return escaped
}
