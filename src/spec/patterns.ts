// Reads one pattern of a spec: checks it, expands its fragments and parses it.

import { MAX_NFA_SIZE, nfaSize } from '../automata/nfa.js'
import type { Strategy } from '../contract/spec.js'
import { CODE_POINT_END } from '../pattern/charset.js'
import { isNullable } from '../pattern/ir.js'
import { PatternError, parseLiteral, parseRegex } from '../pattern/parse.js'
import { caret, type Place, type Report } from './diagnostics.js'
import type { FlatPattern, ReadOptions } from './flat.js'
import type { Fragments, Regex } from './fragments.js'
import { checkFields, describe, isRecord, isRegExp } from './shape.js'

export interface PatternContext {
  readonly fragments: Fragments
  readonly strategy: Strategy
  readonly options: ReadOptions
  readonly report: Report
  /** The sound regexes so far, by how they were written. */
  readonly known: Map<string, ReadPattern>
}

export type ReadPattern = Omit<FlatPattern, 'behaviour'>

function regexOf(value: unknown, place: Place, report: Report): Regex | undefined {
  if (isRegExp(value)) return value
  if (!isRecord(value) || !('regex' in value)) {
    report('invalid', `a pattern must be a string, a RegExp or { regex, flags }, not ${describe(value)}`, place)
    return undefined
  }
  const { regex, flags = '' } = checkFields(value, { regex: 'string', flags: 'string' }, place, report)
  if (value.regex === undefined) report('invalid', '"regex" must be a string, not undefined', place)
  if (/[^dgimsuvy]|(.).*\1|u.*v|v.*u/.test(flags as string)) {
    report('syntax', `invalid flags "${flags}"; the flags are i, m, s and either u or v, each at most once`, place)
    return undefined
  }
  return regex === undefined ? undefined : ({ source: regex, flags } as Regex)
}

/** Throws what the spec's settings, the limits or the host have against a parsed pattern. */
function vet({ source, flags, parsed, size }: ReadPattern, { strategy, options }: PatternContext): void {
  const { root, host, lazy } = parsed
  if (size > MAX_NFA_SIZE) {
    throw new PatternError('limit', `the automaton size limit is ${MAX_NFA_SIZE} NFA states; use smaller counts`, 0)
  }
  if (isNullable(root) && !options.allowEmpty) {
    throw new PatternError('empty-match', 'the pattern can match the empty string; make it take a character', 0)
  }
  const refused = strategy === 'posix' ? (lazy ?? host) : undefined
  if (refused) {
    const message = `the posix strategy takes the longest match, so it cannot have ${refused.name}; use "longest"`
    throw new PatternError(refused === host ? 'host-pattern' : 'lazy-repeat', message, refused.index)
  }
  if (host && options.hostPatterns === false) {
    const message = `${host.name} needs the host's RegExp, and hostPatterns is false; use a mode or "extend"`
    throw new PatternError('host-pattern', message, host.index)
  }
  try {
    if (host) new RegExp(source, flags)
  } catch (error) {
    const reason = String(error).split(': ').pop()
    const scoped = source.search(/\(\?[ims-]+:/)
    const advice =
      scoped < 0 ? '' : '; it lacks (?i:…), which a fragment with flags becomes, so put the flags on the pattern'
    const message = `${host?.name} needs the host's RegExp, which refuses this (${reason})${advice}`
    throw new PatternError('syntax', message, Math.max(scoped, 0))
  }
}

export function readPattern(
  value: unknown,
  { ignoreCase, readsGroups }: { ignoreCase: boolean; readsGroups: boolean },
  place: Place,
  context: PatternContext,
): ReadPattern | undefined {
  const isLiteral = typeof value === 'string'
  let regex = isLiteral ? { source: value, flags: '' } : regexOf(value, place, context.report)
  if (!regex) return undefined
  const flags = regex.flags.replace(/[dgiy]/g, '') + (ignoreCase || regex.flags.includes('i') ? 'i' : '')
  const key = `${readsGroups} ${flags} ${regex.source}`
  const known = isLiteral ? undefined : context.known.get(key)
  if (known) return { ...known, place }
  const limit = context.options.limit ?? CODE_POINT_END
  try {
    regex = { source: regex.source, flags }
    if (!isLiteral) regex = context.fragments.expand(regex)
    const parsed = isLiteral
      ? parseLiteral(value, ignoreCase, limit)
      : parseRegex(regex.source, regex.flags, limit, readsGroups, context.options.badges)
    const pattern = { source: regex.source, flags: regex.flags, isLiteral, parsed, size: nfaSize(parsed.root), place }
    vet(pattern, context)
    if (context.options.allowEmpty && isNullable(parsed.root)) {
      pattern.parsed = { ...parsed, host: parsed.host ?? { name: 'an empty match', index: 0 } }
    }
    if (!isLiteral) context.known.set(key, pattern)
    return pattern
  } catch (error) {
    if (!(error instanceof PatternError)) throw error
    context.report(error.code, error.message + caret(regex.source, error.index), place)
    return undefined
  }
}
