// Lines and columns on demand. Line starts are found only as far as they are asked for.

import type { Anchor, Source } from './source.js'

export class Lines {
  /** The line of the offset that `seek` was last given. */
  line = 0
  /** From the anchor on. The last may be past the end of the text, and then there are no more. */
  private readonly starts: number[]
  private nextLineFeed = -1
  private nextReturn = -1

  // The current line: its place in `starts`, its range, and the UTF-16 index of its column 0.
  private current = -1
  private from = 0
  private to = 0
  private zero = 0

  constructor(
    private readonly source: Source,
    private readonly anchor: Anchor,
  ) {
    this.starts = [anchor.offset]
  }

  /** Sets `line` and returns the column. */
  seek(offset: number): number {
    if (offset >= this.to || offset < this.from) this.enter(offset)
    return this.source.index(offset) - this.zero
  }

  private find(unit: number, from: number): number {
    const { units } = this.source
    const found = typeof units === 'string' ? units.indexOf(unit === 10 ? '\n' : '\r', from) : units.indexOf(unit, from)
    return found < 0 ? units.length + 2 : found
  }

  private enter(offset: number): void {
    const { starts, anchor } = this
    for (let last = starts[starts.length - 1]; last <= offset; starts.push(last)) {
      if (this.nextLineFeed < last) this.nextLineFeed = this.find(10, last)
      if (this.nextReturn < last) this.nextReturn = this.find(13, last)
      last = (this.nextReturn + 1 < this.nextLineFeed ? this.nextReturn : this.nextLineFeed) + 1
    }
    let low = this.current + 1
    if (!(starts[low] <= offset && offset < starts[low + 1])) {
      low = 0
      for (let high = starts.length - 1; high - low > 1; ) {
        const middle = (low + high) >> 1
        if (starts[middle] <= offset) low = middle
        else high = middle
      }
    }
    this.current = low
    this.line = anchor.line + low
    this.from = starts[low]
    this.to = starts[low + 1]
    this.zero = this.source.index(this.from) - (low ? 1 : anchor.col)
  }
}
