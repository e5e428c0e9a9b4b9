// The text that a run of tokens points into. All that is derived from it is worked out on demand and kept, so reading
// every token, in any order, takes linear time.

import { advance, characterLength, countUnits, cut, decode, type Text, type Units } from './encoding.js'
import { Lines } from './lines.js'
import type { Position } from './types.js'

/** Bytes are decoded this many at a time, since a call to TextDecoder costs as much as decoding some hundreds. */
const PIECE = 2048
/** Bytes between the checkpoints of `index`, as a power of two. */
const CHECKPOINT_BITS = 8

/** An offset whose position is known. */
export interface Anchor extends Position {
  readonly offset: number
}

export class Source implements Text {
  readonly length: number
  private lineIndex?: Lines
  private whole?: string

  // The piece that was decoded last, and a byte offset in it with its index in the piece.
  private piece = ''
  private pieceFrom = 0
  private pieceTo = 0
  private pieceAt = 0
  private pieceIndex = 0

  /** Pairs of a byte offset and its UTF-16 index, and the pair that `index` found last. */
  private checkpoints?: number[]
  private indexedAt = -1
  private indexed = 0

  /** `begin` is past a byte-order mark. With no `anchor`, it is line 1, column 1. */
  constructor(
    readonly units: Units,
    readonly latin1: boolean,
    readonly begin: number,
    private readonly anchor?: Anchor,
  ) {
    this.length = units.length
  }

  read(from: number, to: number): Units {
    return from === 0 && to === this.length ? this.units : cut(this.units, from, to)
  }

  slice(from: number, to: number): string {
    const { units } = this
    return typeof units === 'string' ? units.slice(from, to) : this.decodeSlice(units, from, to)
  }

  private decodeSlice(bytes: Uint8Array, from: number, to: number): string {
    if (from < this.pieceFrom || to > this.pieceTo) {
      this.pieceAt = this.pieceFrom = from
      this.pieceIndex = 0
      this.pieceTo = Math.min(Math.max(to, from + PIECE), bytes.length)
      this.piece = decode(bytes.subarray(from, this.pieceTo), this.latin1)
    }
    const { piece, pieceFrom } = this
    if (piece.length === this.pieceTo - pieceFrom) return piece.slice(from - pieceFrom, to - pieceFrom)
    const start =
      from < this.pieceAt ? countUnits(bytes, pieceFrom, from) : this.pieceIndex + countUnits(bytes, this.pieceAt, from)
    this.pieceAt = to
    this.pieceIndex = start + countUnits(bytes, from, to)
    return piece.slice(start, this.pieceIndex)
  }

  /** The UTF-16 units from `begin` to an offset. */
  index(offset: number): number {
    const { units, begin } = this
    if (typeof units === 'string' || this.latin1) return offset - begin
    if (this.indexedAt < 0 || (offset - this.indexedAt) >>> CHECKPOINT_BITS) {
      this.checkpoints ??= [begin, 0]
      const points = this.checkpoints
      // Checkpoint n is at the first character that starts at or after begin + (n << CHECKPOINT_BITS).
      let wanted = 2 * ((offset - begin) >> CHECKPOINT_BITS)
      while (points.length <= wanted) {
        let at = points[points.length - 2]
        let index = points[points.length - 1]
        for (const end = begin + ((points.length / 2) << CHECKPOINT_BITS); at < end; ) {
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

  get lines(): Lines {
    this.lineIndex ??= new Lines(this, this.anchor ?? { offset: this.begin, line: 1, col: 1 })
    return this.lineIndex
  }

  position(offset: number): Position {
    const col = this.lines.seek(offset)
    return { line: this.lines.line, col }
  }

  /** Runs a sticky RegExp at an offset of the whole text. */
  exec(regexp: RegExp, offset: number): RegExpExecArray | null {
    this.whole ??= decode(cut(this.units, this.begin, this.length), this.latin1)
    regexp.lastIndex = this.index(offset)
    return regexp.exec(this.whole)
  }

  /** The offset after a match at `offset`. */
  endOf(match: RegExpExecArray, offset: number): number {
    return advance(this.units, offset, match[0].length, this.latin1)
  }
}
