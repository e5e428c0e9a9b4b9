// Splits text into lines. Their ends are listed first, with hardly a branch, since no processor can foresee their lengths.

import { CELLS, COLUMN_ENDS, CR, LENGTH, LF, MOST_ROWS, NEXT } from '../../src/table/rows'
import { get } from '../words'
import { addRow, canGoOn, clearTable, endBits, isSettled, passRow, splat } from './table'

/** Lists some of the CRs and LFs from NEXT on at COLUMN_ENDS, and returns the size of the list. */
function listEnds(): i32 {
  const feeds = splat(LF)
  const returns = splat(CR)
  let size = 0
  for (let block = get(NEXT), last = get(LENGTH); block <= last && size < 4 * MOST_ROWS; block += 64) {
    const high = <u64>inline.always(endBits(block + 32, feeds, returns))
    let bits = <u64>(<u32>inline.always(endBits(block, feeds, returns))) | (high << 32)
    let at = size
    size += 4 * <i32>popcnt(bits)
    do {
      store<i32>(at, block + <i32>ctz(bits), COLUMN_ENDS)
      bits &= bits - 1
      store<i32>(at, block + <i32>ctz(bits), COLUMN_ENDS + 4)
      bits &= bits - 1
      at += 8
    } while (bits)
  }
  return size
}

/** Each line that is not empty is a row of one cell. */
export function readLineRows(): void {
  clearTable()
  for (let cell = 0, at = 0, size = 0; inline.always(canGoOn(cell)); at += 4) {
    if (at === size) {
      size = listEnds()
      at = 0
    }
    const start = get(NEXT)
    const end = load<i32>(at, COLUMN_ENDS)
    // The LF of a CRLF.
    if (end < start) continue
    if (!inline.always(isSettled(end))) return
    if (end > start) {
      store<i32>(cell, start, CELLS)
      store<i32>(cell, end, CELLS + 4)
      inline.always(addRow(cell, 1))
      cell += 8
    }
    inline.always(passRow(end, 0))
  }
}
