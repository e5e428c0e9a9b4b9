// Short ways to write the rules of a spec that is saved as JSON.

import type { ListedRule, RuleOptions } from '../src/contract/spec.js'

export type Modes = Record<string, ListedRule[]>

export type Moves = Pick<RuleOptions, 'pop' | 'next' | 'push'>

type Source = { regex: string; flags?: string }
export type Match = string | Source | readonly (string | Source)[]

/** A pattern, with its backslashes as written. A template cannot hold a bare backtick, so write that as \x60. */
export function re(...template: Parameters<typeof String.raw>): Source {
  return { regex: String.raw(...template) }
}

/** The same, with the flag `u`. */
export function unicode(...template: Parameters<typeof String.raw>): Source {
  return { ...re(...template), flags: 'u' }
}

export const ANY = re`[^]`

export function words(text: string): string[] {
  return text.trim().split(/\s+/)
}

export function token(type: string, match: Match, options: Omit<RuleOptions, 'match'> = {}): ListedRule {
  return { type, match, ...options }
}

export function skip(type: string, match: Match, moves: Moves = {}): ListedRule {
  return token(type, match, { skip: true, ...moves })
}

/** A peek gives no token, so its type does not matter. */
export function peek(match: Match, moves: Moves): ListedRule {
  return token('space', match, { peek: true, ...moves })
}

export function include(mode: string): ListedRule {
  return { $include: mode }
}
