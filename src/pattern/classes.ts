// Evaluates one-character constructs (characters, escapes, classes, set operations) to character sets.

import type { AST } from '@eslint-community/regexpp'
import { type CharSet, complement, EMPTY, intersect, range, subtract, union } from './charset.js'
import { foldAscii, foldByHost, listClass, remember } from './unicode.js'

export interface Flags {
  /** `'u'`, `'v'` or `''`. */
  readonly unicode: string
  readonly ignoreCase: boolean
  readonly multiline: boolean
  readonly dotAll: boolean
  /** Sets need be right only below this code point. */
  readonly limit: number
}

export type ClassNode =
  AST.CharacterClassElement | AST.CharacterSet | AST.CharacterClass | AST.ClassIntersection | AST.ClassSubtraction

export const LINE_ENDS: CharSet = [0xa, 0xb, 0xd, 0xe, 0x2028, 0x202a]
const WORD: CharSet = [0x30, 0x3a, 0x41, 0x5b, 0x5f, 0x60, 0x61, 0x7b]
const SPACE = union([
  [0x9, 0xe, 0x20, 0x21, 0x2000, 0x200b, 0x2028, 0x202a],
  ...[0xa0, 0x1680, 0x202f, 0x205f, 0x3000, 0xfeff].map((codePoint) => range(codePoint)),
])

export function wordSet(flags: Flags): CharSet {
  return flags.ignoreCase ? foldAscii(WORD, flags.unicode !== '') : WORD
}

function operands(node: ClassNode): readonly ClassNode[] {
  if (node.type === 'CharacterClass') return node.elements
  if (node.type === 'ExpressionCharacterClass') return [node.expression]
  return node.type === 'ClassIntersection' || node.type === 'ClassSubtraction' ? [node.left, node.right] : []
}

function some(node: ClassNode, test: (part: ClassNode) => boolean): boolean {
  return test(node) || operands(node).some((operand) => some(operand, test))
}

/** Whether case is hard to work out: anything but plain ASCII. */
function needsHostFolding(node: ClassNode): boolean {
  if (node.type === 'Character') return node.value > 0x7f
  if (node.type === 'ClassStringDisjunction')
    return node.alternatives.some(({ elements }) => elements.some(needsHostFolding))
  if (node.type === 'CharacterClassRange') return node.max.value > 0x7f
  return node.type === 'CharacterSet' && node.kind === 'property'
}

function escapeSet(node: AST.CharacterSet, flags: Flags): CharSet {
  if (node.kind === 'any') return complement(flags.dotAll ? EMPTY : LINE_ENDS, flags.unicode !== '')
  if (node.kind === 'property') return listClass(`\\p${node.raw.slice(2)}`, flags.limit)
  return node.kind === 'digit' ? range(0x30, 0x39) : node.kind === 'space' ? SPACE : wordSet(flags)
}

/** Under `ignoreCase` this is right for ASCII leaves only. */
function evaluate(node: ClassNode, flags: Flags): CharSet {
  const unicode = flags.unicode !== ''
  const leaf = (set: CharSet): CharSet => (flags.ignoreCase ? foldAscii(set, unicode) : set)
  const parts = operands(node).map((operand) => evaluate(operand, flags))
  let set: CharSet
  if (node.type === 'Character') set = leaf(range(node.value))
  else if (node.type === 'CharacterClassRange') set = leaf(range(node.min.value, node.max.value))
  else if (node.type === 'CharacterSet') set = escapeSet(node, flags)
  else if (node.type === 'ClassIntersection') set = intersect(parts[0], parts[1])
  else if (node.type === 'ClassSubtraction') set = subtract(parts[0], parts[1])
  else if (node.type === 'ClassStringDisjunction') {
    set = leaf(
      union(node.alternatives.map(({ elements }) => (elements.length === 1 ? range(elements[0].value) : EMPTY))),
    )
  } else set = union(parts)
  return 'negate' in node && node.negate ? complement(set, unicode) : set
}

/** The patterns of a spec spell the same few classes again and again. This forgets all when it is full. */
const recent = new Map<string, CharSet>()
const MOST_RECENT = 1000

function recall(source: string, { unicode, ignoreCase, dotAll, limit }: Flags, make: () => CharSet): CharSet {
  if (recent.size > MOST_RECENT) recent.clear()
  return remember(recent, `${unicode} ${ignoreCase} ${dotAll} ${limit} ${source}`, make)
}

/** The set for one character of a literal or a regex. */
export function characterSet(codePoint: number, flags: Flags): CharSet {
  if (!flags.ignoreCase) return range(codePoint)
  const hex = codePoint.toString(16).padStart(4, '0')
  const source = flags.unicode ? `\\u{${hex}}` : `\\u${hex}`
  const set = range(codePoint)
  return recall(source, flags, () =>
    codePoint < 0x80 ? foldAscii(set, flags.unicode !== '') : foldByHost(set, source, flags.unicode, flags.limit),
  )
}

/** The single characters that a class or an escape matches. */
export function classSet(node: ClassNode, flags: Flags): CharSet {
  return recall(node.raw, flags, () => {
    const set = evaluate(node, flags)
    if (!flags.ignoreCase || !some(node, needsHostFolding)) return set
    return foldByHost(set, node.raw, flags.unicode, flags.limit)
  })
}

/** Whether a class has a property such as `\p{RGI_Emoji}`, whose strings the host cannot be made to list. */
export function hasPropertyOfStrings(node: ClassNode): boolean {
  return some(node, (part) => part.type === 'CharacterSet' && part.kind === 'property' && part.strings)
}

/** The `\q{…}` strings of a class that are not one character long, each as the sets of its characters. */
export function classStrings(node: ClassNode, flags: Flags): CharSet[][] {
  if (node.type === 'ClassStringDisjunction') {
    return node.alternatives
      .filter(({ elements }) => elements.length !== 1)
      .map(({ elements }) => elements.map(({ value }) => characterSet(value, flags)))
  }
  const parts = operands(node).map((operand) => classStrings(operand, flags))
  if (node.type !== 'ClassIntersection' && node.type !== 'ClassSubtraction') return parts.flat()
  const right = new Set(parts[1].map((sets) => sets.join(' ')))
  return parts[0].filter((sets) => right.has(sets.join(' ')) === (node.type === 'ClassIntersection'))
}
