// Where a result is put together: a string, or bytes.

import { allocate } from '../runtime/text/allocate.js'
import type { Units } from '../runtime/text/encoding.js'

export interface Output {
  /** Adds a stretch of the input as it is. */
  copy(units: Units, from: number, to: number): void
  add(text: string): void
  /** As `add`, for a text that comes again and again. */
  addKnown(text: string): void
}

export class TextOutput implements Output {
  text = ''

  copy(units: Units, from: number, to: number): void {
    this.text += (units as string).slice(from, to)
  }

  add(text: string): void {
    this.text += text
  }

  addKnown(text: string): void {
    this.text += text
  }
}

/** Below this length a loop beats making a view to copy from. */
const SHORT = 48

export class ByteOutput implements Output {
  length = 0
  private bytes: Uint8Array = new Uint8Array()
  private readonly known = new Map<string, Uint8Array>()
  private readonly encoder = new TextEncoder()

  /** `expected` is the length that a result will likely have. Text is written as UTF-8, or else as Latin-1. */
  constructor(
    private readonly latin1: boolean,
    private expected: number,
  ) {}

  copy(units: Units, from: number, to: number): void {
    if (typeof units === 'string') this.add(units.slice(from, to))
    else this.copyBytes(units, from, to)
  }

  private copyBytes(units: Uint8Array, from: number, to: number): void {
    const bytes = this.room(to - from)
    let at = this.length
    if (to - from < SHORT) for (let index = from; index < to; index++) bytes[at++] = units[index]
    else bytes.set(units.subarray(from, to), at)
    this.length += to - from
  }

  add(text: string): void {
    const bytes = this.room(3 * text.length)
    let index = 0
    for (const most = this.latin1 ? 0xff : 0x7f; index < text.length && (index < SHORT || this.latin1); index++) {
      const unit = text.charCodeAt(index)
      if (unit > most) break
      bytes[this.length++] = unit
    }
    if (index === text.length) return
    if (this.latin1) throw new RangeError(`The replacement ${JSON.stringify(text)} cannot be written in Latin-1`)
    this.length += this.encoder.encodeInto(text.slice(index), bytes.subarray(this.length)).written
  }

  addKnown(text: string): void {
    const { length } = this
    const known = this.known.get(text)
    if (known) this.copyBytes(known, 0, known.length)
    else {
      this.add(text)
      this.known.set(text, this.bytes.slice(length, this.length))
    }
  }

  /** All that has been added since the last call, in a buffer of its own. */
  take(): Uint8Array<ArrayBuffer> {
    const { bytes, length } = this
    this.bytes = new Uint8Array()
    this.expected = length
    this.length = 0
    // The rest of the buffer has not been cleared.
    return bytes.fill(0, length).subarray(0, length) as Uint8Array<ArrayBuffer>
  }

  private room(more: number): Uint8Array {
    const needed = this.length + more
    if (needed <= this.bytes.length) return this.bytes
    const bytes = new Uint8Array(allocate(Math.ceil(Math.max(1.0625 * this.expected, needed + this.length))))
    bytes.set(this.bytes.subarray(0, this.length))
    this.bytes = bytes
    return bytes
  }
}
