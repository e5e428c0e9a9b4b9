// Lines and columns on demand. Line starts are found only as far as they are asked for, and are not even kept
// until a caller first goes back.

import { lastAtMost } from './search.js'
import type { Anchor, Source } from './source.js'

export class Lines {
  /** The line of the offset that `seek` was last given. */
  line = 0
  /** From the anchor on. The last may be past the end of the text, and then there are no more. */
  private starts?: number[] = undefined
  private nextLineFeed = -1
  private nextReturn = -1

  // The current line: its number from the anchor's, its range, and the UTF-16 index of its column 0.
  private current = -1
  private from = 0
  private to = 0
  private zero = 0

  constructor(
    private readonly source: Source,
    private readonly anchor: Anchor,
  ) {
    this.from = this.to = anchor.offset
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

  private lineAfter(start: number): number {
    if (this.nextLineFeed < start) this.nextLineFeed = this.find(10, start)
    if (this.nextReturn < start) this.nextReturn = this.find(13, start)
    return (this.nextReturn + 1 < this.nextLineFeed ? this.nextReturn : this.nextLineFeed) + 1
  }

  private enter(offset: number): void {
    const { anchor } = this
    if (this.starts || offset < this.from) this.lookUp(offset)
    for (; this.to <= offset; this.current++) {
      this.from = this.to
      this.to = this.lineAfter(this.from)
    }
    this.line = anchor.line + this.current
    this.zero = this.source.index(this.from) - (this.current ? 1 : anchor.col)
  }

  private lookUp(offset: number): void {
    if (!this.starts) this.nextLineFeed = this.nextReturn = -1
    this.starts ??= [this.anchor.offset]
    const { starts } = this
    while (starts[starts.length - 1] <= offset) starts.push(this.lineAfter(starts[starts.length - 1]))
    this.current = lastAtMost(starts, offset)
    this.from = starts[this.current]
    this.to = starts[this.current + 1]
  }
}
