// Turns a longest-match grammar into rules for lexers that take the first match, as their users do by hand.
//
// Literals are grouped, and a keyword is guarded against being the front of a longer name. The order is then learnt
// from the input: where several entries match, the one that longest match picks must come first. Within those
// constraints the commonest entries go first, which is the best order that a peer could be given.

import type { Grammar, GrammarRule } from './grammar.js'
import { contains, firstOf, itemsOf, join, type Node, Unsupported } from './pattern.js'
import { type Entry, indexByFirst, isSingleCharacters, modeAfter, type Plan } from './plan.js'
import { firstUnits, regexSource, trie } from './regex-source.js'

/** A rule for names: it ends in a loop, and `guard` refuses any unit that the loop could go on with. */
interface Host {
  rule: GrammarRule
  source: string
  whole: RegExp
  guard: Node
}

interface Candidate {
  entry: Entry
  regex: RegExp
  wins: number
  after: Set<Candidate>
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

function hostsOf(rule: GrammarRule): Host[] {
  return rule.patterns.flatMap(({ node }) => {
    const last = itemsOf('sequence', node).at(-1)
    if (last?.type !== 'repeat' || last.max !== Infinity) return []
    const source = regexSource(node)
    const body: Node = { type: 'set', set: firstUnits(firstOf(last.body)) }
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
    const sameEffect = (['push', 'next', 'pop'] as const).every((effect) => action[effect] === key.rule.action[effect])
    const lookUp = sameEffect && !action.skip && !key.rule.action.skip
    const keywords = lookUp ? { host: key.source, words, ignoreCase } : undefined
    return entryOf(rule, join('sequence', [trie(nodes), key.guard]), { keywords })
  })
}

function candidatesOf(rules: GrammarRule[]): Candidate[] {
  const hosts = rules.map(hostsOf)
  const entries = rules.flatMap((rule, i) => [
    ...literalEntries(rule, rules, hosts.slice(i + 1).flat()),
    ...rule.patterns.filter(({ literal }) => literal === undefined).map(({ node }) => entryOf(rule, node)),
  ])
  return entries.map((entry) => ({ entry, regex: new RegExp(entry.source, 'y'), wins: 0, after: new Set() }))
}

function learn(modes: Candidate[][], start: number, texts: string[]): void {
  const indexes = modes.map(indexByFirst)
  for (const text of texts) {
    const stack: number[] = []
    for (let at = 0, mode = start; at < text.length; ) {
      const candidates = indexes[mode][text.charCodeAt(at)]
      let winner: Candidate | undefined
      let end = at
      for (const candidate of candidates) {
        candidate.regex.lastIndex = at
        if (candidate.regex.test(text) && candidate.regex.lastIndex > end) {
          winner = candidate
          end = candidate.regex.lastIndex
        }
      }
      at = Math.max(end, at + 1)
      if (!winner) continue
      winner.wins++
      // A sticky RegExp that failed has a lastIndex of 0.
      for (const other of candidates) if (other !== winner && other.regex.lastIndex > 0) other.after.add(winner)
      mode = modeAfter(winner.entry.action, mode, stack)
    }
  }
}

function order(candidates: Candidate[]): Entry[] {
  // moo looks up leading one-character literals in a table and runs no regex for them.
  const shares = (a: Entry, b: Entry): boolean =>
    a !== b && a.first.some(([min, max]) => b.first.some(([low, high]) => low <= max && min <= high))
  const leads = ({ entry }: Candidate): boolean =>
    isSingleCharacters(entry) && !candidates.some((other) => shares(entry, other.entry))
  const placed = new Set<Entry>()
  const entered = new Set<Candidate>()
  const place = (candidate: Candidate): void => {
    if (placed.has(candidate.entry)) return
    if (entered.has(candidate)) throw new Unsupported('no order of first-match rules gives the longest matches here')
    entered.add(candidate)
    candidate.after.forEach(place)
    placed.add(candidate.entry)
  }
  candidates.filter(leads).forEach(place)
  candidates.toSorted((a, b) => b.wins - a.wins).forEach(place)
  return [...placed]
}

function entriesAsWritten(rules: GrammarRule[]): Entry[] {
  return rules.flatMap((rule) =>
    rule.patterns.map(({ node, literal }) =>
      entryOf(rule, node, literal === undefined || rule.ignoreCase ? {} : { literals: [literal] }),
    ),
  )
}

/** The plan is right for `texts`, and perhaps for no other input. */
export function planFor(grammar: Grammar, texts: string[]): Plan {
  const { start, errorKind, strategy } = grammar
  if (strategy === 'posix') throw new Unsupported("a RegExp does not take its longest match, as strategy 'posix' asks")
  if (strategy === 'first') return { modes: grammar.modes.map(entriesAsWritten), start, errorKind }
  const modes = grammar.modes.map(candidatesOf)
  learn(modes, start, texts)
  return { modes: modes.map(order), start, errorKind }
}
