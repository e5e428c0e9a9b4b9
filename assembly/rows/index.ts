// The row readers. Each takes the rows from NEXT on, up to a bad one or to one that the text does not hold whole, and lists
// their cells. src/table/rows.ts maps the memory.

import { CELLS, NEXT } from '../../src/table/rows'
import { get } from '../words'
import { addRow, canGoOn, cellBytes, clearTable, findLineEnd, isSettled, passRow } from './table'

export { readCsvRows } from './csv'
export { readJsonRows } from './json'

/** Each line that is not empty is a row of one cell. */
export function readLineRows(): void {
  for (clearTable(); canGoOn(); ) {
    const start = get(NEXT)
    const end = inline.always(findLineEnd(start))
    if (!inline.always(isSettled(end))) return
    const cell = cellBytes()
    store<i32>(cell, start, CELLS)
    store<i32>(cell, end, CELLS + 4)
    if (end > start) inline.always(addRow(cell + 8))
    inline.always(passRow(end, 0))
  }
}
