// The row readers. Each takes the rows from NEXT on, up to a bad one or to one that the text does not hold whole, and lists
// their cells. src/table/rows.ts maps the memory.

import { CELLS, COLUMN_ENDS, COLUMN_STARTS, ROW_CELLS, ROW_COUNT } from '../../src/table/rows'
import { get } from '../words'

export { pickFromCsvRows, readCsvRows } from './csv'
export { readJsonRows } from './json'
export { readLineRows } from './lines'

/** Lists one cell of each row, where all rows have that many. */
export function pickFromRows(column: i32): void {
  for (let row = 0, end = get(ROW_COUNT) << 2; row < end; row += 4) {
    const cell = load<i32>(row, ROW_CELLS) + 8 * column
    store<i32>(row, load<i32>(cell, CELLS), COLUMN_STARTS)
    store<i32>(row, load<i32>(cell, CELLS + 4), COLUMN_ENDS)
  }
}
