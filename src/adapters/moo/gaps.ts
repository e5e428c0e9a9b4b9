// The pattern for the text between matches, in a state with a fallback rule.
//
// One character at a time would be right, since the lexer joins the pieces. But most of a gap is characters that no
// rule can start with, and the core can take a run of those as one piece.

import { type CharSet, CODE_POINT_END, complement, EMPTY, range, union } from '../../pattern/charset.js'
import { children, isNullable, type Node } from '../../pattern/ir.js'
import { parseRegex } from '../../pattern/parse.js'
import type { Pattern } from './check.js'

const ASCII_END = 0x80
const ANY: CharSet = [0, CODE_POINT_END]
const NOT_ASCII: CharSet = [ASCII_END, CODE_POINT_END]

/** At least the characters that the node can consume first. */
function firstOf(node: Node): CharSet {
  if (node.op === 'char') return node.set
  if (node.op === 'host') return ANY
  if (node.op === 'look' || node.op === 'behind') return EMPTY
  const items = children(node)
  const solid = node.op === 'seq' ? items.findIndex((item) => !isNullable(item)) : -1
  return union((solid < 0 ? items : items.slice(0, solid + 1)).map(firstOf))
}

function startsOf(pattern: Pattern): CharSet {
  if (typeof pattern === 'string') return range(pattern.charCodeAt(0))
  const { root } = parseRegex(pattern.source, pattern.flags, ASCII_END)
  if (isNullable(root)) return ANY
  // Unicode data has been read for ASCII only.
  return pattern.ignoreCase || /\\p/i.test(pattern.source) ? union([firstOf(root), NOT_ASCII]) : firstOf(root)
}

export function gapPattern(patterns: readonly Pattern[]): RegExp {
  const starts = union(patterns.map(startsOf))
  // The sets mix units with code points, so all that is past ASCII goes together.
  const safe = complement(starts[starts.length - 1] > ASCII_END ? union([starts, NOT_ASCII]) : starts, true)
  const bounds = safe.map((bound, index) => `\\u{${(bound - (index % 2)).toString(16)}}${index % 2 ? '' : '-'}`)
  return new RegExp(`[^][${bounds.join('')}]*`, 'u')
}
