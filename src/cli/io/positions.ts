// Lines and columns as the library counts them, for text that no lexer is reading.

import { isAscii } from 'node:buffer'
import type { Position } from '../../contract/tokens.js'

/** Small enough for the young heap, and for most blocks of most files to be all ASCII. */
const BLOCK = 8192

/** The position after the text that has been passed. */
export class Counter implements Position {
  line = 1
  col = 1
  private isAfterReturn = false

  /** Returns where the last line starts in `text`. */
  pass(text: string): number {
    if (!text) return 0
    let start = this.isAfterReturn && text[0] === '\n' ? 1 : 0
    let feed = text.indexOf('\n', start)
    let ret = text.indexOf('\r')
    while (feed >= 0 || ret >= 0) {
      start = (feed < 0 || (ret >= 0 && ret + 1 < feed) ? ret : feed) + 1
      this.line++
      this.col = 1
      if (feed >= 0 && feed < start) feed = text.indexOf('\n', start)
      if (ret >= 0 && ret < start) ret = text.indexOf('\r', start)
    }
    this.col += text.length - start
    this.isAfterReturn = text.endsWith('\r')
    return start
  }

  /** The bytes must be good UTF-8, but may be cut anywhere. They are not decoded. */
  passUtf8(bytes: Buffer): void {
    for (let at = 0; at < bytes.length; at += BLOCK) {
      const block = bytes.subarray(at, at + BLOCK)
      const start = this.pass(block.toString('latin1'))
      if (isAscii(block)) continue
      // A byte that continues a character is no column, and one that starts an astral character is two.
      for (let i = start; i < block.length; i++) this.col += block[i] >= 0xf0 ? 1 : block[i] >> 6 === 2 ? -1 : 0
    }
  }
}

/** Returns a function from an index of `text` to its position. It is quickest for indexes in rising order. */
export function positionsIn(text: string): (index: number) => Position {
  let counter = new Counter()
  let passed = 0
  return (index) => {
    if (index < passed) [counter, passed] = [new Counter(), 0]
    counter.pass(text.slice(passed, index))
    passed = index
    return { line: counter.line, col: counter.col }
  }
}
