// Rows of output, put together as UTF-8 in one buffer that is used again after each write.
//
// Joining strings and encoding the result costs several times what finding the tokens does. Here fixed text is copied
// four bytes at a time, and so are digits. Such a copy may run up to three bytes past its end, into room that `reserve`
// keeps free and that the next part overwrites.

import { quote } from '../io/terminal.js'

const FULL = 1 << 18
const OVERRUN = 3
/** For text of this length or more, a call into Node's encoder beats a loop. */
const LONG = 64
const GROUP = 10_000
const QUOTE = 0x22

/** Fixed text, encoded once and padded to whole words. */
export class Piece {
  readonly length: number
  readonly words: Int32Array

  constructor(text: string) {
    this.length = Buffer.byteLength(text)
    const bytes = Buffer.alloc(this.length + OVERRUN)
    bytes.write(text)
    this.words = Int32Array.from({ length: bytes.length >> 2 }, (_, word) => bytes.readInt32LE(4 * word))
  }
}

/** For each ASCII character that `quote` escapes, its escape. */
const ESCAPES = Array.from({ length: 0x80 }, (_, code) => {
  const written = quote(String.fromCharCode(code)).slice(1, -1)
  return written.length > 1 ? new Piece(written) : undefined
})

/** The four digits of each number below GROUP, the first in the lowest byte. */
const DIGITS = new Int32Array(GROUP).map((_, number) => {
  const digit = (unit: number): number => Math.floor(number / unit) % 10
  return 0x30303030 | digit(1000) | (digit(100) << 8) | (digit(10) << 16) | (digit(1) << 24)
})

export class RowBuffer {
  length = 0
  private bytes = Buffer.allocUnsafeSlow(2 * FULL)
  private view = new DataView(this.bytes.buffer)

  get isFull(): boolean {
    return this.length >= FULL
  }

  /** Empties the buffer. The result is valid until something is added. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length)
    this.length = 0
    return taken
  }

  private reserve(count: number): void {
    if (this.length + count + OVERRUN > this.bytes.length) this.grow(count)
  }

  private grow(count: number): void {
    const bytes = Buffer.allocUnsafeSlow(this.length + count + FULL)
    this.bytes.copy(bytes, 0, 0, this.length)
    this.bytes = bytes
    this.view = new DataView(bytes.buffer)
  }

  piece({ length, words }: Piece): void {
    this.reserve(length)
    const { view, length: at } = this
    for (let word = 0; word < words.length; word++) view.setInt32(at + 4 * word, words[word], true)
    this.length = at + length
  }

  text(text: string): void {
    if (text.length < LONG) {
      this.reserve(text.length)
      const { bytes, length: at } = this
      let all = 0
      for (let index = 0; index < text.length; index++) {
        const code = text.charCodeAt(index)
        bytes[at + index] = code
        all |= code
      }
      if (all < 0x80) {
        this.length = at + text.length
        return
      }
    }
    this.reserve(3 * text.length)
    this.length += this.bytes.write(text, this.length)
  }

  /** Adds what `quote` gives for the text. */
  quoted(text: string): void {
    const from = this.length
    if (text.length < FULL && this.quotedAscii(text)) return
    this.length = from
    this.text(quote(text))
  }

  /** Gives up at the first character that is not ASCII. */
  private quotedAscii(text: string): boolean {
    this.reserve('\\u0000'.length * text.length + 2)
    const { bytes } = this
    let at = this.length
    bytes[at++] = QUOTE
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index)
      if (code >= 0x80) return false
      const escaped = ESCAPES[code]
      if (escaped === undefined) bytes[at++] = code
      else {
        this.length = at
        this.piece(escaped)
        at = this.length
      }
    }
    bytes[at] = QUOTE
    this.length = at + 1
    return true
  }

  /** Adds again what was added between two lengths. */
  repeat(from: number, to: number): void {
    const count = to - from
    this.reserve(count)
    const { view, length: at } = this
    if (count >= LONG) this.bytes.copyWithin(at, from, to)
    else for (let done = 0; done < count; done += 4) view.setInt32(at + done, view.getInt32(from + done, true), true)
    this.length = at + count
  }

  /** A whole number that is not negative. */
  integer(number: number): void {
    this.reserve(4)
    if (number < GROUP) {
      const zeros = number < 100 ? (number < 10 ? 3 : 2) : number < 1000 ? 1 : 0
      this.view.setInt32(this.length, DIGITS[number] >> (8 * zeros), true)
      this.length += 4 - zeros
      return
    }
    const high = number < 2 ** 31 ? ((number | 0) / GROUP) | 0 : Math.floor(number / GROUP)
    this.integer(high)
    this.reserve(4)
    this.view.setInt32(this.length, DIGITS[number - high * GROUP], true)
    this.length += 4
  }
}
