// Lines and columns on demand. Line starts are found only as far as they are asked for, and are not even kept
// until a caller first goes back.

import { type Units, unitAt } from './encoding.js'
import { countWhere } from './search.js'
import type { Anchor, Source } from './source.js'

function find(text: string, character: string, from: number): number {
  const found = text.indexOf(character, from)
  return found < 0 ? text.length + 2 : found
}

/** A typed array's `indexOf` takes one byte at a time. This passes over four unless one of them is from 10 to 15. */
function lineAfterBytes(bytes: Uint8Array, view: DataView, start: number): number {
  const length = view.byteLength
  for (let at = start; at < length; at++) {
    for (; at + 4 < length; at += 4) {
      const word = view.getInt32(at, true) ^ 0x0f0f0f0f
      const low = (word - 0x06060606) & ~word & 0x80808080
      if (low === 0) continue
      at += (31 - Math.clz32(low & -low)) >> 3
      break
    }
    if (bytes[at] === 10) return at + 1
    if (bytes[at] === 13) return at + 1 < length && bytes[at + 1] === 10 ? at + 2 : at + 1
  }
  return length + 1
}

/** Those that a line end closes, in a text that is not cut inside a CRLF. */
export function countLines(text: string): number {
  const lines = new Lines({ units: text } as Source, { offset: 0, line: 1, col: 1 })
  let count = 0
  for (let at = lines.lineAfter(0); at <= text.length; at = lines.lineAfter(at)) count++
  return count
}

/** 0 if the text has no line end. */
export function lastLineStart(units: Units): number {
  let at = units.length
  while (at && unitAt(units, at - 1) !== 10 && unitAt(units, at - 1) !== 13) at--
  return at
}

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
  to = 0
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

  /** Where the next line starts, or past the end of the text. The calls must go forward. */
  lineAfter(start: number): number {
    const { units } = this.source
    if (typeof units !== 'string') return lineAfterBytes(units, this.source.view, start)
    if (this.nextLineFeed < start) this.nextLineFeed = find(units, '\n', start)
    if (this.nextReturn < start) this.nextReturn = find(units, '\r', start)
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
    this.current = Math.max(countWhere(starts.length, (index) => starts[index] <= offset) - 1, 0)
    this.from = starts[this.current]
    this.to = starts[this.current + 1]
  }
}
