// The infos about what takes a scan off its fast path, each with what to write instead.

import { determinize } from '../automata/dense.js'
import { buildMachine } from '../automata/machine.js'
import { finish } from '../automata/work.js'
import { SpecEngine } from '../compile/engine.js'
import type { Diagnostic } from '../contract/spec.js'
import { looksFar, maxLength } from '../pattern/ir.js'
import { MAX_BEHIND } from '../pattern/lookaround.js'
import { diagnostic, type Place } from '../spec/diagnostics.js'
import type { FlatPattern, FlatSpec } from '../spec/flat.js'
import { MAX_BACK } from '../table/actions.js'
import { FIRST_RULE_ACTION } from '../table/layout.js'
import { REFERENCE } from '../table/until.js'
import { looksMidway, modeChoices } from './lookahead.js'
import { rollbacks } from './rollback.js'
import { ruleKey } from './rules.js'
import { showPattern, showText } from './show.js'

/** A pattern is blamed for the size of the table if it alone has this many states more than its NFA. */
const BLOW_UP = 2000
/** And a list of words is, if it has more than this. */
const MANY_WORDS = 500

/** By a word of the construct's name. */
const FOR_HOSTS: readonly (readonly [RegExp, string])[] = [
  [/backreference/, 'write a pattern for each text that the group can have, or use "until" if it closes the token'],
  [/lookbehind/, `look behind at no more than ${MAX_BEHIND} plain characters, or let the rule before it enter a mode`],
  [/lookahead/, 'take the group out of the lookahead'],
  [/property/, 'spell the sequences with properties of single characters'],
]

function hostCause({ parsed: { host } }: FlatPattern): string | undefined {
  const instead = FOR_HOSTS.find(([word]) => host && word.test(host.name))?.[1]
  return host && `the scan leaves the fast path wherever this pattern could win, to ask the host's RegExp; ${instead}`
}

function extendCause({ behaviour: { extend } }: FlatPattern): string | undefined {
  const instead = 'use a mode that pushes itself for text that nests, and a pattern or "until" for text that is closed'
  return extend && `each of these tokens leaves the fast path to call "extend"; if they are frequent, ${instead}`
}

function untilCause({ behaviour: { until } }: FlatPattern, { strategy }: FlatSpec): string | undefined {
  if (until === undefined) return undefined
  const isFixed = [...until.matchAll(REFERENCE)].every(([reference]) => reference === '$$')
  const middle = strategy === 'posix' ? 'what cannot close it' : '[^]*?'
  const instead = isFixed
    ? `end the pattern with ${middle} and the closing text, and drop "until"`
    : 'put a plain pattern for the commonest closing text before this one'
  return `each of these tokens leaves the fast path to search for ${showText(until)}; if they are frequent, ${instead}`
}

function peekCause({ behaviour, parsed }: FlatPattern): string | undefined {
  if (!behaviour.peek || maxLength(parsed.root) <= 1) return undefined
  return 'a peek that matches several characters leaves the fast path; match only the first if that tells the text apart, or drop "peek" and let this rule take the text'
}

function moreCause({ behaviour }: FlatPattern, grouped: FlatPattern | undefined): string | undefined {
  if (!behaviour.more || !grouped) return undefined
  return `"more" leaves the fast path in a spec with named groups, as rule "${grouped.place.rule}" has; write (?:…) for the groups, or match the whole token with one pattern`
}

function midwayCause({ parsed }: FlatPattern): string | undefined {
  if (parsed.host || !looksMidway(parsed.root)) return undefined
  return `a lookahead of over ${MAX_BACK} characters leaves the fast path unless it ends the pattern; move it to the end, or write the pattern so that it matches only what the lookahead lets through`
}

const MODE_CHOICE = `a lookahead of over ${MAX_BACK} characters leaves the fast path where the token that it decides on changes the stack, or leads to another mode than its rival; let the rule for the text that follows make the change, or take that text into the match`

function blowsUp(pattern: FlatPattern, flat: FlatSpec): boolean {
  const actions = new Array<number>(pattern.parsed.lookahead + 1).fill(FIRST_RULE_ACTION)
  const machine = finish(buildMachine({ ...flat, modes: [{ name: '', patterns: [pattern], endRules: [] }] }, [actions]))
  return !finish(determinize(machine, BLOW_UP + machine.nfa.ops.length))
}

/** What has too many states, what to write instead, and where. */
function blame(patterns: readonly FlatPattern[], flat: FlatSpec): [string, string, Place] {
  const listing = patterns.find(({ isLiteral, source }) => !isLiteral && source.split('|').length > MANY_WORDS)
  if (listing) {
    const instead = 'give the words as an array of strings, which can be of any size'
    return [`the pattern ${showPattern(listing)} has`, instead, listing.place]
  }
  for (const mode of flat.modes) {
    const bar = mode.patterns.find(({ parsed, behaviour }) => parsed.host || behaviour.peek)
    if (!bar || mode.patterns.filter(({ isLiteral }) => isLiteral).length <= MANY_WORDS) continue
    const instead = `move this ${bar.parsed.host ? 'host pattern' : 'peek'} to another mode, so that they can go in a trie`
    return [`the literals of mode "${mode.name}" have`, instead, bar.place]
  }
  const culprit = patterns.find((pattern) => !pattern.isLiteral && blowsUp(pattern, flat))
  if (!culprit)
    return ['the rules together have', 'let fewer loops run over the same text, as with modes', { path: [] }]
  const instead = 'use smaller counts, or let its loop exclude what follows the loop'
  return [`the pattern ${showPattern(culprit)} has`, instead, culprit.place]
}

function tooLarge(patterns: readonly FlatPattern[], flat: FlatSpec): [string, Place] {
  const [cause, instead, place] = blame(patterns, flat)
  const cost =
    'its cache thrashes on text that reaches many of them, which "stats" then shows, and is hundreds of times slower'
  const message = `${cause} too many states for a dense table, so the whole spec runs on the lazy engine, off the fast path; ${cost}; ${instead}, or raise "maxStates"`
  return [message, place]
}

/** `winners` has the patterns that can win. A rule is told once of each cause. */
export function slowPaths(spec: unknown, flat: FlatSpec, winners: readonly FlatPattern[]): Diagnostic[] {
  const found: Diagnostic[] = []
  const told = new Set<string>()
  const tell = (pattern: FlatPattern, cause: number | string, message: string, example?: string): void => {
    if (told.size === told.add(cause + ruleKey(pattern)).size) return
    found.push({ ...diagnostic('info', 'slow-path', message, pattern.place), ...(example && { example }) })
  }
  const grouped = winners.find(({ parsed, behaviour }) => parsed.hasNamedGroups && !behaviour.peek)
  for (const pattern of winners) {
    const causes = [
      hostCause(pattern),
      extendCause(pattern),
      untilCause(pattern, flat),
      peekCause(pattern),
      moreCause(pattern, grouped),
      midwayCause(pattern),
    ]
    for (const [cause, message] of causes.entries()) if (message) tell(pattern, cause, message)
  }

  const engine = new SpecEngine(spec, {})
  const automaton = engine.builder.finish()
  if (automaton.cache) return [...found, diagnostic('info', 'slow-path', ...tooLarge(winners, flat))]
  for (const [mode, kinds] of modeChoices(engine.grammar, automaton).entries()) {
    for (const pattern of flat.modes[mode].patterns) {
      const { behaviour, parsed } = pattern
      const looksAtEnd = !parsed.host && looksFar(parsed.root) && !looksMidway(parsed.root)
      if (looksAtEnd && kinds.has(behaviour.kind)) tell(pattern, 'choice', MODE_CHOICE)
    }
  }
  for (const { mode, kind, example } of rollbacks(engine.grammar, automaton)) {
    const pattern = flat.modes[mode].patterns.find(
      ({ behaviour, parsed }) => behaviour.kind === kind && maxLength(parsed.root) === Infinity,
    )
    const message = `on text such as ${showText(example)} the rule reads past many tokens and then fails, so they are read again off the fast path; if such text is frequent, make the rule's end optional, or match its parts as tokens of their own`
    if (pattern) tell(pattern, 'rollback', message, example)
  }
  return found
}
