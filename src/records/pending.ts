// The text that has come and has not been made into rows. It is a view of the chunk that was read, and is copied only
// while a row runs from one chunk into the next.

import { cut, type Units } from '../runtime/text/encoding.js'

export class Pending {
  units: Units = ''
  private buffer: Uint8Array = new Uint8Array()

  /** `base` is the offset of the text in the file. */
  constructor(public base: number) {}

  /** Takes the pieces of a chunk in order. */
  add(chunk: Units, from: number, to: number): void {
    const { units } = this
    if (units.length <= from) this.units = cut(chunk, from - units.length, to)
    else if (typeof chunk === 'string') this.units = units + chunk.slice(from, to)
    else this.own(to - from).set(chunk.subarray(from, to), units.length)
  }

  drop(count: number): void {
    this.base += count
    this.units = cut(this.units, count, this.units.length)
  }

  /** Must come before the chunk is overwritten. */
  leaveChunk(): void {
    if (typeof this.units !== 'string') this.own(0)
  }

  /** Moves the bytes to the start of the buffer, and lengthens them by `more`. */
  private own(more: number): Uint8Array {
    const bytes = this.units as Uint8Array
    const length = bytes.length + more
    if (length > this.buffer.length) this.buffer = new Uint8Array(length + bytes.length + 1024)
    if (bytes.buffer !== this.buffer.buffer || bytes.byteOffset) this.buffer.set(bytes)
    this.units = this.buffer.subarray(0, length)
    return this.units
  }
}
