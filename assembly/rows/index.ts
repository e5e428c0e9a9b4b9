// The row readers. Each takes the rows from NEXT on, up to a bad one or to one that the text does not hold whole, and lists
// their cells. src/table/rows.ts maps the memory.

import { CELLS, COLUMN_ENDS, COLUMN_STARTS, NEXT, ROW_CELLS, ROW_COUNT } from '../../src/table/rows'
import { get } from '../words'
import { addRow, canGoOn, clearTable, findLineEnd, isSettled, passRow } from './table'

export { pickFromCsvRows, readCsvRows } from './csv'
export { readJsonRows } from './json'

/** Each line that is not empty is a row of one cell. */
export function readLineRows(): void {
  clearTable()
  for (let cell = 0; inline.always(canGoOn(cell)); cell += 8) {
    const start = get(NEXT)
    const end = inline.always(findLineEnd(start))
    if (!inline.always(isSettled(end))) return
    store<i32>(cell, start, CELLS)
    store<i32>(cell, end, CELLS + 4)
    if (end > start) inline.always(addRow(cell, 1))
    inline.always(passRow(end, 0))
  }
}

/** Lists one cell of each row, where all rows have that many. */
export function pickFromRows(column: i32): void {
  for (let row = 0, end = get(ROW_COUNT) << 2; row < end; row += 4) {
    const cell = load<i32>(row, ROW_CELLS) + 8 * column
    store<i32>(row, load<i32>(cell, CELLS), COLUMN_STARTS)
    store<i32>(row, load<i32>(cell, CELLS + 4), COLUMN_ENDS)
  }
}
