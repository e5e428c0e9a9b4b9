// The text that has come and has not been made into rows. Bytes stay in one buffer, which is small enough for the cache
// unless a row is long.

import type { Units } from '../runtime/text/encoding.js'

export class Pending {
  units: Units = ''
  /** Its offset in the file. */
  base = 0
  private buffer: Uint8Array = new Uint8Array()

  add(more: Units): void {
    const { units } = this
    if (typeof more === 'string') {
      this.units = units + more
      return
    }
    const length = units.length + more.length
    if (length > this.buffer.length) {
      const buffer = new Uint8Array(length + units.length + 64)
      buffer.set(this.buffer.subarray(0, units.length))
      this.buffer = buffer
    }
    this.buffer.set(more, units.length)
    this.units = this.buffer.subarray(0, length)
  }

  drop(count: number): void {
    const { units } = this
    if (!count) return
    this.base += count
    this.units =
      typeof units === 'string'
        ? units.slice(count)
        : this.buffer.copyWithin(0, count, units.length).subarray(0, units.length - count)
  }
}
