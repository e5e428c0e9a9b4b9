// Rows of cells, as spanlex/records reads them.

import type { RowTable } from '../core/rows.js'
import type { Loan } from './arrays.js'

export { RowReader, type RowTable, type RowText, type Syntax } from '../core/rows.js'

/** Offsets as a `SpanColumn` takes them. */
export interface CellSpans {
  readonly starts: Int32Array
  readonly ends: Int32Array
}

/** One cell of each row. */
export function cellsAt({ lines, firstCells, cells }: RowTable, column: number, loan: Loan): CellSpans {
  const { length } = lines
  const starts = loan.take(Int32Array, length)
  const ends = loan.take(Int32Array, length)
  for (let row = 0; row < length; row++) {
    const at = firstCells[row] + 2 * column
    const isThere = at < firstCells[row + 1]
    starts[row] = isThere ? cells[at] : -1
    ends[row] = isThere ? cells[at + 1] : -1
  }
  return { starts, ends }
}
