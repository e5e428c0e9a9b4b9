// Splits CSV into cells. SIMD marks the separators, quotes and line ends of 64 bytes at a time, and a loop visits the marks.
//
// A quote is special only at the start of a cell. If text follows the quote that would close the cell, as in `"Al" Smith`,
// the cell is taken as it is written. But if those quotes hold a separator or a line end, the first was most likely never
// closed, and has taken in other cells. The row is then bad, and ends with the line that this quote is on.

import { CELLS, CR, LENGTH, LF, NEXT, OPEN_QUOTE, QUOTE, TEXT, TOO_MANY_CELLS } from '../../src/table/rows'
import { get } from '../words'
import {
  addRow,
  canGoOn,
  cellBytes,
  clearTable,
  findLineEnd,
  isLineEnd,
  isSettled,
  passBadRow,
  passRow,
  splat,
  unitAt,
} from './table'

function marksOf(units: v128, separators: v128, quotes: v128, feeds: v128, returns: v128): u64 {
  const ends = v128.or(i8x16.eq(units, feeds), i8x16.eq(units, returns))
  return <u32>i8x16.bitmask(v128.or(ends, v128.or(i8x16.eq(units, separators), i8x16.eq(units, quotes))))
}

/** The cell that starts with the quote at `opener` has been read up to `reached`. */
function refuseQuote(opener: i32, reached: i32, inner: i32): void {
  if (isSettled(findLineEnd(reached))) passBadRow(findLineEnd(opener), inner, OPEN_QUOTE, opener)
}

/** A row may have `width` cells, and then empty ones. */
export function readCsvRows(separator: i32, width: i32): void {
  clearTable()
  const separators = splat(separator)
  const quotes = splat(QUOTE)
  const feeds = splat(LF)
  const returns = splat(CR)
  // The marks that have not been visited, of the 64 units from `block` on.
  let block = get(NEXT) - 64
  let marks: u64 = 0
  while (inline.always(canGoOn())) {
    const first = get(NEXT)
    const limit = cellBytes() + 8 * width
    let cell = cellBytes()
    let start = first
    let at = first
    // The cells up to the last that is not empty, if that is too many.
    let tooMany = 0
    // The line ends in the row's earlier cells, and in this one.
    let inner = 0
    let quotedLines = 0
    // In a quoted cell: whether it has had a separator or a line end, and -1 once it has had a doubled quote.
    let isQuoted = false
    let hasMarks = false
    let escapes = 0
    // A mark before this has been dealt with, along with the one before it.
    let skipTo = first
    while (true) {
      while (!marks) {
        block += 64
        marks =
          inline.always(marksOf(v128.load(block, TEXT), separators, quotes, feeds, returns)) |
          (inline.always(marksOf(v128.load(block, TEXT + 16), separators, quotes, feeds, returns)) << 16) |
          (inline.always(marksOf(v128.load(block, TEXT + 32), separators, quotes, feeds, returns)) << 32) |
          (inline.always(marksOf(v128.load(block, TEXT + 48), separators, quotes, feeds, returns)) << 48)
      }
      at = block + <i32>ctz(marks)
      marks &= marks - 1
      if (at < skipTo) continue
      let unit = unitAt(at)
      let end = at
      if (isQuoted) {
        if (unit !== QUOTE) {
          if (at === get(LENGTH)) {
            refuseQuote(start, at, inner)
            return
          }
          quotedLines += i32(unit === CR || (unit === LF && unitAt(at - 1) !== CR))
          hasMarks = true
          continue
        }
        unit = unitAt(at + 1)
        skipTo = at + 2
        if (unit === QUOTE) {
          escapes = -1
          continue
        }
        isQuoted = false
        if (unit !== separator && !isLineEnd(unit)) {
          if (hasMarks) {
            refuseQuote(start, at, inner)
            return
          }
          continue
        }
        inner += quotedLines
        start++
        end = at++ ^ escapes
      } else if (unit === QUOTE) {
        isQuoted = at === start
        hasMarks = false
        escapes = quotedLines = 0
        continue
      }
      if (cell < limit) {
        store<i32>(cell, start, CELLS)
        store<i32>(cell, end, CELLS + 4)
      } else if (end !== start) tooMany = width + 1 + <i32>(<u32>(cell - limit) >> 3)
      cell += 8
      start = at + 1
      if (unit !== separator) break
    }
    if (!inline.always(isSettled(at))) return
    if (tooMany) {
      passBadRow(at, inner, TOO_MANY_CELLS, tooMany)
      return
    }
    // A row of separators alone has one unit fewer than it has cells.
    if (at - first >= <i32>(<u32>(cell - cellBytes()) >> 3)) inline.always(addRow(min(cell, limit)))
    inline.always(passRow(at, inner))
  }
}
