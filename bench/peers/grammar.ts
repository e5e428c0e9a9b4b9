// A spec with its shorthands, fragments and includes spelled out: what every peer's scanner is generated from.

import type { Pattern, RuleOptions, Rules, Spec, Strategy } from 'spanlex'
import { STANDARD_FRAGMENTS } from '../../src/spec/fragments.js'
import type { Action } from './action.js'
import { type Node, parseLiteral, parsePattern, Unsupported } from './pattern.js'

export interface GrammarRule {
  action: Action
  ignoreCase: boolean
  patterns: { node: Node; literal?: string }[]
}

export interface Grammar {
  modes: GrammarRule[][]
  start: number
  strategy: Strategy
  errorKind: number
  /** For each mode, the kind of its `atEnd` token, or `null`. */
  endKinds: (number | null)[]
}

type NamedRule = Partial<RuleOptions> & { type: string; atEnd?: boolean }

function listOf<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? value : [value as T]
}

function isOptions(rule: Pattern | RuleOptions): rule is RuleOptions {
  return typeof rule === 'object' && ('match' in rule || 'atEnd' in rule)
}

function namedRules(modes: Record<string, Rules>, mode: string, seen = new Set<string>()): NamedRule[] {
  if (seen.has(mode)) return []
  seen.add(mode)
  const include = (names: string | readonly string[]): NamedRule[] =>
    listOf(names).flatMap((name) => namedRules(modes, name, seen))
  const rules = modes[mode]
  if (Array.isArray(rules)) return rules.flatMap((rule) => ('$include' in rule ? include(rule.$include) : [rule]))
  return Object.entries(rules).flatMap(([type, rule]) => {
    if (type === '$include') return include(rule)
    const items: readonly (Pattern | RuleOptions)[] = listOf(rule)
    if (!items.some(isOptions)) return [{ type, match: items as Pattern[] }]
    return items.map((item) => (isOptions(item) ? { ...item, type } : { type, match: item }))
  })
}

/** Adds to `flags` the `u` or `v` of any fragment that has one, as spanlex does. */
function expandFragments(source: string, spec: Spec, flags: Set<string>): string {
  // Escapes and classes are matched only so that a `(?&` inside one is passed over.
  return source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\(\?&([^)]+)\)/gs, (whole, name: string | undefined) => {
    if (name === undefined) return whole
    const fragment = spec.fragments?.[name] ?? STANDARD_FRAGMENTS[name]
    if (typeof fragment === 'string') return `(?:${expandFragments(fragment, spec, flags)})`
    if (/[ims]/.test(fragment.flags)) throw new Unsupported(`fragment ${name} has flags of its own`)
    if (!flags.has('u') && !flags.has('v')) for (const flag of fragment.flags) flags.add(flag)
    return `(?:${expandFragments(fragment.source, spec, flags)})`
  })
}

function readPattern(pattern: Pattern, ignoreCase: boolean, spec: Spec): GrammarRule['patterns'][number] {
  if (typeof pattern === 'string') return { node: parseLiteral(pattern, ignoreCase), literal: pattern }
  const flags = new Set((pattern.flags ?? '') + (ignoreCase ? 'i' : ''))
  const source = pattern instanceof RegExp ? pattern.source : expandFragments(pattern.regex, spec, flags)
  return { node: parsePattern(source, [...flags].join('')) }
}

/** Cuts the text of an `until` at each `$&`. */
function aroundMatch(until: string): string[] {
  const parts = ['']
  for (const [piece] of until.matchAll(/\$[$&\d<]|./gs)) {
    if (/^\$[\d<]/.test(piece)) throw new Unsupported(`until '${until}' names a group`)
    if (piece === '$&') parts.push('')
    else parts[parts.length - 1] += piece === '$$' ? '$' : piece
  }
  return parts
}

/** The start mode and all that can be entered from it. The others are only there to be included. */
function reachable(modes: Record<string, Rules>, start: string): string[] {
  const names = new Set([start])
  for (const name of names) {
    for (const { next, push } of namedRules(modes, name))
      for (const to of [next, push]) if (to !== undefined) names.add(to)
  }
  return [...names]
}

/** `spec` has been compiled, so it is valid; `types` are its lexer's, so that kinds agree. */
export function readGrammar(spec: Spec, types: readonly string[]): Grammar {
  const modes = 'modes' in spec ? spec.modes : { main: spec.rules }
  const names = reachable(modes, ('modes' in spec ? spec.start : undefined) ?? Object.keys(modes)[0])
  const readRule = (rule: NamedRule, mode: string): GrammarRule => {
    if (rule.extend) throw new Unsupported(`rule ${rule.type} uses extend`)
    const action: Action = {
      kind: types.indexOf(rule.type),
      skip: rule.skip ?? false,
      more: rule.more,
      peek: rule.peek,
    }
    if (rule.until !== undefined) action.until = aroundMatch(rule.until)
    if (rule.pop) action.pop = Number(rule.pop)
    if (rule.next !== undefined && (rule.pop || rule.next !== mode)) action.next = names.indexOf(rule.next)
    if (rule.push !== undefined) action.push = names.indexOf(rule.push)
    const ignoreCase = rule.ignoreCase ?? spec.ignoreCase ?? false
    return {
      action,
      ignoreCase,
      patterns: listOf(rule.match ?? []).map((pattern) => readPattern(pattern, ignoreCase, spec)),
    }
  }
  const endKind = (mode: string): number | null => {
    const rule = namedRules(modes, mode).find(({ atEnd }) => atEnd)
    return rule && !rule.skip ? types.indexOf(rule.type) : null
  }
  return {
    modes: names.map((mode) =>
      namedRules(modes, mode)
        .filter(({ atEnd }) => !atEnd)
        .map((rule) => readRule(rule, mode)),
    ),
    start: 0,
    strategy: spec.strategy ?? 'longest',
    errorKind: types.indexOf('$error'),
    endKinds: names.map(endKind),
  }
}
