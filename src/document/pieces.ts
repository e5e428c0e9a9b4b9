// A text that can be edited, as a list of strings of a few thousand units. An edit makes one of them anew, and running
// totals of their lengths and line ends give any piece's offset, line and column without touching the others.
//
// There is always a piece, and only the empty text has an empty one. No seam falls inside a CRLF, so each piece's line
// ends can be counted by themselves.

import type { Position } from '../contract/tokens.js'
import { countLines, lastLineStart } from '../runtime/text/lines.js'
import { replaced, Sums } from './sums.js'

/** What an edit did to the list: from `first` on, `removed` pieces gave way to `added` others. */
export interface Replacement {
  readonly first: number
  readonly removed: number
  readonly added: number
}

function splitsLineEnd(before: string, after: string): boolean {
  return before.endsWith('\r') && after.startsWith('\n')
}

export class Pieces {
  length = 0
  private texts = ['']
  private readonly lengths = new Sums()
  private readonly lineEnds = new Sums()
  /** Line ends are counted only once a position needs them: so far, in this many pieces from the first. */
  private counted = 0

  /** Pieces are kept between a quarter of `size` and twice it, so that typing seldom changes how many there are. */
  constructor(readonly size: number) {
    this.lengths.replace(0, 0, [0])
    this.lineEnds.replace(0, 0, [0])
  }

  /** The piece that holds an offset. The end of the text is in the last. */
  indexAt(offset: number): number {
    return Math.min(this.lengths.passing(offset), this.texts.length - 1)
  }

  startOf(index: number): number {
    return this.lengths.before(index)
  }

  /** The parts are joined by `+`, which copies nothing until the result is read. */
  slice(from: number, to: number): string {
    const { texts } = this
    let text = ''
    let index = this.indexAt(from)
    for (let start = this.startOf(index); start < to && index < texts.length; start += texts[index++].length) {
      text += texts[index].slice(Math.max(from - start, 0), to - start)
    }
    return text
  }

  /** Of a piece's start. The first line starts at `begin`. */
  positionOf(index: number, begin: number): Position {
    const { texts, lineEnds } = this
    for (; this.counted < index; this.counted++) lineEnds.set(this.counted, countLines(texts[this.counted]))
    const before = lineEnds.before(index)
    const start = this.startOf(index)
    if (!before) return { line: 1, col: 1 + Math.max(start - begin, 0) }
    const last = lineEnds.passing(before - 1)
    return { line: 1 + before, col: 1 + start - this.startOf(last) - lastLineStart(texts[last]) }
  }

  edit(from: number, to: number, insert: string): Replacement {
    const { texts, size } = this
    let first = this.indexAt(from)
    let last = Math.max(first, this.indexAt(Math.max(to - 1, 0)))
    let text = texts[first].slice(0, from - this.startOf(first)) + insert + texts[last].slice(to - this.startOf(last))
    if (last < texts.length - 1 && (4 * text.length < size || splitsLineEnd(text, texts[last + 1])))
      text += texts[++last]
    if (first && (4 * text.length < size || splitsLineEnd(texts[first - 1], text))) text = texts[--first] + text

    const added = this.cut(text)
    const removed = last + 1 - first
    const lengths = added.map(({ length }) => length)
    const isCounted = this.counted > last
    this.texts = replaced(texts, first, removed, added)
    this.lengths.replace(first, removed, lengths)
    this.lineEnds.replace(first, removed, added.map(isCounted ? countLines : () => 0))
    this.counted = isCounted ? this.counted + added.length - removed : Math.min(this.counted, first)
    this.length += insert.length - (to - from)
    return { first, removed, added: added.length }
  }

  private cut(text: string): string[] {
    const { size } = this
    const parts: string[] = []
    let start = 0
    while (text.length - start > 2 * size) {
      const end = start + size + Number(text.startsWith('\r\n', start + size - 1))
      parts.push(text.slice(start, end))
      start = end
    }
    parts.push(text.slice(start))
    return parts
  }
}
