// Patterns -> factors: for each way to match, a few units in a row that it must have, and that text seldom has.
//
// Units are bytes as the sieve reads them, and a set of them is a bigint. Assertions are taken to pass.

import type { CharSet } from '../pattern/charset.js'
import { children, maxLength, type Node } from '../pattern/ir.js'
import { FACTOR_UNITS } from '../table/sieve.js'

export interface Factor {
  /** The units that it can have at each place. It has fewer than FACTOR_UNITS where the match can end. */
  readonly sets: readonly bigint[]
  /** What the match has before it. */
  readonly front: readonly Node[]
  /** If it starts in a lookbehind, the most characters in that. */
  readonly ahead?: number
}

/** Stands for what a host pattern takes. */
const ANY_TEXT: Node = { op: 'repeat', body: { op: 'char', set: [0, 0x110000] }, min: 0, max: Infinity, greedy: true }
/** The share of a text that is spaces, or in another script is one lead byte. */
export const COMMON = 0.15
/** What a factor costs by taking room in a bucket, as a share of the text. */
const ROOM = 1e-6
/** Bounds the work for patterns with long lists of alternatives in a row. */
const MOST_STEPS = 2_000_000

/** The parts of a node that take text or need it behind them, in order. */
function partsOf(node: Node): Node[] {
  if (node.op === 'seq') return node.items.flatMap(partsOf)
  return node.op === 'host' ? [ANY_TEXT] : needsText(node) ? [node] : []
}

function needsText(node: Node): boolean {
  if (node.op === 'behind') return !node.negate
  return node.op === 'char' || node.op === 'host' || (node.op !== 'look' && children(node).some(needsText))
}

export function memoized<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>()
  return (key) => known.get(key) ?? (known.set(key, make(key)).get(key) as V)
}

export class Factors {
  readonly unitsOf: (set: bigint) => number[] = memoized((set) =>
    [...set.toString(2)].reverse().flatMap((bit, unit) => (bit === '1' ? unit : [])),
  )
  /** A guess at the share of a text that is in a set. */
  readonly shareOf: (set: bigint) => number = memoized((set) => {
    let share = 0
    for (const unit of this.unitsOf(set)) {
      const isCommon = unit === 32 || (this.isUtf8 && unit >= 0xc0)
      const character = String.fromCharCode(unit)
      share += isCommon
        ? COMMON
        : /[etaoinsr]/.test(character)
          ? 0.06
          : /[a-z\x80-\xff]/.test(character)
            ? 0.015
            : 0.004
    }
    return Math.min(share, 1)
  })
  private readonly spellings = new Map<unknown, bigint[][]>()
  private steps = 0

  /** If it is not UTF-8, the text is a string or Latin-1. */
  constructor(private readonly isUtf8: boolean) {}

  /** For each length in units that a character of the set can have, the units at each place. */
  spell(set: CharSet): bigint[][] {
    const key = set.length > 16 ? set : set.join()
    let forms = this.spellings.get(key)
    if (forms) return forms
    forms = [[], [], [], []]
    this.spellings.set(key, forms)
    for (let run = 0; run < set.length; run += 2) {
      for (let code = set[run]; code < set[run + 1]; code++) {
        // A large set is not worth spelling. Nor can a malformed character be, or an astral one, which may be taken by halves.
        if (code > 0x7f && (set[run + 1] - code > 256 || code >> 11 === 0x1b || code >= 0xfffd)) {
          for (const [last, form] of forms.slice(0, this.isUtf8 ? 4 : 2).entries())
            for (let at = 0; at <= last; at++) form[at] = (form[at] ?? 0n) | ((1n << 256n) - (1n << 128n))
          return forms
        }
        const character = String.fromCharCode(code)
        const units = this.isUtf8 ? unescape(encodeURI(character)) : character
        const form = forms[units.length - 1]
        for (let at = 0; at < units.length; at++) {
          const unit = units.charCodeAt(at)
          form[at] = (form[at] ?? 0n) | (1n << BigInt(Math.min(unit, (unit & 0xff) | 0x80)))
        }
      }
    }
    return forms
  }

  /** Factors of which each match of the pattern has one. */
  of(root: Node): Factor[] {
    return this.choose([], partsOf(root), [])
  }

  /** The cheapest factors that start among `parts`. */
  private choose(before: readonly Node[], parts: readonly Node[], after: readonly Node[]): Factor[] {
    let best: Factor[] = [{ sets: [], front: [] }]
    let least = 1
    for (let at = 0; at < (parts.length || 1) && least > 4 * ROOM && this.steps < MOST_STEPS; at++) {
      const front = [...before, ...parts.slice(0, at)]
      const rest = [...parts.slice(at + 1), ...after]
      this.steps += front.length + rest.length
      const part = parts[at] as Node | undefined
      const factors =
        part?.op === 'alt'
          ? part.items.flatMap((item) => this.choose(front, partsOf(item), rest))
          : part?.op === 'behind'
            ? this.choose(front, partsOf(part.body), rest).map((factor) => ({ ...factor, ahead: maxLength(part.body) }))
            : [this.factor(front, part ? [part, ...rest] : rest)]
      let cost = 0
      for (const { sets, front } of factors) {
        const starts = 1 + Math.min(maxLength({ op: 'seq', items: front }, 8), 16)
        cost += ROOM + sets.reduce((share, set) => share * this.shareOf(set), Math.sqrt(starts))
      }
      if (cost < least) [best, least] = [factors, cost]
    }
    return best
  }

  private factor(front: readonly Node[], items: readonly Node[]): Factor {
    const sets = new Array<bigint>(FACTOR_UNITS).fill(0n)
    /** Adds a node that can start at each of `places`, which are bits, and returns those at which it can end. */
    const add = (places: number, node: Node): number => {
      if (!places) return 0
      this.steps++
      if (node.op === 'seq') return node.items.reduce(add, places)
      if (node.op === 'host') return add(places, ANY_TEXT)
      let ends = 0
      if (node.op === 'alt') for (const item of node.items) ends |= add(places, item)
      else if (node.op === 'char') {
        for (const form of this.spell(node.set)) {
          for (let place = 0; form.length && place < FACTOR_UNITS; place++) {
            if (!((places >> place) & 1)) continue
            for (let at = 0; at < form.length && place + at < FACTOR_UNITS; at++) sets[place + at] |= form[at]
            ends |= (1 << (place + form.length)) & ((1 << FACTOR_UNITS) - 1)
          }
        }
      } else if (node.op === 'repeat') {
        for (let turn = 0; turn < Math.min(node.max, FACTOR_UNITS); turn++) {
          if (turn >= node.min) ends |= places
          // Past the bound the factor is cut short.
          if (this.steps > MOST_STEPS) return 1
          places = add(places, node.body)
        }
        ends |= places
      } else return places
      return ends
    }
    const ends = items.reduce(add, 1)
    return { sets: this.steps > MOST_STEPS ? [] : sets.slice(0, ends ? Math.log2(ends & -ends) : FACTOR_UNITS), front }
  }
}
