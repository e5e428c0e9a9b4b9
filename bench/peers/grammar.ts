// A spec with its shorthands, fragments and includes spelled out: what every peer's scanner is generated from.

import type { Pattern, RuleOptions, Rules, Spec, Strategy } from 'spanlex'
import { STANDARD_FRAGMENTS } from '../../src/spec/fragments.js'
import { type Node, parseLiteral, parsePattern, Unsupported } from './pattern.js'

/** What a match does. Modes are indexes into the grammar's list. */
export interface Action {
  kind: number
  skip: boolean
  push?: number
  next?: number
  pop?: boolean
}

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
}

type NamedRule = RuleOptions & { type: string }

function listOf<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? value : [value as T]
}

function isOptions(rule: Pattern | RuleOptions): rule is RuleOptions {
  return typeof rule === 'object' && 'match' in rule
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

/** `spec` has been compiled, so it is valid; `types` are its lexer's, so that kinds agree. */
export function readGrammar(spec: Spec, types: readonly string[]): Grammar {
  const modes = 'modes' in spec ? spec.modes : { main: spec.rules }
  const names = Object.keys(modes)
  const readRule = (rule: NamedRule, mode: string): GrammarRule => {
    if (rule.more || rule.extend) throw new Unsupported(`rule ${rule.type} uses ${rule.more ? 'more' : 'extend'}`)
    const action: Action = { kind: types.indexOf(rule.type), skip: rule.skip ?? false }
    if (rule.push !== undefined) action.push = names.indexOf(rule.push)
    if (rule.next !== undefined && rule.next !== mode) action.next = names.indexOf(rule.next)
    if (rule.pop) action.pop = true
    const ignoreCase = rule.ignoreCase ?? spec.ignoreCase ?? false
    return { action, ignoreCase, patterns: listOf(rule.match).map((pattern) => readPattern(pattern, ignoreCase, spec)) }
  }
  return {
    modes: names.map((mode) => namedRules(modes, mode).map((rule) => readRule(rule, mode))),
    start: 'modes' in spec && spec.start !== undefined ? names.indexOf(spec.start) : 0,
    strategy: spec.strategy ?? 'longest',
    errorKind: types.indexOf('$error'),
  }
}
