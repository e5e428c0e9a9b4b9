// The row readers, for spanlex/records, which lies outside the runtime.

export type { Stretches } from '../core/reading.js'
export { type Cells, RowReader, type RowTable, type RowText, type Syntax } from '../core/rows.js'
