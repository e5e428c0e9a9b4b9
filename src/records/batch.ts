// The `Rows` that every reader gives.

import { refuseLines } from '../file/unplaced.js'
import { Loan } from '../runtime/tokens/arrays.js'
import type { Cells, RowReader, RowTable, RowText } from '../runtime/tokens/cells.js'
import { type Numbers, RowColumn } from './column.js'
import type { RowPlace } from './errors.js'
import type { Format, Sheet } from './format.js'
import type { Row, Rows } from './types.js'

/** The rows of one table. Bad ones among them cut it into batches. */
export interface Page {
  readonly format: Format
  readonly numbers: Numbers
  readonly reader: RowReader
  readonly text: RowText
  /** The offset of the text in the file, and the line that the table counts from. */
  readonly base: number
  readonly line: number
  readonly table: RowTable
  readonly sheet: Sheet
}

export class Batch implements Rows {
  readonly length: number
  readonly loan: Loan = new Loan(true)
  private readonly columns: RowColumn[] = []

  constructor(
    readonly page: Page,
    private readonly from: number,
    to: number,
  ) {
    this.length = to - from
  }

  /** For an error. The offset is on the row's first line. */
  placeOf(index: number): RowPlace {
    const { table, line, base } = this.page
    return { line: line + table.lines[this.from + index], offset: base + table.column(0).starts[this.from + index] }
  }

  line(index: number): number {
    if (index >>> 0 !== index || index >= this.length) throw new RangeError(`No row ${index} among ${this.length}`)
    this.loan.check()
    const { table, line } = this.page
    return Number.isNaN(line) ? refuseLines() : line + table.lines[this.from + index]
  }

  column(name: string | number): RowColumn {
    this.loan.check()
    const index = this.page.format.indexOf(name)
    this.columns[index] ??= new RowColumn(this, index, this.own(this.page.sheet.spans(index)), this.loan)
    return this.columns[index]
  }

  private own(spans: Cells): Cells {
    const { from, length } = this
    if (length === spans.starts.length) return spans
    return { starts: spans.starts.subarray(from, from + length), ends: spans.ends.subarray(from, from + length) }
  }

  *[Symbol.iterator](): Iterator<Row> {
    const { format, table } = this.page
    this.loan.check()
    const fields = format.keys(table).map(([key, column]) => ({ key, column: this.column(column) }))
    // Copies of this have one shape, and a key `__proto__` is theirs like any other.
    const blank: Row = Object.fromEntries(fields.slice(0, format.columns.length).map(({ key }) => [key, undefined]))
    for (let index = 0; index < this.length; index++) {
      const row = { ...blank }
      for (const { key, column } of fields) if (column.has(index)) row[key] = column.text(index)
      yield row
    }
  }

  toJSON(): Row[] {
    return [...this]
  }

  /** For Node's `console.log`. */
  [Symbol.for('nodejs.util.inspect.custom')](
    depth: number | null,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    const rows = this.loan.hasEnded ? '<past its callback>' : inspect([...this], { ...options, depth })
    return `Rows(${this.length}) ${rows}`
  }
}
