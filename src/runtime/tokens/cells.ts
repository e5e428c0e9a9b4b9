// What spanlex/records needs of the core, since it lies outside the runtime.

export { startBulk } from '../core/bulk.js'
export type { Stretches } from '../core/reading.js'
export { type Cells, RowReader, type RowTable, type RowText, type Syntax } from '../core/rows.js'
