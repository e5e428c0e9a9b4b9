// Rows of output, put together as UTF-8 in one buffer that is used again after each write.
//
// Joining strings and encoding the result costs several times what finding the tokens does. Here a row reserves the most
// that it can need, and each `put` function then writes a part at an offset and returns the offset after it. Fixed text
// is written eight bytes at a time and digits four, so a part may run up to seven bytes past its end, into room that is
// kept free and that the next part overwrites.

import { quote } from '../io/terminal.js'

const FULL = 1 << 18
const OVERRUN = 7
const GROUP = 10_000
const QUOTE = 0x22

/** The most bytes that `putInteger` writes. */
export const INTEGER_SIZE = 16
/** The most bytes that a UTF-16 unit becomes, which is as \u0000. */
export const UNIT_SIZE = 6

export class RowBuffer {
  /** The offset after the last whole row. */
  length = 0
  private view = new DataView(new ArrayBuffer(2 * FULL))
  private room = 2 * FULL - OVERRUN

  get isFull(): boolean {
    return this.length >= FULL
  }

  /** Empties the buffer. The result is valid until the next row is written. */
  take(): Uint8Array {
    const taken = new Uint8Array(this.view.buffer, 0, this.length)
    this.length = 0
    return taken
  }

  /** A view with room for `size` bytes after `length`. */
  reserve(size: number): DataView {
    if (this.length + size > this.room) this.grow(this.length + size + FULL)
    return this.view
  }

  private grow(room: number): void {
    const bytes = new Uint8Array(room + OVERRUN)
    bytes.set(new Uint8Array(this.view.buffer, 0, this.length))
    this.view = new DataView(bytes.buffer)
    this.room = room
  }

  add(row: string): void {
    this.length = putText(this.reserve(3 * row.length), this.length, row)
  }
}

/** Fixed text, encoded once and padded to whole words. A word is held as a double: no eight bytes of UTF-8 are a NaN. */
export class Piece {
  readonly length: number
  readonly words: Float64Array

  constructor(text: string) {
    this.length = Buffer.byteLength(text)
    const bytes = Buffer.alloc(this.length + OVERRUN)
    bytes.write(text)
    this.words = new Float64Array(bytes.length >> 3).map((_, word) => bytes.readDoubleLE(8 * word))
  }
}

export function putPiece(view: DataView, at: number, { length, words }: Piece): number {
  for (let word = 0; word < words.length; word++) view.setFloat64(at + 8 * word, words[word], true)
  return at + length
}

/** Writes again what is between two earlier offsets. */
export function putCopy(view: DataView, at: number, from: number, to: number): number {
  for (let done = 0; from + done < to; done += 4) view.setInt32(at + done, view.getInt32(from + done, true), true)
  return at + to - from
}

/** The four digits of each number below GROUP, the first in the lowest byte. */
const DIGITS = new Int32Array(GROUP).map((_, number) => {
  const digit = (unit: number): number => Math.floor(number / unit) % 10
  return 0x30303030 | digit(1000) | (digit(100) << 8) | (digit(10) << 16) | (digit(1) << 24)
})

/** For a whole number that is not negative. */
export function putInteger(view: DataView, at: number, number: number): number {
  // Literals, since a bundler makes variables of constants, and a division by a variable is slow.
  if (number >= 100_000_000) return putLong(view, at, number)
  const high = ((number | 0) / 10_000) | 0
  const low = DIGITS[(number | 0) - high * 10_000]
  const first = high ? DIGITS[high] : low
  // The zeros in front are the low bytes that have no value bits. The last digit always counts.
  const values = (first & 0x0f0f0f0f) | 0x01000000
  const zeros = (31 - Math.clz32(values & -values)) >> 3
  view.setInt32(at, first >> (8 * zeros), true)
  view.setInt32(at + 4 - zeros, low, true)
  return at + (high ? 8 : 4) - zeros
}

function putLong(view: DataView, at: number, number: number): number {
  const high = Math.floor(number / GROUP)
  const end = putInteger(view, at, high)
  view.setInt32(end, DIGITS[number - high * GROUP], true)
  return end + 4
}

const encoder = new TextEncoder()

export function putText(view: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code >= 0x80) return at + encoder.encodeInto(text, new Uint8Array(view.buffer, at)).written
    view.setUint8(at + index, code)
  }
  return at + text.length
}

/** What `quote` makes of each UTF-16 unit that has been met, or null if it is one byte and stays so. */
const SPELLINGS = new Array<Piece | null | undefined>(0x10000).fill(undefined)

function spell(code: number): Piece | null {
  const piece = new Piece(quote(String.fromCharCode(code)).slice(1, -1))
  SPELLINGS[code] = piece.length === 1 ? null : piece
  return SPELLINGS[code]
}

/** Writes what `quote` gives for the text. */
export function putQuoted(view: DataView, from: number, text: string): number {
  let at = from
  view.setUint8(at++, QUOTE)
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    let piece = SPELLINGS[code]
    if (piece === undefined) {
      // What a surrogate becomes depends on its neighbour.
      if (code >> 11 === 0xd800 >> 11) return putText(view, from, quote(text))
      piece = spell(code)
    }
    if (piece === null) view.setUint8(at++, code)
    else at = putPiece(view, at, piece)
  }
  view.setUint8(at, QUOTE)
  return at + 1
}
