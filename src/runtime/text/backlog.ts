// Text that comes in chunks, as a scan reads it: what streams and files share. It forgets the text behind the pending
// token, so its offsets stay small while `base` grows without bound.
//
// It is held in pieces, so that adding to a long token does not copy it. A piece never changes once it is here, since
// batches of tokens point into it.

import { allocate } from './allocate.js'
import { cut, MAX_INPUT, textStart, type Units, unitAt, wholeCharacters } from './encoding.js'
import { countWhere } from './search.js'
import { type Anchor, Source, type Text } from './source.js'

/** A shorter piece is joined to the next chunk. */
const LEAST_PIECE = 1024
/** Lines are counted ahead in a pending token of more units than this. */
const LONG_TOKEN = 40
const RETURN = 13

/** Always a copy, for bytes. */
export function join(pieces: readonly Units[]): Units {
  if (typeof pieces[0] === 'string') return pieces.reduce((all, piece) => (all as string) + piece)
  const bytes = new Uint8Array(allocate(pieces.reduce((sum, piece) => sum + piece.length, 0)))
  let at = 0
  for (const piece of pieces) {
    bytes.set(piece as Uint8Array, at)
    at += piece.length
  }
  return bytes
}

export function movedAnchor({ offset, line, col }: Anchor, by: number): Anchor {
  return { offset: offset + by, line, col }
}

export class Backlog implements Text {
  base = 0
  /** -1 after the mark of UTF-16. */
  begin = 0
  /** What a scan may read: none while the units could be the start of a byte-order mark. */
  length = 0
  /** The units that it holds. */
  size = 0
  isFinal = false
  /** A position at or before the pending token. */
  anchor: Anchor = { offset: 0, line: 1, col: 1 }
  protected SourceType: typeof Source = Source
  protected isMarkKnown = false
  #pieces: Units[] = []
  #starts: number[] = []
  /** Made only if needed, since a chunk may merely lengthen a huge token. */
  #source?: Source
  /** A position near the end of a long pending token, so that its text need not go into the core again to be counted. */
  protected ahead: Anchor = this.anchor

  constructor(
    readonly latin1: boolean,
    private readonly keepBom: boolean,
  ) {}

  /** Bytes are copied. */
  add(chunk: Units, isLast: boolean): void {
    if (this.size + chunk.length > MAX_INPUT) {
      throw new RangeError('A chunk and the pending token must be under the limit of 2 GiB')
    }
    if (chunk.length) this.append(chunk)
    this.isFinal = isLast
    this.#source = undefined
    if (!this.isMarkKnown) this.#findMark()
    if (this.isMarkKnown) this.length = this.size
  }

  read(from: number, to: number): Units {
    const pieces = this.#pieces
    const starts = this.#starts
    if (pieces.length < 2) return cut(pieces[0] ?? '', from, to)
    let index = Math.max(countWhere(starts.length, (index) => starts[index] <= from) - 1, 0)
    const parts: Units[] = []
    do parts.push(cut(pieces[index], Math.max(0, from - starts[index]), to - starts[index]))
    while (starts[++index] < to)
    return parts.length > 1 ? join(parts) : parts[0]
  }

  asSource(): Source {
    this.#source ??= new this.SourceType(this.read(0, this.size), this.latin1, Math.max(this.begin, 0), this.anchor)
    return this.#source
  }

  /** Moves the anchor to the pending token, and lets go of all but `history` units before it. Returns how many went. */
  forget(spanStart: number, history: number, ruler: { measure(anchor: Anchor, offset: number): Anchor }): number {
    const { anchor, ahead, length } = this
    // Whether a CR ends a line depends on what follows, so the anchor stays before one.
    const reach = spanStart - Number(this.isAfterReturn(spanStart))
    const next = reach > anchor.offset ? ruler.measure(ahead.offset <= reach ? ahead : anchor, reach) : anchor
    if (ahead.offset < next.offset) this.ahead = next
    if (length - this.ahead.offset > LONG_TOKEN) {
      const near = length - 16
      this.ahead = ruler.measure(this.ahead, near + wholeCharacters(this.read(near, near + 8), this.latin1).length)
    }
    if (next === anchor) return 0
    const count = Math.max(0, next.offset - history)
    this.reset(this.#source ? cut(this.#source.units, count, this.size) : this.read(count, this.size))
    this.anchor = movedAnchor(next, -count)
    this.ahead = movedAnchor(this.ahead, -count)
    this.begin = Math.max(0, this.begin - count)
    this.length -= count
    this.base += count
    return count
  }

  protected isAfterReturn(offset: number): boolean {
    return offset > 0 && unitAt(this.read(offset - 1, offset), 0) === RETURN
  }

  #findMark(): void {
    const head = this.read(0, 3)
    const isUtf8 = typeof head !== 'string' && !this.latin1
    this.isMarkKnown = this.isFinal || (head.length > 0 && !(isUtf8 && /^(239(,187)?|25[45])$/.test(head.join())))
    this.begin = textStart(head, this.latin1, this.keepBom)
    if (this.begin > this.anchor.offset) this.anchor = this.ahead = { ...this.anchor, offset: this.begin }
  }

  protected append(chunk: Units): void {
    const pieces = this.#pieces
    const last = pieces.at(-1)
    if (last !== undefined && typeof last !== typeof chunk) {
      throw new TypeError('The chunks of a stream must be all strings or all bytes')
    }
    if (last !== undefined && last.length < Math.max(LEAST_PIECE, chunk.length)) {
      pieces[pieces.length - 1] = join([last, chunk])
    } else {
      pieces.push(join([chunk]))
      this.#starts.push(this.size)
    }
    this.size += chunk.length
  }

  protected reset(units: Units): void {
    this.#pieces = [units]
    this.#starts = [0]
    this.size = units.length
    this.#source = undefined
  }
}
