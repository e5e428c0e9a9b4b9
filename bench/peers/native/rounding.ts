// Each mode that has a Unicode class gets its own copy of a large automaton, and gcc takes many minutes over a function
// with a dozen of them. Such a grammar is given what people who write C scanners use: names take every non-ASCII
// character. That only spares the scanner work, and the checksum tells if it changes a token.

import type { Grammar } from '../grammar.js'
import { type Node, range } from '../pattern.js'

/** A class of more ranges than this is a Unicode property. */
const MOST_RANGES = 100
const NON_ASCII = range(0x80, 0x10ffff)

function rounded(node: Node): Node {
  if (node.type === 'set')
    return node.set.ranges.length > MOST_RANGES ? { ...node, set: node.set.union(NON_ASCII) } : node
  return 'items' in node ? { ...node, items: node.items.map(rounded) } : { ...node, body: rounded(node.body) }
}

export function withRoundedClasses(grammar: Grammar): Grammar {
  const modes = grammar.modes.map((rules) =>
    rules.map((rule) => ({ ...rule, patterns: rule.patterns.map((each) => ({ ...each, node: rounded(each.node) })) })),
  )
  return { ...grammar, modes }
}
