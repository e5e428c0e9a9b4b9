// Puts the windows of a search through the sieve (assembly/sieve.ts), which is a module of its own over the core's memory.
//
// What the sieve lets through goes to the exact loop. Where that is little, the window is not even classified, and the core
// asks for a piece of it at each hit. Where it is much, the lanes are faster, above all those of a small table, whose open
// states (table/open.ts) take them past the starts that fail. They then get the search for a turn, which grows each time that
// the sieve does no better.

import { SIEVE, WINDOW } from '../../table/memory.js'
import { CROSSED, MALFORMED_AT, SIFTED_MODE, UTF8 } from '../../table/protocol.js'
import { SMALL_TABLE } from '../../table/sieve.js'
import type { Automaton, Grammar } from '../../table/types.js'
import type { Text } from '../text/source.js'
import { type Core, givenCore } from './core.js'
import { SIFT } from './core-bytes.js'
import { fromText } from './inline.js'
import type { Window } from './window.js'

export interface Search {
  readonly grammar: Grammar
  readonly automaton: Automaton
  readonly text: Text
}

export interface Sifter {
  /** May sift the `length` units that have been copied in from `from`, for `position` on. True if they will be read in pieces. */
  sift(
    core: Core,
    search: Search,
    from: number,
    position: number,
    length: number,
    encoding: number,
    edge: number,
  ): boolean
  /** If the window is read in pieces and has `position`, opens a piece there and returns true. */
  openPiece(core: Core, window: Window, position: number): boolean
}

/** With the windows in the lanes' last turn, those that are left of it, and CROSSED while another sieve is in the core. */
type Sieve = Uint16Array & { turn?: number; left?: number; crossed?: number }
type Kernel = (from: number, position: number, length: number, encoding: number, edge: number, mode: number) => number

/** A small dense table's lanes are faster on a shorter window than this. A piece is not taken this near the window's end. */
const SHORT = 1024
// The lanes get a turn if hits are fewer units apart than this. A lazy table has no open states, and a large one too few.
const CLOSE = 128
const CLOSE_IF_LAZY = 32
const CLOSE_IF_LARGE = 20
/** A window is read in pieces if they are more units apart than this. */
const SPARSE = 2048
const PIECE = 64

let kernel: Kernel | undefined
let placed: Sieve | undefined
/** For the window that was sifted last: the units in its last piece, or 0 if it is read whole, and where that piece ends. */
let piece = 0
let pieceEnd = 0

export const sifter: Sifter = {
  sift(
    { call, halves, words },
    { grammar, automaton: { cache, states }, text },
    from,
    position,
    length,
    encoding,
    edge,
  ) {
    const isSmall = states < SMALL_TABLE
    const sieve: Sieve | false | undefined =
      (length > SHORT || !!cache || !isSmall) && grammar.sieve?.(encoding === UTF8, length)
    if (!sieve || (sieve.left && sieve.left--)) return false
    if (sieve !== placed) {
      if (placed) placed.crossed = words[CROSSED]
      words[CROSSED] = sieve.crossed ?? 0
      halves.set(sieve, SIEVE >> 1)
      placed = sieve
    }
    kernel ??= (
      givenCore()
        ? call
        : new WebAssembly.Instance(new WebAssembly.Module(fromText(SIFT)), { env: { memory: call.memory } }).exports
    ).sift as Kernel
    const hits = kernel(from, position, length, encoding, edge, grammar.start)
    // A lazy table that is large would build cells for all that the lanes read, and one with words has no lanes.
    const close = grammar.words ? 0 : isSmall ? (cache ? CLOSE_IF_LAZY : CLOSE) : cache ? 0 : CLOSE_IF_LARGE
    sieve.left = sieve.turn = (hits - 8) * close > length ? (8 * (sieve.turn ?? 0) + 7) & 0xff : 0
    // A text that is still to grow has its lines counted, which takes all of it.
    piece = text.isFinal && (hits + 1) * SPARSE < length ? PIECE : 0
    pieceEnd = 0
    return piece > 0
  },

  openPiece({ words }, window, position) {
    if (!piece || !words[SIFTED_MODE] || position < window.from || position > window.to - SHORT) return false
    piece = position > pieceEnd ? PIECE : Math.min(4 * piece, WINDOW)
    pieceEnd = Math.min(position + piece, window.to)
    window.load(position, pieceEnd)
    // A piece vouches for nothing.
    words[MALFORMED_AT] = WINDOW
    return true
  },
}
