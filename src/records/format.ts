// What tells CSV, JSON Lines and plain lines apart. The rest they share.

import type { Source } from '../runtime/text/source.js'
import type { Loan } from '../runtime/tokens/arrays.js'
import type { Cells, RowReader, RowTable, RowText, Stretches, Syntax } from '../runtime/tokens/cells.js'
import type { RecordError, RowPlace } from './errors.js'

/** The columns of the rows of one table. */
export interface Sheet {
  /** `index` is from `indexOf`. */
  spans(index: number): Cells
  /** The rows that the reader took and that are bad all the same, in order, and the spans of all rows. */
  readonly refused?: Stretches & { readonly rows: readonly number[] }
}

export interface Format {
  readonly syntax: Syntax
  /** Where the rows start, in the text that the format was made from. */
  readonly body?: RowPlace
  /** For the result. */
  readonly columns: string[]
  /** The keys of the row objects of a table, each with the column that it is read from. */
  keys(table: RowTable): (readonly [key: string, column: string | number])[]
  /** Throws a RangeError if there is no such column. */
  indexOf(column: string | number): number
  /** For messages. */
  nameOf(index: number): string | number
  sheet(table: RowTable, source: Source, loan: Loan): Sheet
  /** The text of a cell that has escapes. */
  unescape?(written: string): string
  /** The error for a bad row. `before` is its text up to the offset in the table's `badDetail`, if that is one. */
  explain(place: RowPlace, text: string, table: RowTable, before: () => string): RecordError
}

/** How many rows are near the top. */
export const TOP_ROWS = 100

/** The top of a file, past a byte-order mark. */
export interface Top extends RowText {
  readonly reader: RowReader
}

/** Makes a format from the top of a file. Unless the file ends there, it may ask for more by returning undefined. */
export type FormatReader = (top: Top) => Format | undefined

export function checkTexts(name: string, list: readonly string[] | undefined): void {
  if (list === undefined || (Array.isArray(list) && list.every((item) => typeof item === 'string'))) return
  throw new TypeError(`${name} must be an array of strings`)
}

export function noColumn(column: string | number, names: readonly string[], advice = ''): RangeError {
  return new RangeError(`No column ${JSON.stringify(column)} among ${JSON.stringify(names)}${advice}`)
}

/** For a format whose columns are these and no others. `advice` is for one who asks for another. */
export function namedColumns(names: string[], advice: string): Pick<Format, 'columns' | 'keys' | 'indexOf' | 'nameOf'> {
  const indexes = new Map<string | number, number>(names.map((name, index) => [name, index]))
  const keys = names.map((name) => [name, name] as const)
  return {
    columns: names,
    keys: () => keys,
    indexOf(column) {
      const index = indexes.get(column)
      if (index === undefined) throw noColumn(column, names, `. ${advice}`)
      return index
    },
    nameOf: (index) => names[index],
  }
}
