// Decides which windows of a search go through the sieve (assembly/sieve.ts).
//
// Each hit costs a trip to the exact loop. Where hits are close together, the lanes of a small table are faster, since its
// open states (table/open.ts) take them past the starts that fail. So they then get the search for a while.

import { SIEVE } from '../../table/memory.js'
import { UTF8 } from '../../table/protocol.js'
import type { Automaton, Grammar } from '../../table/types.js'
import type { Core } from './core.js'

/** Hits are close if they are fewer units apart than this. A lazy table has no open states. */
const CLOSE = 128
const CLOSE_IF_LAZY = 16
export const SMALL_TABLE = 500
/** The windows for which the lanes keep a search. */
const TURN = 64

/** May sift the `length` units that have been copied in from `from`, for `position` on. Returns the hits, or `length`. */
export type Sifter = (from: number, position: number, length: number, encoding: number, edge: number) => number

let placed: Uint16Array | undefined

export function sifterOf(core: Core, grammar: Grammar, scan: { readonly automaton: Automaton }): Sifter {
  let turn = 0
  return (from, position, length, encoding, edge) => {
    const sieve = --turn < 0 && grammar.sieve?.(encoding === UTF8, length)
    if (!sieve) return length
    if (sieve !== placed) core.halves.set(sieve, SIEVE >> 1)
    placed = sieve
    const hits = core.call.sift(from, position, length, encoding, edge, grammar.start)
    const { cache, states } = scan.automaton
    if ((hits - 8) * (cache ? CLOSE_IF_LAZY : CLOSE) > length && states < SMALL_TABLE && !grammar.words) turn = TURN
    return hits
  }
}
