// Random inputs: short ones that fast-check can shrink piece by piece, and long ones grown from a seed.

import fc from 'fast-check'
import { cutsEvery } from './drivers.js'
import type { Source } from './expected.js'
import { FENCE } from './oracle.js'

const USUAL = [...'aabbc ']
const ASCII = [...USUAL, ...'\n\rABkKsS1_-]e\0', '\r\n']
const WIDE = [...'éÉßẞσςΣ中\u212a\u017f\u2028\ufeff\ufffd\xa0ÿ🦀𐐀𐐨🦁', '\ud83e', '\udd80']

/** Truncated, overlong, surrogate, out-of-range and stray sequences, and the halves of marks. */
const MALFORMED = [
  'c3',
  'e4b8',
  'f09fa6',
  'f09f',
  '80',
  'bf',
  'c080',
  'e080',
  'eda080',
  'f490',
  'ff',
  'fe',
  'efbb',
].map((hex) => (hex.match(/../g) as string[]).map((byte) => Number.parseInt(byte, 16)))

const encoder = new TextEncoder()
const piece = fc.oneof(...[USUAL, USUAL, ASCII, WIDE].map((pieces) => fc.constantFrom(...pieces)))
const bytesOf = (pieces: (string | number[])[]) =>
  Uint8Array.from(pieces.flatMap((piece) => (typeof piece === 'string' ? [...encoder.encode(piece)] : piece)))

export const shortText = fc.array(piece, { maxLength: 9 }).map((pieces) => pieces.join(''))
const shortBytes = fc.array(fc.oneof(piece, fc.constantFrom(...MALFORMED)), { maxLength: 4 }).map(bytesOf)
export const shortInput: fc.Arbitrary<Source> = fc.oneof(shortText, shortText, shortText, shortBytes)

/** Whole numbers below a bound, from a 32-bit xorshift. */
export function seeded(seed: number): (bound: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1
  return (bound) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * bound)
  }
}

export interface Recipe {
  length: number
  seed: number
  /** How many pieces in 1,000 are not ASCII. */
  wide: number
  malformed: boolean
  /** Repeat a few phrases, which keeps lanes that guessed wrong out of step. */
  periodic: boolean
}

export const recipe = (maxLength: number): fc.Arbitrary<Recipe> =>
  fc.record({
    // fast-check favours small numbers, so the draw is uniform but shrinks all the same.
    length: fc.noBias(fc.nat(maxLength)),
    seed: fc.noShrink(fc.nat()),
    wide: fc.constantFrom(0, 1, 50, 600),
    malformed: fc.constantFrom(false, false, false, true),
    periodic: fc.boolean(),
  })

/** Phrases with a fence after each: a few pieces for wild patterns, or with `runs` some that outlast a lane. */
export function grow({ length, seed, wide, malformed, periodic }: Recipe, runs: boolean): Source {
  const random = seeded(seed)
  const oneOf = <T>(choices: T[]) => choices[random(choices.length)]
  const next = () => {
    if (random(1000) >= wide) return oneOf(random(4) ? USUAL : ASCII)
    return malformed && random(3) === 0 ? oneOf(MALFORMED) : oneOf(WIDE)
  }
  const phrase = () => {
    const pieces = Array.from({ length: random(runs ? 40 : 6) }, next)
    if (!runs || random(30)) return pieces
    const run = Array(random(oneOf([40, 40, 300, 300, 1400]))).fill(next())
    return [...pieces, ...run, next(), next()]
  }
  const stock = Array.from({ length: 1 + random(3) }, phrase)
  const pieces: (string | number[])[] = []
  while (pieces.length < length) pieces.push(...(periodic && random(200) ? oneOf(stock) : phrase()), FENCE)
  pieces.length = length
  return malformed ? bytesOf(pieces) : pieces.join('')
}

/** Chunkings for a long input: even sizes on both sides of a block and a window, and uneven ones. */
export const someChunkings = (seed: number) => (length: number) => {
  const random = seeded(seed)
  const uneven: number[] = []
  for (let at = random(9); at < length; at += random([4, 200, 3000, 20_000][random(4)])) uneven.push(at)
  return [uneven, cutsEvery(length > 70_000 ? 65_536 + random(3000) : 1 + random(1 + (length >> 1)), length)]
}
