// The pattern IR: what is left of a regex once flags, escapes and groups have been resolved to character sets.

import type { CharSet } from './charset.js'

export type Node =
  | { readonly op: 'char'; readonly set: CharSet }
  | { readonly op: 'seq'; readonly items: readonly Node[] }
  /** Ordered. `sources` is the text of each alternative, where the author wrote them. */
  | { readonly op: 'alt'; readonly items: readonly Node[]; readonly sources?: readonly string[] }
  | { readonly op: 'repeat'; readonly body: Node; readonly min: number; readonly max: number; readonly greedy: boolean }
  /** Passes if the character before or after is in `set`, or if there is none and `orEnd`. */
  | { readonly op: 'peek'; readonly behind: boolean; readonly set: CharSet; readonly orEnd: boolean }
  /** A lookahead with nothing for the host in it. A test is one that is too long to be carried as a debt. */
  | { readonly op: 'look'; readonly negate: boolean; readonly body: Node; readonly isTest: boolean }
  /** A lookbehind of several characters. Its body has no `look`, and takes a character before it tests anything. */
  | { readonly op: 'behind'; readonly negate: boolean; readonly body: Node }
  /** A test that only the host's RegExp can make. It cannot pass unless `needs` matches here. */
  | { readonly op: 'host'; readonly needs?: Node; readonly nullable: boolean }

export interface ParsedPattern {
  readonly root: Node
  /** Whether the sets hold code points, and not code units. */
  readonly unicode: boolean
  /** The first construct that makes this a host pattern. */
  readonly host?: Construct
  /** Whether it has a `behind`. */
  readonly behind?: boolean
  /** The first lazy repeat. */
  readonly lazy?: Construct
  readonly hasNamedGroups: boolean
  /** Whether the text of some group may be asked for. */
  readonly hasCaptures: boolean
  /** For each capturing group, its name or null. */
  readonly groups: readonly (string | null)[]
  /** The length of the longest `look` that is no test. */
  readonly lookahead: number
}

export interface Construct {
  readonly name: string
  readonly index: number
}

export const NOTHING: Node = { op: 'seq', items: [] }

export function seq(items: readonly Node[]): Node {
  return items.length === 1 ? items[0] : { op: 'seq', items }
}

export function alt(items: readonly Node[], sources?: readonly string[]): Node {
  return items.length === 1 ? items[0] : { op: 'alt', items, sources }
}

/** Whether the node can match without consuming, if its assertions pass. */
export function isNullable(node: Node): boolean {
  switch (node.op) {
    case 'char':
      return false
    case 'seq':
      return node.items.every(isNullable)
    case 'alt':
      return node.items.some(isNullable)
    case 'repeat':
      return node.min === 0 || isNullable(node.body)
    case 'host':
      return node.nullable
    default:
      return true
  }
}

/** The most characters that the node consumes, with each unbounded repeat making at most `turns` optional turns. */
export function maxLength(node: Node, turns: number = Infinity): number {
  switch (node.op) {
    case 'char':
      return 1
    case 'seq':
      return node.items.reduce((sum, item) => sum + maxLength(item, turns), 0)
    case 'alt':
      return node.items.reduce((most, item) => Math.max(most, maxLength(item, turns)), 0)
    case 'repeat':
      return maxLength(node.body, turns) * (node.max === Infinity ? node.min + turns : node.max) || 0
    default:
      return 0
  }
}

export function children(node: Node): readonly Node[] {
  if (node.op === 'seq' || node.op === 'alt') return node.items
  if (node.op === 'repeat' || node.op === 'look' || node.op === 'behind') return [node.body]
  return node.op === 'host' && node.needs ? [node.needs] : []
}

/** Whether the node has a test that takes a side scan or the host's RegExp. */
export function looksFar(node: Node): boolean {
  return node.op === 'host' || (node.op === 'look' && node.isTest) || children(node).some(looksFar)
}

export function looksFarBehind(node: Node): boolean {
  return node.op === 'behind' || children(node).some(looksFarBehind)
}

/** Whether the node can test the character before it without having consumed one. */
export function startsByLookingBehind(node: Node): boolean {
  if (node.op === 'peek') return node.behind
  if (node.op === 'behind') return true
  if (node.op !== 'seq') return children(node).some(startsByLookingBehind)
  for (const item of node.items) {
    if (startsByLookingBehind(item)) return true
    if (item.op !== 'host' && !isNullable(item)) break
  }
  return false
}
