// Writes a pattern as the RegExp source that a backtracking engine runs best. It needs no flags, since moo refuses `i`
// and Chevrotain drops `u`, and has no capture groups, which moo refuses too.

import type { CharSet } from 'refa'
import {
  ASTRAL,
  firstOf,
  isNullable,
  itemsOf,
  join,
  NOTHING,
  type Node,
  range,
  SURROGATES,
  splitLoop,
} from './pattern.js'

/** Escapes as little as it can: V8 stops optimizing a RegExp whose source is over 20 KB, and moo joins all its rules. */
function unit(code: number): string {
  const char = String.fromCharCode(code)
  return code > 0x7f || /\w/.test(char) ? char : `\\x${code.toString(16).padStart(2, '0')}`
}

/** Never a negated class: Chevrotain's first-character index cannot read one. */
function unitClass(set: CharSet): string {
  if (set.size === 1) return unit(set.ranges[0].min)
  return `[${set.ranges.map(({ min, max }) => (min === max ? unit(min) : `${unit(min)}-${unit(max)}`)).join('')}]`
}

/** Surrogate pairs for the astral part of a set. High halves that take the same low halves share an alternative. */
function pairs(set: CharSet): Node[] {
  const highsByLows = new Map<string, { highs: CharSet; lows: CharSet }>()
  for (let high = 0; high < 0x400 && !set.isDisjointWith(ASTRAL); high++) {
    const base = 0x10000 + high * 0x400
    const { ranges } = set.intersect(range(base, base + 0x3ff))
    if (ranges.length === 0) continue
    const lows = NOTHING.union(ranges.map(({ min, max }) => ({ min: min - base + 0xdc00, max: max - base + 0xdc00 })))
    const highs = (highsByLows.get(lows.toString())?.highs ?? NOTHING).union(range(0xd800 + high))
    highsByLows.set(lows.toString(), { highs, lows })
  }
  return [...highsByLows.values()].map(({ highs, lows }) => join('sequence', [setNode(highs), setNode(lows)]))
}

function setNode(set: CharSet): Node {
  return { type: 'set', set }
}

/** The UTF-16 units that the characters of a set start with. */
export function firstUnits(set: CharSet): CharSet {
  return set.without(ASTRAL).union(...pairs(set).map(firstOf))
}

function setSource(set: CharSet): string {
  if (set.isDisjointWith(ASTRAL)) return unitClass(set)
  // The lookahead spares every other character a walk through the pairs.
  const astral = `(?=[\\ud800-\\udbff])${atom(join('choice', pairs(set)))}`
  return set.isSubsetOf(ASTRAL) ? `(?:${astral})` : `(?:${unitClass(set.without(ASTRAL))}|${astral})`
}

export function quantifier(min: number, max: number): string {
  if (max === Infinity) return ['*', '+'][min] ?? `{${min},}`
  if (min === 0 && max === 1) return '?'
  return min === max ? `{${min}}` : `{${min},${max}}`
}

/** `(?:[a]|b)*` as `[a]*(?:b[a]*)*`: a loop over one class runs with no backtracking stack. */
function unrolled(body: Node, min: number): string | undefined {
  let { plain, others } = splitLoop(body)
  if (plain.isSupersetOf(ASTRAL)) plain = plain.without(ASTRAL).union(SURROGATES)
  else if (!plain.isDisjointWith(ASTRAL)) others = [...others, setNode(plain.intersect(ASTRAL))]
  plain = plain.without(ASTRAL)
  if (plain.isEmpty || others.some((other) => isNullable(other) || !firstUnits(firstOf(other)).isDisjointWith(plain))) {
    return undefined
  }
  const run = unitClass(plain)
  if (others.length === 0) return run + quantifier(min, Infinity)
  const other = atom(join('choice', others))
  return `${min === 1 ? `(?:${run}|${other})` : ''}${run}*(?:${other}${run}*)*`
}

function atom(node: Node): string {
  return node.type === 'set' ? setSource(node.set) : `(?:${regexSource(node)})`
}

export function regexSource(node: Node): string {
  switch (node.type) {
    case 'set':
      return setSource(node.set)
    case 'sequence':
      return node.items.map((item) => (item.type === 'choice' ? atom(item) : regexSource(item))).join('')
    case 'choice':
      return node.items.map(regexSource).join('|')
    case 'look':
      return `(?${node.behind ? '<' : ''}${node.negate ? '!' : '='}${regexSource(node.body)})`
    case 'repeat': {
      const { body, min, max, lazy } = node
      const better = !lazy && min <= 1 && max === Infinity ? unrolled(body, min) : undefined
      return better ?? atom(body) + quantifier(min, max) + (lazy ? '?' : '')
    }
  }
}

/** Literals as one tree with shared prefixes, which takes the longest of them that matches. */
export function trie(literals: Node[]): Node {
  const branches = new Map<string, { head: Node; tails: Node[] }>()
  let canEnd = false
  for (const literal of literals) {
    const [head, ...tail] = itemsOf('sequence', literal)
    if (head === undefined) {
      canEnd = true
      continue
    }
    const branch = branches.get(regexSource(head)) ?? { head, tails: [] }
    branch.tails.push(join('sequence', tail))
    branches.set(regexSource(head), branch)
  }
  if (branches.size === 0) return join('sequence', [])
  const choices = [...branches.values()].map(({ head, tails }) => join('sequence', [head, trie(tails)]))
  const body = join('choice', choices)
  return canEnd ? { type: 'repeat', body, min: 0, max: 1, lazy: false } : body
}
