// The row readers. Each takes the rows from NEXT on, up to a bad one or to one that the text does not hold whole, and lists
// their cells. src/table/rows.ts maps the memory.

import { CELLS, COLUMN_ENDS, COLUMN_STARTS, ROW_CELLS, ROW_COUNT } from '../../src/table/rows'
import { get } from '../words'

export { readDecimalsInRows, unescapeInRows } from './cells'
export { pickFromCsvRows, readCsvRows } from './csv'
export { readJsonRows } from './json'
export { readLineRows } from './lines'

/** Lists one cell of each row, where all rows have that many. Returns how many have escapes. */
export function pickFromRows(column: i32): i32 {
  let escaped = 0
  for (let row = 0, last = get(ROW_COUNT) << 2; row < last; row += 4) {
    const cell = load<i32>(row, ROW_CELLS) + 8 * column
    const start = load<i32>(cell, CELLS)
    const end = load<i32>(cell, CELLS + 4)
    store<i32>(row, start, COLUMN_STARTS)
    store<i32>(row, end, COLUMN_ENDS)
    escaped += (end & ~start) >>> 31
  }
  return escaped
}
