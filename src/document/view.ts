import { type Anchor, Source, type Text } from '../runtime/text/source.js'
import { HISTORY } from '../table/memory.js'
import type { Pieces } from './pieces.js'

/** The units to keep on each side of what a scan reads: what it may look back at, and what an error's message quotes. */
export const CONTEXT = Math.max(HISTORY, 160)

/** The part of a document from `base` on, as a scan reads it. It notes how far the scan has read. */
export class View implements Text {
  readonly latin1 = false
  length: number
  isFinal = true
  /** A position before the tokens. It is set once they have been found. */
  anchor?: Anchor = undefined
  private furthest = 0

  constructor(
    private readonly pieces: Pieces,
    readonly base: number,
    readonly begin: number,
  ) {
    this.length = pieces.length - base
  }

  read(from: number, to: number): string {
    this.furthest = Math.max(this.furthest, to)
    return this.pieces.slice(this.base + from, this.base + to)
  }

  /** Groups need all that the scan has read. */
  asSource(): Source {
    return new Source(this.pieces.slice(this.base, this.base + this.furthest + CONTEXT), false, this.begin, this.anchor)
  }
}
