// Patterns -> their sieve, in the layout that table/sieve.ts draws.

import { CODE_POINT_END } from '../pattern/charset.js'
import { children, maxLength, type Node } from '../pattern/ir.js'
import { parseLiteral, parseRegex } from '../pattern/parse.js'
import { type FlatPattern, mayReadUnicode } from '../spec/flat.js'
import {
  BUCKETS,
  FACTOR_UNITS,
  PROBE_COUNT,
  PROBE_PLACE,
  PROBE_SIZE,
  PROBES,
  REACH_AHEAD,
  REACH_BUDGET,
  REACH_SIZE,
  REACHES,
  SIEVE_SIZE,
  STEPS,
} from '../table/sieve.js'
import type { Grammar } from '../table/types.js'
import { COMMON, type Factor, Factors, memoized } from './factors.js'

const ANY_UNIT = (1n << 256n) - 1n
/** A sieve is built once the units that have been searched, times the number of patterns, come to this. */
const DUE = 1 << 18
/** More would fill the buckets, and the sieve would let everything through. */
const MOST_PATTERNS = 10_000
const NEVER = 0xffff
/** A character is at most this many units, so an ASCII one costs as much, and a unit of another one costs 1. */
const CHARACTER = 4
/** A place is narrow if it allows at most this many units, and a factor is loose unless it starts with enough of those. */
const MOST_NARROW = 8
const LEAST_TIGHT = 3

/** The trees of a pattern or of its words, right for all characters. */
function rootsOf(pattern: FlatPattern): Node[] {
  const { source, flags, isLiteral, parsed, words = [source] } = pattern
  if (isLiteral) return words.map((word) => parseLiteral(word, !!flags, CODE_POINT_END).root)
  return [(mayReadUnicode(pattern) ? parseRegex(source, flags, CODE_POINT_END) : parsed).root]
}

/** False if a match can start almost anywhere, as in a lexer with a rule for spaces or for words. */
function buildSieve(patterns: readonly FlatPattern[], isUtf8: boolean, isEager?: boolean): Uint16Array | false {
  const factors = new Factors(isUtf8)
  const { unitsOf, shareOf } = factors
  const found: Factor[] = []
  // A lexer is known by one of its smallest patterns.
  for (const pattern of [...patterns].sort((a, b) => a.size - b.size)) {
    for (const factor of rootsOf(pattern).flatMap((root) => factors.of(root))) {
      if (factor.sets.length < 2 && shareOf(factor.sets[0] ?? ANY_UNIT) >= COMMON && !isEager) return false
      found.push(factor)
    }
  }
  // A bucket lets through whatever its factors allow together, so once one allows much, the rest of the others counts for
  // nothing. So those go together that are narrow for as long, and the loose ones, of rank 0, have buckets to themselves.
  const rank = memoized(({ sets, front }: Factor) => {
    const narrow = [...sets, ANY_UNIT].findIndex((set) => unitsOf(set).length > MOST_NARROW)
    return narrow < LEAST_TIGHT ? 0 : narrow + FACTOR_UNITS * front.length
  })
  found.sort((a, b) => rank(a) - rank(b) || Number((a.sets[0] ?? 0n) - (b.sets[0] ?? 0n)))
  const loose = found.filter((factor) => !rank(factor)).length
  const tight = found.length - loose
  const taken = Math.min(loose, Math.max(BUCKETS / 2, BUCKETS - tight))

  const sieve = new Uint16Array(SIEVE_SIZE)
  const bytes = new Uint8Array(sieve.buffer)
  const shares = Array.from({ length: FACTOR_UNITS }, (_, place) => ({
    place,
    share: found.reduce((sum, { sets }) => sum + shareOf(sets[place] ?? ANY_UNIT), 0),
  }))
  const probed = shares.sort((a, b) => a.share - b.share).slice(0, PROBE_COUNT)
  /** For each place, the buckets that allow anything there. */
  const open = new Array<number>(FACTOR_UNITS).fill(0)
  open[FACTOR_UNITS - 1] = NEVER
  for (let reach = REACHES; reach < SIEVE_SIZE; reach += REACH_SIZE) sieve.fill(NEVER, reach, reach + REACH_BUDGET)

  for (const [index, { sets, front, ahead = 0 }] of found.entries()) {
    const bucket = Math.floor(
      index < loose ? (index * taken) / loose : taken + ((index - loose) * (BUCKETS - taken)) / tight,
    )
    for (let place = 0; place < FACTOR_UNITS; place++) {
      if (place >= sets.length) open[place] |= 1 << bucket
      if (open[place] & (1 << bucket)) continue
      const firsts = unitsOf(sets[place])
      for (const second of unitsOf(sets[place + 1] ?? 0xffffffffn))
        for (const first of firsts) sieve[((first | (second << 8)) % STEPS) * FACTOR_UNITS + place] |= 1 << bucket
    }

    for (const [probe, { place }] of probed.entries()) {
      const at = PROBES + probe * PROBE_SIZE
      sieve[at + PROBE_PLACE] = place
      for (const unit of unitsOf(sets[place] ?? ANY_UNIT)) {
        bytes[2 * at + (unit & 15)] |= 1 << (bucket >> 1)
        bytes[2 * at + 16 + (unit >> 4)] |= 1 << (bucket >> 1)
      }
    }

    // The way back is free over what a loop can take.
    const reach = REACHES + bucket * REACH_SIZE
    const before: Node = { op: 'seq', items: front }
    const budget = CHARACTER * maxLength(before, 0)
    const allow = (node: Node, isFree: boolean): void => {
      if (node.op === 'host') sieve.fill(0, reach, reach + REACH_BUDGET)
      else if (node.op === 'char') {
        for (const unit of factors.spell(node.set).flat().flatMap(unitsOf))
          sieve[reach + unit] = Math.min(sieve[reach + unit], isFree ? 0 : unit < 0x80 ? CHARACTER : 1)
      } else if (node.op !== 'look' && node.op !== 'behind')
        for (const child of children(node)) allow(child, isFree || (node.op === 'repeat' && node.max === Infinity))
    }
    allow(before, budget >= NEVER)
    sieve[reach + REACH_BUDGET] = Math.max(sieve[reach + REACH_BUDGET], budget % NEVER)
    sieve[reach + REACH_AHEAD] = Math.max(sieve[reach + REACH_AHEAD], CHARACTER * ahead)
  }
  for (let at = 0; at < PROBES; at++) sieve[at] |= open[at % FACTOR_UNITS]
  return sieve
}

/** With `isEager` a sieve is made whether or not it pays. */
export function sieveOf(patterns: readonly FlatPattern[], isEager?: boolean): Grammar['sieve'] {
  const count = patterns.reduce((sum, { words }) => sum + (words?.length ?? 1), 0)
  const built = memoized((isUtf8: boolean) => count <= MOST_PATTERNS && buildSieve(patterns, isUtf8, isEager))
  let due = isEager ? -1 : DUE / count
  return (isUtf8, units) => {
    due -= units
    return (due < 0 && built(isUtf8)) || undefined
  }
}
