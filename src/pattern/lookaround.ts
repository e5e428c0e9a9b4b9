// Turns lookaround into what a DFA can test: peeks at one character, a lookahead, or a lookbehind of bounded length.

import { MAX_BACK } from '../table/actions.js'
import { type CharSet, complement, EMPTY } from './charset.js'
import { alt, children, isNullable, maxLength, NOTHING, type Node, seq } from './ir.js'

/** The most characters that a lookbehind can read. MARGIN in table/memory.ts has room for them. */
export const MAX_BEHIND = 64
/** The most ways in which a lookbehind is taken apart. */
const MOST_WAYS = 500
const HOST: Node & { op: 'host' } = { op: 'host', nullable: true }
const PLAIN: readonly Node['op'][] = ['char', 'seq', 'alt', 'repeat', 'peek', 'behind']

export function peek(behind: boolean, set: CharSet, orEnd: boolean): Node {
  return { op: 'peek', behind, set, orEnd }
}

/** The negation of a formula of tests, by De Morgan's laws. */
function negation(node: Node, unicode: boolean): Node {
  if (node.op === 'peek') return peek(node.behind, complement(node.set, unicode), !node.orEnd)
  if (node.op === 'look' || node.op === 'behind') return { ...node, negate: !node.negate }
  const items = children(node).map((item) => negation(item, unicode))
  if (node.op !== 'seq') return seq(items)
  return items.length ? alt(items) : peek(false, EMPTY, false)
}

export function wordBoundary(word: CharSet, negate: boolean, unicode: boolean): Node {
  const side = (behind: boolean, isWord: boolean): Node =>
    peek(behind, isWord ? word : complement(word, unicode), !isWord)
  return alt([seq([side(true, true), side(false, negate)]), seq([side(true, false), side(false, !negate)])])
}

/** Lookaround asks only whether its body matches, so a repeat at its far end need make no optional turn. */
function shorten(node: Node, behind: boolean): Node {
  if (node.op === 'alt') return alt(node.items.map((item) => shorten(item, behind)))
  if (node.op === 'repeat') {
    if (node.min > 1) return { ...node, max: node.min }
    return node.min ? shorten(node.body, behind) : seq([])
  }
  if (node.op !== 'seq' || !node.items.length) return node
  const far = behind ? 0 : node.items.length - 1
  return seq(node.items.map((item, index) => (index === far ? shorten(item, behind) : item)))
}

/** The body as a formula of peeks, if it tests at most one character. `last` says that it may consume one. */
function asPeeks(node: Node, behind: boolean, last: boolean): Node | undefined {
  if (node.op === 'peek') return node
  if (node.op === 'char') return last ? peek(behind, node.set, false) : undefined
  if (node.op !== 'seq' && node.op !== 'alt') return undefined
  const far = behind ? 0 : node.items.length - 1
  const items = node.items.map((item, index) => asPeeks(item, behind, last && (node.op === 'alt' || index === far)))
  return items.every((item) => item !== undefined) ? { op: node.op, items } : undefined
}

function hasOnly(node: Node, ops: readonly Node['op'][]): boolean {
  return ops.includes(node.op) && children(node).every((child) => hasOnly(child, ops))
}

/** A bound on the characters that a lookaround's body can read, with those of its own kind, `op`, inside it. */
export function sightOf(body: Node, op: 'look' | 'behind' = 'look'): number {
  const beyond = (node: Node): number =>
    node.op === op ? sightOf(node.body, op) : children(node).reduce((most, child) => Math.max(most, beyond(child)), 0)
  return maxLength(body) + beyond(body)
}

/** Whether the node can make a test after its last character. */
function endsInTest(node: Node): boolean {
  if (node.op === 'char') return false
  if (node.op === 'alt' || node.op === 'repeat') return children(node).some(endsInTest)
  if (node.op !== 'seq') return true
  const solid = node.items.findLastIndex((item) => !isNullable(item))
  return node.items.slice(Math.max(solid, 0)).some(endsInTest)
}

/**
 * A formula of tests that passes where the items match before the place. A test at their end may depend on what comes
 * next, so it is moved out: `(?<=ab\bc?)` is `(?<=ab\bc)|\b(?<=ab)`. What cannot be done is left as a host node.
 */
function lookbehind(items: readonly Node[], ways: { left: number }): Node {
  const body = seq(items)
  if (ways.left-- < 0) return HOST
  if (!endsInTest(body))
    return isNullable(body) ? NOTHING : hasOnly(body, PLAIN) ? { op: 'behind', negate: false, body } : HOST
  const last = items[items.length - 1]
  const ending = (...end: readonly Node[]): Node => lookbehind([...items.slice(0, -1), ...end], ways)
  if (last.op === 'repeat') {
    const { min, max } = last
    const turned = max ? [ending({ ...last, min: Math.max(min - 1, 0), max: max - 1 }, last.body)] : []
    return alt(min ? turned : [...turned, ending()])
  }
  if (last.op === 'seq') return ending(...last.items)
  if (last.op === 'alt' && !hasOnly(last, ['seq', 'alt', 'peek'])) return alt(last.items.map((item) => ending(item)))
  return seq([last, ending()])
}

export interface Look {
  readonly behind: boolean
  readonly negate: boolean
  readonly unicode: boolean
  /** Whether the body has a group that is read. A stream may not hold its text if it lies over one character ahead. */
  readonly captures: boolean
  /** Whether a long lookbehind may be compiled. */
  readonly badges: boolean
}

export function lookaround(full: Node, { behind, negate, unicode, captures, badges }: Look): Node {
  const keepsText = captures && (maxLength(full) > 1 || !hasOnly(full, ['char', 'seq', 'alt', 'repeat']))
  const body = keepsText ? full : shorten(full, behind)
  let tests = keepsText ? undefined : asPeeks(body, behind, true)
  if (behind && badges && sightOf(body, 'behind') <= MAX_BEHIND && (!keepsText || hasOnly(body, PLAIN)))
    tests ??= lookbehind([body], { left: MOST_WAYS })
  if (tests && hasOnly(tests, [...PLAIN, 'look'])) return negate ? negation(tests, unicode) : tests
  if (!behind && !keepsText && hasOnly(body, [...PLAIN, 'look']))
    return { op: 'look', negate, body, isTest: sightOf(body) > MAX_BACK }
  return behind || negate ? HOST : { ...HOST, needs: body }
}

/** The body of a lookbehind as a pattern that reads backwards. */
export function mirror(node: Node): Node {
  if (node.op === 'peek') return peek(!node.behind, node.set, node.orEnd)
  if (node.op === 'behind') return { op: 'look', negate: node.negate, body: mirror(node.body), isTest: false }
  if (node.op === 'repeat') return { ...node, body: mirror(node.body) }
  return node.op === 'seq' || node.op === 'alt' ? { op: node.op, items: node.items.map(mirror).reverse() } : node
}
