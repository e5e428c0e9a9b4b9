// moo's rules as a JSON spec that gives the same tokens.
//
// spanlex/moo reads the rules, orders them and translates their patterns. What its lexer then does in JavaScript, which is
// keywords, `fallback` and `error`, is said here with more rules.

import {
  type CheckedState,
  checkStates,
  type FullRule,
  Include,
  moveOf,
  type Pattern,
  readRules,
  readStates,
  specPattern,
} from '../lexing/internals.js'
import { type Fields, Obstacle, type Span } from './evaluate.js'
import { guardsOf } from './keywords.js'

/** What `moo.keywords` stands for in a rule: the type of each word. */
export type Keywords = ReadonlyMap<string, string>

interface Rule {
  type: string
  patterns: Pattern[]
  move: Fields
}

/** Makes the error for a rule, by its name. */
type Refuse = (name: string, reason: string) => Obstacle

const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
const sourceOf = (pattern: Pattern): string => (typeof pattern === 'string' ? escaped(pattern) : pattern.source)

/** The pattern under its rule's name, after what it takes of the rule's keywords. */
function named(rule: FullRule, pattern: Pattern, refuse: Refuse): [type: string, pattern: Pattern][] {
  const name = rule.defaultType
  const keywords: unknown = rule.type
  if (!(keywords instanceof Map)) return [[name, pattern]]
  if (typeof pattern === 'string') return [[keywords.get(pattern) ?? name, pattern]]
  const guardOf = guardsOf(pattern)
  if (!guardOf)
    throw refuse(name, 'keywords need a pattern with no assertion and no flag i; give them a rule before it')
  const groups = new Map<string, { type: string; guard: string; words: string[] }>()
  for (const [word, type] of keywords as Keywords) {
    const guard = guardOf(word)
    if (guard === undefined) continue
    const key = JSON.stringify([type, guard])
    if (!groups.get(key)?.words.push(word)) groups.set(key, { type, guard, words: [word] })
  }
  const renamed = Array.from(groups.values(), ({ type, guard, words }): [string, Pattern] => [
    type,
    new RegExp(`(?:${words.map(escaped).join('|')})${guard}`, pattern.flags),
  ])
  return [...renamed, [name, pattern]]
}

/** An error token runs to the end of the text, and a fallback token to where another pattern matches. */
function restPattern({ defaultType, fallback }: FullRule, others: Pattern[], refuse: Refuse): RegExp {
  if (!fallback || !others.length) return /[^]+/
  const regexes = others.filter((pattern) => typeof pattern !== 'string')
  const [flags = '', ...differing] = new Set(regexes.map((regex) => regex.flags.replace('s', '')))
  if (differing.length || flags.includes('i') || regexes.some(({ source }) => /\\[1-9k]/.test(source))) {
    throw refuse(defaultType, 'a fallback needs other patterns with equal flags, no flag i and no backreference')
  }
  return new RegExp(`[^](?:(?!${others.map(sourceOf).join('|')})[^])*`, flags)
}

function rulesOf({ singles, others }: CheckedState, catcher: FullRule | undefined, refuse: Refuse): Rule[] {
  // No two singles are alike, so they may go back to the order in which they were written.
  const entries = [...singles.toSorted((a, b) => a.slot - b.slot), ...others]
  const matches = entries.flatMap(({ rule, patterns }) => patterns.map((pattern) => ({ rule, pattern })))
  // Where moo throws, no rule matches.
  if (catcher && !catcher.shouldThrow) {
    const patterns = matches.map(({ pattern }) => pattern)
    matches.push({ rule: catcher, pattern: restPattern(catcher, patterns, refuse) })
  }
  const rules: Rule[] = []
  for (const { rule, pattern: whole } of matches) {
    if (rule.shouldThrow) throw refuse(rule.defaultType, 'a spec has no rule that throws')
    const move = moveOf(rule, String)
    for (const [type, pattern] of named(rule, whole, refuse)) {
      const last = rules.at(-1)
      if (last?.type === type && JSON.stringify(last.move) === JSON.stringify(move)) last.patterns.push(pattern)
      else rules.push({ type, patterns: [pattern], move })
    }
  }
  return rules
}

/** By name where that keeps their order, and otherwise as a list. */
function written(rules: Rule[]): unknown {
  const listed = rules.map(({ type, patterns, move }) => {
    const all = patterns
      .map(specPattern)
      .map((each) => (typeof each === 'string' || each.flags ? each : { regex: each.regex }))
    return { type, match: all.length > 1 ? all : all[0], ...move }
  })
  const byName = Object.fromEntries(
    listed.map(({ type, ...options }) => [type, Object.keys(options).length > 1 ? options : options.match]),
  )
  const names = Object.keys(byName)
  return rules.every(({ type }, at) => type === names[at]) ? byName : listed
}

/** `states` has the rules of each state. Without `hasStates` there is one, for `moo.compile`. */
export function fromMoo(
  states: Record<string, object>,
  hasStates: boolean,
  start: unknown,
  places: Map<string, Span>,
): Fields {
  const refuse: Refuse = (name, reason) => new Obstacle(`rule "${name}": ${reason}`, places.get(name))
  const lists = hasStates ? readStates(states) : new Map([['main', readRules(states.main)]])
  const all = [...lists.values()].flat() as FullRule[]
  // moo refuses a rule that lacks this where it is due, but it changes no token.
  for (const rule of all) rule.lineBreaks = true
  const checked = checkStates(lists, hasStates)
  const entered = new Set([start || [...lists.keys()][0], ...all.flatMap(({ push, next }) => [push, next])])
  const items = Object.values(states).flatMap(readRules)
  const isOnlyIncluded = (name: string): boolean =>
    !entered.has(name) && items.some((item) => item instanceof Include && item.state === name)
  const modes = [...lists].flatMap(([name, list], at): [string, unknown][] => {
    const catcher = (list as FullRule[]).find(({ error, fallback }) => error || fallback)
    return isOnlyIncluded(name) ? [] : [[name, written(rulesOf(checked[at], catcher, refuse))]]
  })
  if (!hasStates) return { strategy: 'first', rules: modes[0][1] }
  return { strategy: 'first', ...(start ? { start } : {}), modes: Object.fromEntries(modes) }
}
