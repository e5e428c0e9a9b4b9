// Refuses the rules that moo refuses, with its messages and in its order, and decides which patterns are in play.

import { isRegExp } from '../../spec/shape.js'
import { type FullRule, Include, type Item } from './rules.js'

export type Pattern = string | RegExp

/** Patterns of the rule at `slot` in its state's list. */
export interface Entry {
  readonly slot: number
  readonly rule: FullRule
  readonly patterns: readonly Pattern[]
}

export interface CheckedState {
  /** One-character literals ahead of every other pattern. They are not checked, and the last of equals wins. */
  readonly singles: readonly Entry[]
  readonly others: readonly Entry[]
  readonly hasFallback: boolean
}

const IMPLIED_FLAGS = ['g', 'y', 'm']

function refuse(problem: string, { defaultType }: FullRule): never {
  throw new Error(`${problem} (for token '${defaultType}')`)
}

function checkPattern(pattern: unknown): Pattern {
  if (typeof pattern === 'string') return pattern
  if (!isRegExp(pattern)) throw new Error(`Not a pattern: ${pattern}`)
  const implied = IMPLIED_FLAGS.find((flag) => pattern.flags.includes(flag))
  if (implied) throw new Error(`RegExp /${implied} flag is implied`)
  return pattern
}

/** moo makes this test with no flags, and rules rely on passing it that way: `\P{L}` needs no `lineBreaks`. */
function isFoundIn(pattern: Pattern, text: string): boolean {
  if (typeof pattern === 'string') return text.includes(pattern)
  try {
    return new RegExp(pattern.source, pattern.flags.replace(/[^v]/g, '')).test(text)
  } catch {
    return pattern.test(text)
  }
}

/** A rule as moo prints it. */
function show(patterns: readonly Pattern[]): string {
  const literal = (text: string): string => text.replace(/[$(-+./?[-^{-}]/g, '\\$&').replaceAll('-', '\\x2d')
  const sources = patterns.map(
    (pattern) => (isRegExp(pattern) ? pattern : new RegExp(`(?:${literal(pattern)})`)).source,
  )
  return `/(?:(?:${sources.join(')|(?:')}))/`
}

function checkPatterns(written: readonly unknown[], { lineBreaks }: FullRule): Pattern[] {
  const patterns = written.map(checkPattern)
  const anyFinds = (text: string): boolean => patterns.some((pattern) => isFoundIn(pattern, text))
  if (anyFinds('')) throw new Error(`RegExp matches empty string: ${show(patterns)}`)
  if (!lineBreaks && anyFinds('\n')) throw new Error(`Rule should declare lineBreaks: ${show(patterns)}`)
  return patterns
}

function checkRole(rule: FullRule, catcher: FullRule | undefined, hasStates: boolean): void {
  if (catcher && (rule.error || rule.fallback)) {
    if (Boolean(catcher.fallback) !== Boolean(rule.fallback)) refuse('fallback and error are mutually exclusive', rule)
    refuse(`Multiple ${rule.fallback ? 'fallback' : 'error'} rules not allowed`, rule)
  }
  if (!(rule.pop || rule.push || rule.next)) return
  if (!hasStates) refuse('State-switching options are not allowed in stateless lexers', rule)
  if (rule.fallback) refuse('State-switching options are not allowed on fallback tokens', rule)
}

function checkState(items: readonly Item[], hasStates: boolean): CheckedState {
  const hasFallback = items.some((item) => (item as FullRule).fallback)
  const singles = new Map<string, Entry>()
  const others: Entry[] = []
  let catcher: FullRule | undefined
  for (const [slot, rule] of items.entries()) {
    if (rule instanceof Include) throw new Error('Inheritance is not allowed in stateless lexers')
    checkRole(rule, catcher, hasStates)
    if (rule.error || rule.fallback) catcher = rule
    let taken = 0
    for (const pattern of hasFallback || others.length ? [] : rule.match) {
      if (typeof pattern !== 'string' || pattern.length !== 1) break
      singles.set(pattern, { slot, rule, patterns: [pattern] })
      taken++
    }
    if (taken < rule.match.length) others.push({ slot, rule, patterns: checkPatterns(rule.match.slice(taken), rule) })
  }
  return {
    singles: [...singles.keys()].sort().map((character) => singles.get(character) as Entry),
    others,
    hasFallback,
  }
}

export function checkStates(lists: ReadonlyMap<string, readonly Item[]>, hasStates: boolean): CheckedState[] {
  const checked = Array.from(lists.values(), (items) => checkState(items, hasStates))
  for (const [index, name] of [...lists.keys()].entries()) {
    for (const { rule } of [...checked[index].others, ...checked[index].singles]) {
      const where = `(in token '${rule.defaultType}' of state '${name}')`
      const target = rule.push || rule.next
      if (target && !lists.has(String(target))) throw new Error(`Missing state '${target}' ${where}`)
      if (rule.pop && Number(rule.pop) !== 1) throw new Error(`pop must be 1 ${where}`)
    }
  }
  return checked
}
