// The instance of the row readers, assembly/rows. Scans share it, so its memory is scratch. The cells of the last
// table stay there, and if another scan has come between, the table is read again.

import { LATIN1, UTF8, UTF16 } from '../../table/protocol.js'
import {
  BACKSLASH,
  BAD_DETAIL,
  BAD_LINE,
  BAD_START,
  COLUMN_ENDS,
  COLUMN_STARTS,
  COLUMN_VALUES,
  ENCODING,
  IS_LAST,
  LENGTH,
  LF,
  LINE_COUNT,
  LONGEST_ROW,
  NEXT,
  OUTCOME,
  PADDING,
  PATHS,
  QUOTE,
  ROW_COUNT,
  ROW_LINES,
  ROW_WIDTHS,
  SPARE,
  STOP_AT,
  TEXT,
} from '../../table/rows.js'
import type { Source } from '../text/source.js'
import { givenCore, startCore } from './core.js'
import { ROWS } from './core-bytes.js'
import { fromText } from './inline.js'
import type { Stretches } from './reading.js'

interface Exports {
  memory: WebAssembly.Memory
  readLineRows(): void
  readCsvRows(separator: number, isSpaced: boolean, width: number): void
  readJsonRows(): void
  pickFromRows(column: number): number
  pickFromCsvRows(column: number, isSpaced: boolean): number
  unescapeInRows(count: number, mark: number): number
  readDecimalsInRows(count: number, point: number): void
}

/** What a row is. A `separator` is one character, and perhaps a space. `paths` is the content of PATHS. */
export type Syntax =
  | { readonly kind: 'lines' }
  | { readonly kind: 'csv'; readonly separator: string; readonly width: number }
  | { readonly kind: 'json'; readonly paths: Uint8Array }

export interface RowText {
  readonly source: Source
  /** Whether the file ends with it. */
  readonly isLast: boolean
  readonly longestRow: number
}

export interface Cells extends Stretches {
  /** How many have escapes. */
  readonly escaped?: number
}

/** The registers and the lists that a reader has left: see src/table/rows.ts. */
export interface RowTable {
  readonly lines: Int32Array
  readonly widths: Int32Array
  /** One cell of each row. The text must not have changed. */
  column(index: number): Cells
  readonly next: number
  readonly lineCount: number
  readonly outcome: number
  readonly badStart: number
  readonly badLine: number
  readonly badDetail: number
}

interface ArrayLender {
  take<A>(
    Type: { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer, offset: number, length: number): A },
    length: number,
  ): A
}

let shared: RowReader | undefined

export class RowReader {
  #bytes: Uint8Array = new Uint8Array()
  #words: Int32Array = new Int32Array()
  #text?: RowText
  #table?: RowTable
  #paths?: Uint8Array

  private constructor(private readonly call: Exports) {}

  /** Starts the core too, which reads the columns, and can say why WebAssembly does not run here. */
  static async start(): Promise<RowReader> {
    await startCore()
    if (shared) return shared
    const instance = await WebAssembly.instantiate(givenCore() ?? (await WebAssembly.compile(fromText(ROWS))))
    shared ??= new RowReader(instance.exports as unknown as Exports)
    return shared
  }

  /** Reads the rows that start from `from` on and before `to`. */
  read(syntax: Syntax, text: RowText, from: number, to: number, loan: ArrayLender): RowTable {
    this.#run(syntax, text, from, to)
    const words = this.#words
    const count = words[ROW_COUNT]
    const column = (index: number): Cells => {
      if (this.#table !== table) this.#run(syntax, text, from, to)
      this.#table = table
      const { call } = this
      const escaped =
        syntax.kind === 'csv' ? call.pickFromCsvRows(index, syntax.separator.length > 1) : call.pickFromRows(index)
      return { starts: this.#list(COLUMN_STARTS, count, loan), ends: this.#list(COLUMN_ENDS, count, loan), escaped }
    }
    const table: RowTable = {
      lines: this.#list(ROW_LINES, count, loan),
      widths: this.#list(ROW_WIDTHS, count, loan),
      column,
      next: words[NEXT],
      lineCount: words[LINE_COUNT],
      outcome: words[OUTCOME],
      badStart: words[BAD_START],
      badLine: words[BAD_LINE],
      badDetail: words[BAD_DETAIL],
    }
    this.#table = table
    return table
  }

  /** The texts of some cells of UTF-8, in bytes of their own. Undefined if one has half a character. */
  unescape(
    syntax: Syntax,
    text: RowText,
    cells: Stretches,
    loan: ArrayLender,
  ): (Stretches & { bytes: Uint8Array }) | undefined {
    const count = this.#placeCells(text, cells)
    const length = this.call.unescapeInRows(count, syntax.kind === 'csv' ? QUOTE : BACKSLASH)
    if (length < 0) return undefined
    const first = TEXT + this.#words[SPARE]
    const bytes = loan.take(Uint8Array, length)
    bytes.set(this.#bytes.subarray(first, first + length))
    return { bytes, starts: this.#list(COLUMN_STARTS, count, loan), ends: this.#list(COLUMN_ENDS, count, loan) }
  }

  /** The values of the cells that are plain decimals of up to 18 digits, and NaN for others. */
  decimals(text: RowText, cells: Stretches, point: number, loan: ArrayLender): Float64Array {
    const count = this.#placeCells(text, cells)
    this.call.readDecimalsInRows(count, point)
    const values = loan.take(Float64Array, count)
    values.set(new Float64Array(this.#bytes.buffer, COLUMN_VALUES, count))
    return values
  }

  /** Lets go of a scan's text. */
  forget(): void {
    this.#text = this.#table = undefined
  }

  #list(address: number, count: number, loan: ArrayLender): Int32Array {
    const list = loan.take(Int32Array, count)
    list.set(this.#words.subarray(address >> 2, (address >> 2) + count))
    return list
  }

  #placeCells(text: RowText, { starts, ends }: Stretches): number {
    this.#place(text)
    this.#words.set(starts, COLUMN_STARTS >> 2)
    this.#words.set(ends, COLUMN_ENDS >> 2)
    return starts.length
  }

  #run(syntax: Syntax, text: RowText, from: number, to: number): void {
    this.#place(text)
    const { call } = this
    const words = this.#words
    words[NEXT] = from
    words[STOP_AT] = Math.min(Math.max(to, 0), words[LENGTH])
    if (syntax.kind === 'lines') call.readLineRows()
    else if (syntax.kind === 'csv') {
      call.readCsvRows(syntax.separator.charCodeAt(0), syntax.separator.length > 1, syntax.width)
    } else {
      if (syntax.paths !== this.#paths) this.#bytes.set(syntax.paths, PATHS)
      this.#paths = syntax.paths
      call.readJsonRows()
    }
  }

  #place(text: RowText): void {
    if (text === this.#text) return
    const { units, latin1, length } = text.source
    const isString = typeof units === 'string'
    const spare = (isString ? 3 : 1) * length + PADDING
    this.#reserve(TEXT + spare + length + PADDING)
    const bytes = this.#bytes
    const words = this.#words
    if (isString) {
      const halves = new Uint16Array(bytes.buffer, TEXT + (length & -2) + PADDING, length)
      for (let at = 0; at < length; at++) {
        halves[at] = units.charCodeAt(at)
        bytes[TEXT + at] = Math.min(halves[at], 0xff)
      }
    } else bytes.set(units, TEXT)
    bytes.fill(0, TEXT + length, TEXT + length + PADDING - 1)[TEXT + length] = LF
    words[LENGTH] = length
    words[IS_LAST] = Number(text.isLast)
    words[ENCODING] = isString ? UTF16 : latin1 ? LATIN1 : UTF8
    words[LONGEST_ROW] = text.longestRow
    words[SPARE] = spare
    this.#text = text
    this.#table = undefined
  }

  #reserve(size: number): void {
    if (size <= this.#bytes.length) return
    const { memory } = this.call
    const lack = size - memory.buffer.byteLength
    if (lack > 0) {
      memory.grow(Math.ceil(lack / 0x10000))
      // A memory cannot shrink, so this one is left to the scans that have it.
      if (shared === this) shared = undefined
    }
    this.#bytes = new Uint8Array(memory.buffer)
    this.#words = new Int32Array(memory.buffer)
  }
}
