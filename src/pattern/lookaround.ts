// Turns lookaround into what a DFA can test: peeks at one character, or a lookahead with no long lookbehind inside.

import { MAX_BACK } from '../table/actions.js'
import { type CharSet, complement, EMPTY } from './charset.js'
import { alt, children, maxLength, type Node, seq } from './ir.js'

export function peek(behind: boolean, set: CharSet, orEnd: boolean): Node {
  return { op: 'peek', behind, set, orEnd }
}

/** The negation of a formula of peeks, by De Morgan's laws. */
function negation(node: Node, unicode: boolean): Node {
  if (node.op === 'peek') return peek(node.behind, complement(node.set, unicode), !node.orEnd)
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

/** A bound on the characters that a lookahead's body can read, with the lookaheads inside it. */
export function sightOf(body: Node): number {
  const beyond = (node: Node): number =>
    node.op === 'look' ? sightOf(node.body) : children(node).reduce((most, child) => Math.max(most, beyond(child)), 0)
  return maxLength(body) + beyond(body)
}

/** `captures` says that the body has a group that is read, whose text a stream would not hold if it were over one character. */
export function lookaround(full: Node, behind: boolean, negate: boolean, unicode: boolean, captures: boolean): Node {
  const isHost = captures && (maxLength(full) > 1 || !hasOnly(full, ['char', 'seq', 'alt', 'repeat']))
  const body = isHost ? full : shorten(full, behind)
  const peeks = !isHost && asPeeks(body, behind, true)
  if (peeks) return negate ? negation(peeks, unicode) : peeks
  const isPlain = hasOnly(body, ['char', 'seq', 'alt', 'repeat', 'peek', 'look'])
  if (!behind && !isHost && isPlain) return { op: 'look', negate, body, isTest: sightOf(body) > MAX_BACK }
  return { op: 'host', needs: behind || negate ? undefined : body, nullable: true }
}
