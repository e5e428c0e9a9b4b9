// The text that a stream still needs, in pieces, so that adding to a long token does not copy it. A piece never changes
// once it is here, since batches of tokens point into it.

import { allocate } from './allocate.js'
import { cut, type Text, type Units } from './encoding.js'
import { lastAtMost } from './search.js'

/** A shorter piece is joined to the next chunk. */
const LEAST_PIECE = 1024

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

export class Backlog implements Text {
  length = 0
  private pieces: Units[] = []
  private starts: number[] = []

  add(chunk: Units): void {
    const { pieces } = this
    const last = pieces.at(-1)
    if (last !== undefined && typeof last !== typeof chunk) {
      throw new TypeError('The chunks of a stream must be all strings or all bytes')
    }
    if (last !== undefined && last.length < Math.max(LEAST_PIECE, chunk.length)) {
      pieces[pieces.length - 1] = join([last, chunk])
    } else {
      pieces.push(join([chunk]))
      this.starts.push(this.length)
    }
    this.length += chunk.length
  }

  read(from: number, to: number): Units {
    const { pieces, starts } = this
    let index = lastAtMost(starts, from)
    const parts: Units[] = []
    do parts.push(cut(pieces[index] ?? '', Math.max(0, from - starts[index]), to - starts[index]))
    while (starts[++index] < to)
    return parts.length > 1 ? join(parts) : parts[0]
  }

  /** Keeps only this, which must not change. */
  reset(units: Units): void {
    this.pieces = [units]
    this.starts = [0]
    this.length = units.length
  }
}
