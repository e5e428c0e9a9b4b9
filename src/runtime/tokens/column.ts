// A `Column` over two arrays of offsets in a source. Its numbers and tickets are read by the core, all at once.

import type { Column } from '../../contract/tokens.js'
import { extras } from '../core/extras.js'
import { type Kernel, numberKernel, readSpans } from '../core/reading.js'
import { characterLength, unitAt } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import type { Loan } from './arrays.js'

export const POINT = 46

function numberOf(text: string, blank: number): number {
  return text.trim() ? Number(text) : blank
}

/** `Number` of a span's text, or `blank`. Most texts need no string. */
export function numberAt(source: Source, from: number, to: number, blank: number): number {
  if (from === to) return blank
  const value = extras.readDecimal?.(source.units, from, to) ?? Number.NaN
  if (!Number.isNaN(value)) return value
  // Of printable ASCII, only a digit, a sign or a point starts a number, or else the I of Infinity.
  const first = unitAt(source.units, from)
  const isWord = first > 32 && first < 128 && (first < (to - from === 1 ? 48 : 43) || (first > 57 && first !== 73))
  return isWord ? value : numberOf(source.slice(from, to), blank)
}

/** A group can end between the halves of a character. In UTF-8 that place is two bytes in, and is shown as its end. */
export function afterHalf({ units, latin1 }: Source, offset: number): number {
  const isUtf8 = typeof units !== 'string' && !latin1
  return isUtf8 && units[offset - 2] >= 0xf0 && characterLength(units, offset - 2) === 4 ? offset + 2 : offset
}

export function sliceHalves(source: Source, from: number, to: number): string {
  const first = 2 * from - afterHalf(source, from)
  const last = afterHalf(source, to)
  const text = source.slice(first, last)
  return first < from || last > to ? text.slice(Number(first < from), last > to ? -1 : undefined) : text
}

export class SpanColumn implements Column {
  readonly length: number
  protected point: number = POINT
  private plain?: Float64Array = undefined
  private values?: Float64Array = undefined
  /** For Interners. */
  tickets?: Float64Array = undefined

  /**
   * A cell with no text has a negative start. One whose text is not its span has the complement of its end, and `rewrite` gives
   * the text. `base` is the offset of the source in its stream, and `blank` the number of a blank text.
   */
  constructor(
    readonly source: Source,
    readonly starts: Int32Array,
    readonly ends: Int32Array,
    private readonly base: number,
    readonly loan: Loan,
    private readonly blank: number = Number.NaN,
  ) {
    this.length = starts.length
  }

  /** A cell's start in the source. */
  from(index: number): number {
    if (index >>> 0 !== index || index >= this.length) throw new RangeError(`No cell ${index} among ${this.length}`)
    this.loan.check()
    return this.starts[index]
  }

  to(index: number): number {
    return this.ends[index]
  }

  has(index: number): boolean {
    return this.from(index) >= 0
  }

  start(index: number): number {
    return this.has(index) ? this.base + afterHalf(this.source, this.starts[index]) : -1
  }

  end(index: number): number {
    return this.has(index) ? this.base + afterHalf(this.source, Math.max(this.ends[index], ~this.ends[index])) : -1
  }

  text(index: number): string | undefined {
    const from = this.from(index)
    const to = this.ends[index]
    return from < 0 ? undefined : to < 0 ? this.rewrite(from, ~to, index) : this.source.slice(from, to)
  }

  /** Unless it is overridden, the text of a group that has half a character. */
  protected rewrite(from: number, to: number, _index: number): string {
    return sliceHalves(this.source, from, to)
  }

  number(index: number): number {
    this.from(index)
    this.plain ??= this.readPlain()
    const value = this.plain[index]
    return value >= -Infinity ? value : +this.readNumber(index)
  }

  numbers(): Float64Array {
    this.loan.check()
    if (this.values) return this.values
    this.plain ??= this.readPlain()
    const values = this.loan.take(Float64Array, this.length)
    values.set(this.plain)
    for (let index = 0; index < values.length; index++) {
      if (Number.isNaN(values[index])) values[index] = this.readNumber(index)
    }
    this.values = values
    return values
  }

  /** The cells that are plain decimals, with NaN for the others. */
  protected readPlain(): Float64Array {
    return this.read(numberKernel(this.point))
  }

  /** The number of a cell that is no plain decimal. */
  protected readNumber(index: number): number {
    const from = this.starts[index]
    const to = this.ends[index]
    if (from < 0) return Number.NaN
    return to < 0 ? numberOf(this.rewrite(from, ~to, index), this.blank) : numberAt(this.source, from, to, this.blank)
  }

  /** What an Interner reads in bulk: the same texts, perhaps from another source. */
  get whole(): SpanColumn {
    return this
  }

  read(kernel: Kernel): Float64Array {
    const values = this.loan.take(Float64Array, this.length)
    readSpans(this.source, this, values, kernel)
    return values
  }
}
