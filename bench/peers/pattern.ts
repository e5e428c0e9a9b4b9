// Patterns as trees over character sets. refa parses them, not spanlex, so a peer's tokens are a second opinion.

import { CharSet, type Element, JS, type NoParent, type Parent } from 'refa'

/** A peer cannot express the spec, or the benchmark cannot translate it. The message says why. */
export class Unsupported extends Error {}

/** A pattern without the `u` flag has sets of UTF-16 units. One with it has code points, and no surrogates. */
export type Node =
  | { type: 'set'; set: CharSet }
  | { type: 'sequence' | 'choice'; items: Node[] }
  | { type: 'repeat'; body: Node; min: number; max: number; lazy: boolean }
  | { type: 'look'; body: Node; behind: boolean; negate: boolean }

export function range(min: number, max: number = min): CharSet {
  return CharSet.fromRange(0x10ffff, { min, max })
}

export const NOTHING = CharSet.empty(0x10ffff)
export const SURROGATES = range(0xd800, 0xdfff)
export const ASTRAL = range(0x10000, 0x10ffff)

/** Flattens, so that the items of a sequence are never sequences, nor those of a choice choices. */
export function join(type: 'sequence' | 'choice', nodes: Node[]): Node {
  const items = nodes.flatMap((node) => (node.type === type ? node.items : [node]))
  return items.length === 1 ? items[0] : { type, items }
}

export function itemsOf(type: 'sequence' | 'choice', node: Node): Node[] {
  return node.type === type ? node.items : [node]
}

export function parsePattern(source: string, flags: string): Node {
  const unicode = /[uv]/.test(flags)
  const body = (parent: NoParent<Parent>): Node =>
    join(
      'choice',
      parent.alternatives.map((alternative) => join('sequence', alternative.elements.map(element))),
    )
  const element = (node: NoParent<Element>): Node => {
    switch (node.type) {
      case 'CharacterClass':
        return { type: 'set', set: unicode ? node.characters.without(SURROGATES) : node.characters.resize(0x10ffff) }
      case 'Alternation':
        return body(node)
      case 'Quantifier':
        return { type: 'repeat', body: body(node), min: node.min, max: node.max, lazy: node.lazy }
      case 'Assertion':
        return { type: 'look', body: body(node), behind: node.kind === 'behind', negate: node.negate }
      case 'Unknown':
        throw new Unsupported(`the benchmark does not translate the backreference in /${source}/`)
    }
  }
  return body(JS.Parser.fromLiteral({ source, flags }).parse({ backreferences: 'unknown', simplify: false }).expression)
}

export function parseLiteral(text: string, ignoreCase: boolean): Node {
  const flags = (ignoreCase ? 'i' : '') + (/[\ud800-\udfff]/.test(text) ? 'u' : '')
  return parsePattern(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), flags)
}

export function isNullable(node: Node): boolean {
  switch (node.type) {
    case 'set':
      return false
    case 'sequence':
      return node.items.every(isNullable)
    case 'choice':
      return node.items.some(isNullable)
    case 'repeat':
      return node.min === 0 || isNullable(node.body)
    case 'look':
      return true
  }
}

/** The characters that a match can start with. */
export function firstOf(node: Node): CharSet {
  switch (node.type) {
    case 'set':
      return node.set
    case 'sequence': {
      const solid = node.items.findIndex((item) => !isNullable(item))
      return NOTHING.union(...node.items.slice(0, solid < 0 ? undefined : solid + 1).map(firstOf))
    }
    case 'choice':
      return NOTHING.union(...node.items.map(firstOf))
    case 'repeat':
      return firstOf(node.body)
    case 'look':
      return NOTHING
  }
}

export function contains(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true
  if (node.type === 'set') return false
  return 'items' in node ? node.items.some((item) => contains(item, test)) : contains(node.body, test)
}

/**
 * Splits a loop's body into the characters that it takes one at a time, and its other alternatives. Both peers' regex
 * engines and byte automata have a better form for the first part.
 */
export function splitLoop(body: Node): { plain: CharSet; others: Node[] } {
  const items = itemsOf('choice', body)
  return {
    plain: NOTHING.union(...items.flatMap((item) => (item.type === 'set' ? [item.set] : []))),
    others: items.filter((item) => item.type !== 'set'),
  }
}
