// A column of a batch of rows. Unlike one of tokens, it refuses a text that is no number.

import { readDecimal } from '../runtime/text/decimal.js'
import { Source } from '../runtime/text/source.js'
import type { Loan } from '../runtime/tokens/arrays.js'
import type { Cells } from '../runtime/tokens/cells.js'
import { POINT, SpanColumn } from '../runtime/tokens/column.js'
import type { Batch } from './batch.js'
import { placeName, RecordError, shown } from './errors.js'

const COMMA = 44
/** The longest number that the core reads. */
const SHORT_DECIMAL = 16
/** Making a string of one cell takes as long as copying this many. */
const ESCAPE_COST = 32

/** How the cells of a scan are read as numbers. */
export class Numbers {
  readonly missing: ReadonlySet<string>
  /** The values of those that look like numbers, such as -999. */
  readonly codes: readonly number[]

  /** `decimal` is undefined in a format that has no such option. */
  constructor(
    readonly decimal: string | undefined,
    missing: readonly string[] = [],
  ) {
    this.missing = new Set(missing)
    this.codes = missing.map((text) => this.value(text)).filter((value) => !Number.isNaN(value))
  }

  /** With a decimal comma, a point may mark thousands, so a text that has one is no number. */
  value(text: string, decimal = this.decimal): number {
    return decimal !== ',' ? Number(text) : text.includes('.') ? Number.NaN : Number(text.replace(',', '.'))
  }

  isMissing(text: string): boolean {
    const trimmed = text.trim()
    return !trimmed || this.missing.has(trimmed) || this.missing.has(text)
  }

  /** For a text that is no number. */
  advice(text: string): string {
    const other = this.decimal === ',' ? '.' : ','
    if (this.decimal && !Number.isNaN(this.value(text, other))) {
      const doubt = /^\s*[+-]?[1-9]\d{0,2}[.,]\d{3}\s*$/.test(text) ? ', and does not mark thousands' : ''
      return `If "${other}" is its decimal mark${doubt}, pass decimal: '${other}'.`
    }
    return 'Read it with text(i), or if it stands for no value, list it in the option `missing`.'
  }
}

export class RowColumn extends SpanColumn {
  private readonly hasManyEscapes: boolean
  private unescaped?: SpanColumn = undefined
  private decimals?: Float64Array = undefined

  constructor(
    private readonly batch: Batch,
    private readonly index: number,
    { starts, ends, escaped = 0 }: Cells,
    loan: Loan,
  ) {
    const { text, base, numbers } = batch.page
    super(text.source, starts, ends, base, loan)
    this.point = numbers.decimal === ',' ? COMMA : POINT
    this.hasManyEscapes = escaped * ESCAPE_COST > starts.length
  }

  /** For an Interner, which would make a string of each text that has escapes. */
  override get whole(): SpanColumn {
    const { source, loan } = this
    if (!this.hasManyEscapes || source.latin1 || typeof source.units === 'string') return this
    if (this.unescaped) return this.unescaped
    loan.check()
    const { reader, format, text } = this.batch.page
    const cells = reader.unescape(format.syntax, text, this, loan)
    this.unescaped = cells ? new SpanColumn(new Source(cells.bytes, false, 0), cells.starts, cells.ends, 0, loan) : this
    return this.unescaped
  }

  protected override rewrite(from: number, to: number, index: number): string {
    return this.batch.page.format.unescape?.(this.source.slice(from, to)) ?? super.rewrite(from, to, index)
  }

  protected override readPlain(): Float64Array {
    const values = super.readPlain()
    for (const code of this.batch.page.numbers.codes) {
      for (let at = values.indexOf(code); at >= 0; at = values.indexOf(code, at + 1)) values[at] = Number.NaN
    }
    return values
  }

  protected override readNumber(index: number): number {
    const from = this.starts[index]
    const to = this.ends[index]
    if (from < 0 || from === to) return Number.NaN
    const { page } = this.batch
    const { numbers, format } = page
    if (to - from > SHORT_DECIMAL) this.decimals ??= page.reader.decimals(page.text, this, this.point, this.loan)
    let quick = this.decimals ? this.decimals[index] : Number.NaN
    if (Number.isNaN(quick) && to > 0 && this.point === POINT) quick = readDecimal(this.source.units, from, to)
    if (!Number.isNaN(quick) && !(numbers.codes.length && numbers.codes.includes(quick))) return quick
    const text = this.text(index) as string
    if (numbers.isMissing(text)) return Number.NaN
    const value = numbers.value(text)
    if (!Number.isNaN(value)) return value
    const place = this.batch.placeOf(index)
    const column = format.nameOf(this.index)
    const reason = `has "${shown(text)}" in column ${JSON.stringify(column)}, which is not a number. ${numbers.advice(text)}`
    throw new RecordError(`${placeName(place)} ${reason}`, { code: 'number', ...place, text, column })
  }
}
