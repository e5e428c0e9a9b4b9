// Turns a spec into what the oracle runs: for each mode, a list of sticky RegExps. It assumes a valid spec.

import type { EndRuleOptions, Pattern, Rule, RuleOptions, Rules, Spec } from '../../src/contract/spec.js'

export interface FlatPattern extends Partial<RuleOptions & EndRuleOptions> {
  type: string
  regex: RegExp
}

type Entry = Omit<FlatPattern, 'regex'> | { $include: string | readonly string[] }

/** The pattern of an `atEnd` rule. */
const NEVER = /(?!)/y

const listOf = <T>(value: T | readonly T[]): T[] => (Array.isArray(value) ? value : [value as T])

function entriesOf(rules: Rules): Entry[] {
  if (Array.isArray(rules)) return rules
  return Object.entries(rules as Record<string, Rule>).flatMap(([type, rule]): Entry[] => {
    if (type === '$include') return [{ $include: rule as string }]
    return listOf<Pattern | RuleOptions | EndRuleOptions>(rule).map((part) =>
      typeof part === 'object' && ('match' in part || 'atEnd' in part) ? { ...part, type } : { match: part, type },
    )
  })
}

function expand(source: string, spec: Spec): string {
  return source.replace(/\(\?&([\w-]+)\)/g, (_, name) => {
    const fragment = spec.fragments?.[name] as string | RegExp
    return `(?:${expand(typeof fragment === 'string' ? fragment : fragment.source, spec)})`
  })
}

function sourceAndFlags(pattern: Pattern, spec: Spec): [string, string] {
  if (pattern instanceof RegExp) return [pattern.source, pattern.flags]
  if (typeof pattern !== 'string') return [expand(pattern.regex, spec), pattern.flags ?? '']
  return [pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), /[\u{10000}-\u{10ffff}]/u.test(pattern) ? 'u' : '']
}

export function flatten(spec: Spec): { modes: Map<string, FlatPattern[]>; start: string } {
  const written = new Map(Object.entries('modes' in spec ? spec.modes : { main: {} }))
  const names = [...written.keys()]
  const start = ('start' in spec && spec.start) || names[0]
  const first = 'rules' in spec ? entriesOf(spec.rules) : []

  const patternsOf = (mode: string): FlatPattern[] =>
    [...(mode === start ? first : []), ...entriesOf(written.get(mode) as Rules)].flatMap((entry) => {
      if ('$include' in entry) return listOf(entry.$include).flatMap(patternsOf)
      if (entry.match === undefined) return [{ ...entry, regex: NEVER }]
      return listOf<Pattern>(entry.match).map((pattern) => {
        const [source, flags] = sourceAndFlags(pattern, spec)
        const fold = (entry.ignoreCase ?? spec.ignoreCase) ? 'i' : ''
        return { ...entry, regex: new RegExp(source, [...new Set(`${flags}${fold}dy`)].join('')) }
      })
    })

  return { modes: new Map(names.map((name) => [name, patternsOf(name)])), start }
}
