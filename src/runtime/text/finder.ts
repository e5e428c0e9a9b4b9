// Finds the first occurrence of a string in text that may arrive a piece at a time.
//
// This is Knuth, Morris and Pratt's search: it keeps only how much of the string it has just seen, so it reads each unit
// once, however long the string and however the text is cut. (`indexOf` is quadratic for some long strings.) Bytes are
// decoded first, so that a malformed sequence is U+FFFD here as it is to a pattern.

import { advance, decode, wholeCharacters } from './encoding.js'
import type { Text } from './source.js'

const FIRST_PIECE = 64
const MOST_PIECE = 65_536

export class Finder {
  /** For each length of a prefix of the string, the length of its longest proper prefix that is also its suffix. */
  readonly #borders = [0, 0]
  #seen = 0
  /** The units of text that have been passed. */
  #passed = 0

  constructor(readonly wanted: string) {
    for (let length = 1; length < wanted.length; length++) {
      this.#borders.push(this.#step(this.#borders[length], wanted.charCodeAt(length)))
    }
  }

  #step(seen: number, unit: number): number {
    let length = seen
    while (length && this.wanted.charCodeAt(length) !== unit) length = this.#borders[length]
    return this.wanted.charCodeAt(length) === unit ? length + 1 : 0
  }

  /**
   * The offset after the first occurrence from `from` on, or -1 if none ends by `limit`. A later call, with `from` at
   * the same place in the text, goes on where this one stopped.
   */
  find(text: Text, from: number, limit: number): number {
    const { latin1, isFinal } = text
    const { wanted } = this
    if (!wanted) return from
    for (let size = FIRST_PIECE; ; size = Math.min(4 * size, MOST_PIECE)) {
      const start = from + this.#passed
      const to = Math.min(start + size, limit)
      const all = text.read(start, to)
      const units = isFinal && to === text.length ? all : wholeCharacters(all, latin1)
      const piece = decode(units, latin1)
      for (let at = 0; at < piece.length; ) {
        if (!this.#seen) at = piece.indexOf(wanted[0], at)
        if (at < 0) break
        this.#seen = this.#step(this.#seen, piece.charCodeAt(at++))
        // Where each unit is one of the piece's, offsets need no counting.
        if (this.#seen === wanted.length)
          return start + advance(piece.length < units.length ? units : piece, 0, at, false)
      }
      this.#passed += units.length
      if (to === limit) return -1
    }
  }
}
