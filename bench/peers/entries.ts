// A mode's rules as entries for a lexer that takes the first match. Literals are grouped, and a keyword is guarded
// against being the front of a longer name.

import type { CharSet } from 'refa'
import { movesAlike } from './action.js'
import type { GrammarRule } from './grammar.js'
import { contains, firstOf, itemsOf, join, type Node } from './pattern.js'
import type { Entry } from './plan.js'
import { firstUnits, regexSource, trie } from './regex-source.js'

/** A rule for names: it ends in a loop, and `guard` refuses any unit that the loop could go on with. */
interface Host {
  rule: GrammarRule
  source: string
  whole: RegExp
  guard: Node
}

function entryOf(rule: GrammarRule, node: Node, extra: Partial<Entry> = {}): Entry {
  return {
    action: rule.action,
    source: regexSource(node),
    first: firstUnits(firstOf(node)).ranges.map(({ min, max }) => [min, max]),
    lineBreaks: contains(node, (part) => part.type === 'set' && part.set.has(10)),
    ...extra,
  }
}

function hostsOf(rule: GrammarRule, alphabet: CharSet): Host[] {
  return rule.patterns.flatMap(({ node }) => {
    const last = itemsOf('sequence', node).at(-1)
    if (last?.type !== 'repeat' || last.max !== Infinity) return []
    const source = regexSource(node)
    const body: Node = { type: 'set', set: firstUnits(firstOf(last.body)).intersect(alphabet) }
    const guard: Node = { type: 'look', body, behind: false, negate: true }
    return [{ rule, source, whole: new RegExp(`^(?:${source})$`), guard }]
  })
}

function literalEntries(rule: GrammarRule, rules: GrammarRule[], hosts: Host[]): Entry[] {
  const isAlone = (node: Node): boolean =>
    rules.every(({ patterns }) =>
      patterns.every((p) => p.node === node || firstOf(p.node).isDisjointWith(firstOf(node))),
    )
  const groups = new Map<Host | string, { words: string[]; nodes: Node[] }>()
  for (const { node, literal } of rule.patterns) {
    if (literal === undefined) continue
    const shape = literal.length > 1 ? 'long' : isAlone(node) ? 'alone' : 'prefix'
    const key = hosts.find((host) => host.whole.test(literal)) ?? shape
    const group = groups.get(key) ?? { words: [], nodes: [] }
    group.words.push(literal)
    group.nodes.push(node)
    groups.set(key, group)
  }
  return [...groups].map(([key, { words, nodes }]) => {
    const { ignoreCase, action } = rule
    if (typeof key === 'string') {
      const exact = !ignoreCase || words.every((word) => word.toLowerCase() === word.toUpperCase())
      return entryOf(rule, trie(nodes), exact ? { literals: words } : {})
    }
    const isPlain = [action, key.rule.action].every(({ skip, more, peek }) => !skip && !more && !peek)
    const lookUp = isPlain && movesAlike(action, key.rule.action)
    const keywords = lookUp ? { host: key.source, words, ignoreCase } : undefined
    return entryOf(rule, join('sequence', [trie(nodes), key.guard]), { keywords })
  })
}

/**
 * In no order yet. A guard names only the units in `alphabet`: whole Unicode classes, one for each group of keywords,
 * would make moo's joined RegExp too long for V8 to optimize.
 */
export function groupedEntries(rules: GrammarRule[], alphabet: CharSet): Entry[] {
  const hosts = rules.map((rule) => hostsOf(rule, alphabet))
  return rules.flatMap((rule, i) => [
    ...literalEntries(rule, rules, hosts.slice(i + 1).flat()),
    ...rule.patterns.filter(({ literal }) => literal === undefined).map(({ node }) => entryOf(rule, node)),
  ])
}

export function entriesAsWritten(rules: GrammarRule[]): Entry[] {
  return rules.flatMap((rule) =>
    rule.patterns.map(({ node, literal }) =>
      entryOf(rule, node, literal === undefined || rule.ignoreCase ? {} : { literals: [literal] }),
    ),
  )
}
