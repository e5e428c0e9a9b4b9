// Writes a pattern over UTF-8 bytes, in the syntax that re2c and flex share. Both scanners stop at a NUL sentinel, so
// no pattern takes NUL, and the end of input is a NUL in trailing context.

import type { CharSet } from 'refa'
import {
  ASTRAL,
  contains,
  itemsOf,
  join,
  NOTHING,
  type Node,
  range,
  SURROGATES,
  splitLoop,
  Unsupported,
} from '../pattern.js'
import { quantifier } from '../regex-source.js'

export interface BytePattern {
  head: string
  /** One byte that must follow, and is not part of the token. */
  trailing?: string
}

const ASCII = range(1, 0x7f)
const NON_ASCII = range(0x80, 0x10ffff).without(SURROGATES)
const HIGH_BYTES = range(0x80, 0xff)

/** The code points of each length of UTF-8 sequence, with the marker of its first byte. */
const FORMS = [
  { points: range(0x80, 0x7ff), marker: 0xc0, tail: 1 },
  { points: range(0x800, 0xffff), marker: 0xe0, tail: 2 },
  { points: ASTRAL, marker: 0xf0, tail: 3 },
]

function byteClass(set: CharSet): string {
  const byte = (code: number): string => `\\x${code.toString(16).padStart(2, '0')}`
  return `[${set.ranges.map(({ min, max }) => (min === max ? byte(min) : `${byte(min)}-${byte(max)}`)).join('')}]`
}

function either(choices: string[]): string {
  return choices.length === 1 ? choices[0] : `(${choices.join('|')})`
}

/** A class without `u` that takes every surrogate takes every astral character, a half at a time. */
function codePoints(set: CharSet): CharSet {
  if (set.isDisjointWith(SURROGATES)) return set
  if (!set.isSupersetOf(SURROGATES)) throw new Unsupported('a pattern names single surrogates, which UTF-8 lacks')
  return set.without(SURROGATES).union(ASTRAL)
}

/** The sequences for the members of `set` from `base` on, with `tail` bytes after the first. Equal tails are shared. */
function sequences(set: CharSet, base: number, marker: number, tail: number): string[] {
  const step = 64 ** tail
  const leadsByRest = new Map<string, CharSet>()
  for (let digit = 0; digit < 64 && base + digit * step <= 0x10ffff; digit++) {
    const from = base + digit * step
    const part = set.intersect(range(from, Math.min(from + step - 1, 0x10ffff)))
    if (part.isEmpty) continue
    const rest = part.size === step ? '[\\x80-\\xbf]'.repeat(tail) : either(sequences(part, from, 0x80, tail - 1))
    leadsByRest.set(rest, (leadsByRest.get(rest) ?? NOTHING).union(range(marker + digit)))
  }
  return [...leadsByRest].map(([rest, leads]) => byteClass(leads) + rest)
}

function character(units: CharSet): string {
  const set = codePoints(units)
  const ascii = set.isDisjointWith(ASCII) ? [] : [byteClass(set.intersect(ASCII))]
  const longer = set.isSupersetOf(NON_ASCII)
    ? ['[\\xc0-\\xff][\\x80-\\xbf]+']
    : FORMS.flatMap(({ points, marker, tail }) => sequences(set.intersect(points), 0, marker, tail))
  if (ascii.length + longer.length === 0) throw new Unsupported('a pattern needs NUL, which is the sentinel')
  return longer.length === 0 ? ascii[0] : `(${[...ascii, ...longer].join('|')})`
}

/**
 * Inside a pattern, an alternative that needs the end of the input is dropped, since neither tool can ask for that
 * there. The checksum tells if the input ends in one.
 */
function withoutEnds(alternatives: Node[]): Node[] {
  return alternatives.filter((alternative) => {
    const last = itemsOf('sequence', alternative).at(-1)
    const isAhead = last?.type === 'look' && !last.behind
    return !(isAhead && trailingByte(last.body, last.negate) === byteClass(range(0)))
  })
}

/** A loop that takes all non-ASCII characters need not decode them, and nobody who writes C scanners would. */
function loopBody(body: Node): string {
  const { plain, others } = splitLoop(body)
  if (!codePoints(plain).isSupersetOf(NON_ASCII)) return bytes(body)
  return either([byteClass(plain.intersect(ASCII).union(HIGH_BYTES)), ...withoutEnds(others).map(bytes)])
}

function bytes(node: Node): string {
  switch (node.type) {
    case 'set':
      return character(node.set)
    case 'sequence':
      return node.items.length === 0 ? '""' : node.items.map(bytes).join('')
    case 'choice':
      return either(withoutEnds(node.items).map(bytes))
    case 'look':
      throw new Unsupported('a pattern has lookaround other than one character of lookahead at its end')
    case 'repeat': {
      if (node.lazy) throw new Unsupported('a pattern has a lazy repeat')
      const isLoop = node.max === Infinity && node.min <= 1
      return `(${isLoop ? loopBody(node.body) : bytes(node.body)})${quantifier(node.min, node.max)}`
    }
  }
}

function trailingByte(body: Node, negate: boolean): string | undefined {
  if (body.type !== 'set') return undefined
  const set = codePoints(body.set)
  const takesAll = set.isSupersetOf(NON_ASCII)
  if (!takesAll && !set.isDisjointWith(NON_ASCII)) return undefined
  const taken = set.intersect(ASCII).union(takesAll ? HIGH_BYTES : NOTHING)
  return byteClass(negate ? range(0, 0xff).without(taken) : taken)
}

/** Trailing context belongs to a whole rule, so a pattern is split wherever only some of its endings have any. */
export function bytePatterns(node: Node): BytePattern[] {
  const items = itemsOf('sequence', node)
  const front = items.slice(0, -1)
  const last = items.at(-1)
  const endingIn = (...ending: Node[]): BytePattern[] => bytePatterns(join('sequence', [...front, ...ending]))
  if (last && contains(last, (part) => part.type === 'look')) {
    if (last.type === 'choice') return last.items.flatMap((item) => endingIn(item))
    if (last.type === 'repeat' && last.min === 0 && last.max === 1 && !last.lazy) {
      return [...endingIn(last.body), ...endingIn()]
    }
    const trailing = last.type === 'look' && !last.behind ? trailingByte(last.body, last.negate) : undefined
    if (trailing) return [{ head: bytes(join('sequence', front)), trailing }]
  }
  return [{ head: bytes(node) }]
}
