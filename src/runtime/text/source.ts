// The text that a run of tokens points into. All that is derived from it is worked out on demand and kept, so reading
// every token, in any order, takes linear time.

import type { Position, Token } from '../../contract/tokens.js'
import { characterLength, countUnits, cut, decode, type Units } from './encoding.js'
import { Lines } from './lines.js'

/** Bytes are decoded this many at a time, since a call to TextDecoder costs as much as decoding some hundreds. */
const PIECE = 2048
/** Pieces overlap by this much, so that any shorter token lies within one. */
const OVERLAP = 256
/** Bytes between the tallies of `index`, as a power of two. */
const TALLY_BITS = 8

/** An offset whose position is known. */
export interface Anchor extends Position {
  readonly offset: number
}

/** What a scan reads. Its offsets count from `base`, the offset of its first unit in the whole input. */
export interface Text {
  readonly base: number
  /** Where the input starts, past a byte-order mark. */
  readonly begin: number
  readonly length: number
  /** Unless it is, a scan pauses at `length`, and goes on once there is more. */
  readonly isFinal: boolean
  readonly latin1: boolean
  read(from: number, to: number): Units
  /** All that has been read, for tokens to point into. */
  asSource(): Source
}

let sources = 0

export class Source implements Text {
  /** Stands for it where it must not be kept alive. */
  readonly serial: number = ++sources
  readonly length: number
  private ownLines?: Lines = undefined
  private whole?: string = undefined
  private dataView?: DataView = undefined

  // The piece that was decoded last, and unless it has a unit for each byte, the index in it of each byte offset. A
  // string is its own piece.
  private piece = ''
  private pieceFrom = -1
  private pieceIndexes?: Uint16Array = undefined
  private pieceTo = -1
  /** `pieceTo`, if the piece has a unit for each offset. */
  private flatTo = -1
  /** The UTF-16 index that the piece counts from, once one offset in it has been counted up to. */
  private pieceZero?: number = undefined
  private lastSliced = 0

  /** The line of the offset that `seek` was last given. */
  line = 0
  // A stretch of that line, within the piece, in which an offset's column is its distance from `columnZero`.
  private stretchFrom = 0
  private stretchTo = 0
  private columnZero = 0

  /** Pairs of a byte offset and its UTF-16 index, and the pair that `index` found last. */
  private tallies?: number[] = undefined
  private indexedAt: number
  private indexed = 0
  /** The furthest offset that has been counted up to. */
  private furthest = 0

  /** `begin` is past a byte-order mark. With no `anchor` when a position is first asked for, it is line 1, column 1. */
  constructor(
    readonly units: Units,
    readonly latin1: boolean,
    readonly begin: number,
    public anchor?: Anchor,
  ) {
    this.length = units.length
    this.indexedAt = begin
    if (typeof units === 'string') {
      this.piece = units
      this.pieceFrom = 0
      this.flatTo = units.length
    }
  }

  get base(): number {
    return 0
  }

  get isFinal(): boolean {
    return true
  }

  asSource(): Source {
    return this
  }

  read(from: number, to: number): Units {
    // Bytes in a resizable buffer may have grown since.
    return from === 0 && to === this.units.length ? this.units : cut(this.units, from, to)
  }

  slice(from: number, to: number): string {
    const at = from - this.pieceFrom
    if (at < 0 || to > this.flatTo) return this.decodeSlice(from, to)
    return to - from === 1 ? this.piece[at] : this.piece.slice(at, to - this.pieceFrom)
  }

  private decodeSlice(from: number, to: number): string {
    const bytes = this.units
    if (typeof bytes === 'string') return bytes.slice(from, to)
    const pieceFrom = from & -PIECE
    const isNear =
      Math.abs(from - this.lastSliced) < OVERLAP || (from >= this.pieceFrom && from < this.pieceTo + OVERLAP)
    this.lastSliced = from
    if (to - from > OVERLAP || (pieceFrom !== this.pieceFrom && !isNear))
      return decode(bytes.subarray(from, to), this.latin1)
    if (pieceFrom !== this.pieceFrom)
      this.decodePiece(bytes.subarray(pieceFrom, pieceFrom + PIECE + OVERLAP), pieceFrom)
    const { piece, pieceIndexes } = this
    if (!pieceIndexes) return piece.slice(from - pieceFrom, to - pieceFrom)
    return piece.slice(pieceIndexes[from - pieceFrom], pieceIndexes[to - pieceFrom])
  }

  /** A piece may start and end inside a character. No token does, so those parts are never read. */
  private decodePiece(bytes: Uint8Array, from: number): void {
    // What has been counted carries over, unless `from` may be inside a character.
    if (this.pieceZero !== undefined && from > this.pieceFrom && from < this.flatTo) this.index(from)
    this.piece = decode(bytes, this.latin1)
    this.pieceFrom = from
    this.pieceTo = from + bytes.length
    this.pieceZero = undefined
    this.stretchTo = 0
    const indexes = this.piece.length === bytes.length ? undefined : new Uint16Array(bytes.length + 1)
    for (let at = 0, index = 0; indexes && at < bytes.length; indexes[at] = index) {
      const length = characterLength(bytes, at)
      at += length
      index += length === 4 ? 2 : 1
    }
    this.pieceIndexes = indexes
    this.flatTo = indexes ? -1 : this.pieceTo
  }

  /** The UTF-16 units from `begin` to an offset. */
  index(offset: number): number {
    const { units } = this
    return typeof units === 'string' || this.latin1 ? offset - this.begin : this.indexInUtf8(units, offset)
  }

  private indexInUtf8(units: Uint8Array, offset: number): number {
    const { pieceFrom, pieceIndexes } = this
    if (offset < pieceFrom || offset >= this.pieceTo) return this.countUpTo(units, offset)
    const inPiece = pieceIndexes === undefined ? offset - pieceFrom : pieceIndexes[offset - pieceFrom]
    this.pieceZero ??= this.countUpTo(units, offset) - inPiece
    this.indexedAt = offset
    this.indexed = this.pieceZero + inPiece
    return this.indexed
  }

  private countUpTo(units: Uint8Array, offset: number): number {
    const { begin } = this
    // Text that was never counted has to be, once, and a reader that only goes forward needs no tallies.
    const counted = Math.min(offset, Math.max(this.furthest, this.indexedAt))
    this.furthest = Math.max(this.furthest, offset)
    if ((counted - this.indexedAt) >>> TALLY_BITS) {
      this.tallies ??= [begin, 0]
      const points = this.tallies
      // Tally n is at the first character that starts at or after begin + (n << TALLY_BITS).
      let wanted = 2 * ((offset - begin) >> TALLY_BITS)
      while (points.length <= wanted) {
        let at = points[points.length - 2]
        let index = points[points.length - 1]
        for (const end = begin + ((points.length / 2) << TALLY_BITS); at < end; ) {
          const length = characterLength(units, at)
          at += length
          index += length === 4 ? 2 : 1
        }
        points.push(at, index)
      }
      if (points[wanted] > offset) wanted -= 2
      this.indexedAt = points[wanted]
      this.indexed = points[wanted + 1]
    }
    this.indexed += countUnits(units, this.indexedAt, offset)
    this.indexedAt = offset
    return this.indexed
  }

  /** For reading bytes several at a time. */
  get view(): DataView {
    const bytes = this.units as Uint8Array
    this.dataView ??= new DataView(bytes.buffer, bytes.byteOffset, this.length)
    return this.dataView
  }

  get lines(): Lines {
    this.ownLines ??= new Lines(this, this.anchor ?? { offset: this.begin, line: 1, col: 1 })
    return this.ownLines
  }

  /** The same text up to an offset, so that a position there costs nothing for the rest of a long line. */
  upTo(offset: number): Source {
    return new Source(this.read(0, Math.min(offset, this.length)), this.latin1, this.begin, this.anchor)
  }

  /** Sets `line` and returns the column. */
  seek(offset: number): number {
    if (offset >= this.stretchTo || offset < this.stretchFrom) this.enterStretch(offset)
    return offset - this.columnZero
  }

  private enterStretch(offset: number): void {
    const { lines } = this
    this.columnZero = offset - lines.seek(offset)
    this.line = lines.line
    this.stretchFrom = offset
    this.stretchTo = offset < this.pieceFrom ? offset : Math.min(lines.to, this.flatTo)
  }

  /** `base` is the offset of this text in its stream. */
  token(type: string, start: number, end: number, base: number): Token {
    const { piece, pieceFrom } = this
    const text =
      start >= this.stretchTo || start < this.stretchFrom || end > this.flatTo
        ? this.enterToken(start, end)
        : end - start === 1
          ? piece[start - pieceFrom]
          : piece.slice(start - pieceFrom, end - pieceFrom)
    return {
      type,
      text,
      value: text,
      start: base + start,
      end: base + end,
      line: this.line,
      col: start - this.columnZero,
    }
  }

  private enterToken(start: number, end: number): string {
    const text = this.slice(start, end)
    this.seek(start)
    return text
  }

  position(offset: number): Position {
    const col = this.seek(offset)
    return { line: this.line, col }
  }

  /** All of it from `begin`, as a string. */
  get text(): string {
    this.whole ??= decode(cut(this.units, this.begin, this.length), this.latin1)
    return this.whole
  }

  /** Runs a sticky RegExp at an offset of the whole text. */
  exec(regexp: RegExp, offset: number): RegExpExecArray | null {
    regexp.lastIndex = this.index(offset)
    return regexp.exec(this.text)
  }
}
