// The patterns of other generators as a tree, and that tree as regex source for the u flag.
//
// Those generators take a pattern's longest match, so only its set of strings counts, not the order of its parts. They
// also accept a pattern that matches the empty string, and never make a token of that match. `nonEmpty` takes it out.

import { unicodeRegExp } from '../../pattern/unicode.js'

export type Tree =
  /** One character, as regex source. */
  | { readonly op: 'char'; readonly source: string }
  | { readonly op: 'seq'; readonly items: readonly Tree[] }
  | { readonly op: 'alt'; readonly items: readonly Tree[] }
  | { readonly op: '*' | '+' | '?'; readonly body: Tree }
  /** A fragment. `filled` names the one that matches the same but for the empty string, if this one matches that. */
  | { readonly op: 'use'; readonly name: string; readonly filled?: () => string }

/** Stands in for a faulty pattern, so that the rest of a spec can still be checked. */
export const PLACEHOLDER: Tree = { op: 'char', source: '_' }

export function join(op: 'seq' | 'alt', items: readonly Tree[]): Tree {
  return items.length === 1 ? items[0] : { op, items }
}

export function matchesEmpty(tree: Tree): boolean {
  switch (tree.op) {
    case 'char':
      return false
    case 'seq':
      return tree.items.every(matchesEmpty)
    case 'alt':
      return tree.items.some(matchesEmpty)
    case '+':
      return matchesEmpty(tree.body)
    case 'use':
      return tree.filled !== undefined
    default:
      return true
  }
}

/** The same strings but for the empty one. Every tree has others, since the parser makes no empty sequence. */
export function nonEmpty(tree: Tree): Tree {
  if (tree.op === 'char' || !matchesEmpty(tree)) return tree
  switch (tree.op) {
    case 'seq': {
      // Either the front takes something, or the back does. Halving keeps the result at n log n.
      const half = tree.items.length >> 1
      const [front, back] = [join('seq', tree.items.slice(0, half)), join('seq', tree.items.slice(half))]
      return join('alt', [join('seq', [nonEmpty(front), back]), nonEmpty(back)])
    }
    case 'alt':
      return join('alt', tree.items.map(nonEmpty))
    case '?':
      return nonEmpty(tree.body)
    case 'use':
      return { op: 'use', name: tree.filled?.() ?? tree.name }
    default:
      return { op: '+', body: nonEmpty(tree.body) }
  }
}

function group(tree: Tree): string {
  return `(?:${print(tree)})`
}

export function print(tree: Tree): string {
  switch (tree.op) {
    case 'char':
      return tree.source
    case 'use':
      return `(?&${tree.name})`
    case 'alt':
      return tree.items.map(print).join('|')
    case 'seq':
      return tree.items.map((item) => (item.op === 'alt' ? group(item) : print(item))).join('')
    default:
      return (tree.body.op === 'char' || tree.body.op === 'use' ? print(tree.body) : group(tree.body)) + tree.op
  }
}

const NAMED: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' }

/** Regex source for one character, inside a class or outside. */
export function spell(character: string, inClass: boolean): string {
  if ((inClass ? /[\\\][^-]/ : /[\\\][^$.*+?(){}|]/).test(character)) return `\\${character}`
  if (character === ' ' || !unicodeRegExp(String.raw`[\p{C}\p{Z}\p{M}]`).test(character)) return character
  return NAMED[character] ?? `\\u{${(character.codePointAt(0) as number).toString(16)}}`
}
