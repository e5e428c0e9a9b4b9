// One pass over the rows of a file or of a part: decode, have the reader list the rows, and hand them out in order.
//
// The text is taken a window at a time. A row that is not whole yet is read again from its start when more has come.

import { restartAt } from '../file/cuts.js'
import { type Decoder, decoderFor } from '../file/decoder.js'
import { type BadBytes, firstMalformed } from '../file/malformed.js'
import type { Malformed } from '../file/types.js'
import { cut, textStart, type Units } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import { Loan } from '../runtime/tokens/arrays.js'
import type { RowReader, RowTable, RowText } from '../runtime/tokens/cells.js'
import { MOST_SPANNED } from '../table/memory.js'
import { CR, LF, ROW_TOO_LONG, TEXT_ENDS } from '../table/rows.js'
import { Batch, type Page } from './batch.js'
import type { Numbers } from './column.js'
import { type RecordError, type RowPlace, rowTooLong } from './errors.js'
import type { Format, FormatReader } from './format.js'
import { Pending } from './pending.js'

/** With its margins, this is as much text as the core takes at once to read a column. */
const WINDOW = MOST_SPANNED - 1024

export interface Plan {
  readonly reader: RowReader
  /** With a function, the pass starts at the top of the file. */
  readonly format: Format | FormatReader
  readonly numbers: Numbers
  readonly longestRow: number
  /** The rows that start from `from` on and before `to` are read. */
  readonly from: RowPlace
  readonly to: number
  onMalformed?(malformed: Malformed): void
}

/** A batch, or what makes the error for a bad row. */
export type Step = Batch | (() => RecordError)

function hasLineEnd(units: Units): boolean {
  return typeof units === 'string' ? /[\r\n]/.test(units) : units.includes(LF) || units.includes(CR)
}

export class RowPass {
  format: Format | undefined
  /** Where the next row may start. */
  place: RowPlace
  private readonly pending: Pending
  private readonly decoder: Decoder
  private hasMalformed = false
  /** A long row is tried again at its first line end, and whenever it has doubled, which keeps the time linear. */
  private due = 0
  private awaitsLineEnd = true

  constructor(
    private readonly plan: Plan,
    readonly encoding: string,
  ) {
    const { format, from } = plan
    this.format = typeof format === 'function' ? undefined : format
    this.place = from
    this.pending = new Pending(from.offset)
    this.decoder = decoderFor(encoding, restartAt(from.offset, encoding))
  }

  get isOver(): boolean {
    return this.format !== undefined && this.place.offset >= this.plan.to
  }

  /** Each batch lasts until the next step is asked for. */
  *write(bytes: Uint8Array, isLast: boolean): Generator<Step, void> {
    const { pending } = this
    const units = this.decoder.write(bytes, isLast)
    let at = 0
    do {
      const from = at
      at = Math.min(at + Math.max(WINDOW - pending.units.length, WINDOW / 2), units.length)
      pending.add(units, from, at)
      const isEnd = isLast && at === units.length
      if (isEnd || pending.units.length >= this.due || this.meetsLineEnd(cut(units, from, at)))
        yield* this.window(isEnd)
    } while (at < units.length && !this.isOver)
    pending.leaveChunk()
  }

  private meetsLineEnd(more: Units): boolean {
    const meets = this.awaitsLineEnd && hasLineEnd(more)
    if (meets) this.awaitsLineEnd = false
    return meets
  }

  private *window(isLast: boolean): Generator<Step, void> {
    const { pending, encoding } = this
    const { longestRow } = this.plan
    const latin1 = encoding === 'latin1'
    if (!pending.base) this.passMark(latin1)
    const text = { source: new Source(pending.units, latin1, 0), isLast, longestRow }
    this.format ??= this.readTop(text)
    if (this.format) yield* this.pages(this.format, text)
    const used = this.place.offset - pending.base
    pending.drop(used)
    const { length } = pending.units
    this.awaitsLineEnd ||= used > 0
    this.due = length < WINDOW ? 0 : Math.min(2 * length, length > longestRow ? Infinity : longestRow + 1)
  }

  private passMark(latin1: boolean): void {
    const { pending } = this
    pending.drop(Math.max(0, textStart(pending.units, latin1, false)))
    this.place = { offset: pending.base, line: this.place.line }
  }

  private readTop(text: RowText): Format | undefined {
    const format = (this.plan.format as FormatReader)({ ...text, reader: this.plan.reader })
    if (format?.body) this.advance(text.source, format.body.offset, format.body.line - 1)
    return format
  }

  private *pages(format: Format, text: RowText): Generator<Step, void> {
    const { reader, numbers, to } = this.plan
    const { source } = text
    const { base } = this.pending
    for (let hasMore = true; hasMore; ) {
      const { offset, line } = this.place
      const loan = new Loan(true)
      try {
        const table = reader.read(format.syntax, text, offset - base, to - base, loan)
        this.advance(source, table.next, table.lineCount)
        yield* steps({ format, numbers, reader, text, base, line, table, sheet: format.sheet(table, source, loan) })
        hasMore = table.outcome !== TEXT_ENDS
      } finally {
        loan.end()
      }
    }
  }

  /** Moves on to an offset of the source, and reports the first malformed bytes if they are on the way. */
  private advance(source: Source, to: number, lineCount: number): void {
    const { encoding, place } = this
    const { base } = this.pending
    const from = place.offset - base
    this.place = { offset: base + to, line: place.line + lineCount }
    if (this.hasMalformed) return
    const units = source.read(from, to)
    const found: BadBytes | undefined =
      encoding === 'utf-8' ? firstMalformed(units as Uint8Array, place.offset) : this.decoder.malformed
    if (!found || found.offset >= base + to) return
    this.hasMalformed = true
    const { line, col } = new Source(units, false, 0).position(found.offset - place.offset)
    this.plan.onMalformed?.({ line: place.line + line - 1, col, ...found, encoding })
  }
}

function* lend(page: Page, from: number, to: number): Generator<Batch, void> {
  if (from === to) return
  const batch = new Batch(page, from, to)
  try {
    yield batch
  } finally {
    batch.loan.end()
  }
}

function* steps(page: Page): Generator<Step, void> {
  const { format, base, line, table, sheet } = page
  const { source, longestRow } = page.text
  let from = 0
  const { rows = [], starts = [], ends = [] } = sheet.refused ?? {}
  for (const row of rows) {
    yield* lend(page, from, row)
    const [start, end] = [starts[row], ends[row]]
    yield () =>
      format.explain({ line: line + table.lines[row], offset: base + start }, source.slice(start, end), table, () => '')
    from = row + 1
  }
  yield* lend(page, from, table.lines.length)
  if (table.outcome < ROW_TOO_LONG) return
  const place = { line: line + table.badLine, offset: base + table.badStart }
  if (table.outcome === ROW_TOO_LONG) throw rowTooLong(place, longestRow, format.syntax.kind === 'csv')
  yield () => format.explain(place, badText(source, table), table, () => source.slice(table.badStart, table.badDetail))
}

function badText(source: Source, { badStart, next }: RowTable): string {
  const text = source.slice(badStart, next)
  return text.slice(0, text.endsWith('\r\n') ? -2 : /[\r\n]/.test(text.slice(-1)) ? -1 : undefined)
}
