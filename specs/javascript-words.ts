// The words, patterns and rules that the modes of JavaScript's family share.

import type { ListedRule } from '../src/contract/spec.js'
import { ANY, include, type Match, type Moves, peek, re, skip, token, unicode, words } from './rules.js'

const { raw } = String

export interface Dialect {
  readonly hasJsx: boolean
  readonly hasTypes: boolean
}

export const FRAGMENTS = {
  unicodeEscape: raw`\\u(?:[0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})`,
  nameStart: raw`[\p{ID_Start}$_]`,
  nameChar: raw`[\p{ID_Continue}$\u200c\u200d]`,
  nameRest: '(?:(?&nameChar)|(?&unicodeEscape))*',
  name: '(?:(?&nameStart)|(?&unicodeEscape))(?&nameRest)',
  digits: raw`\d[\d_]*`,
  whole: raw`0\d*[89]\d*|0|[1-9][\d_]*`,
  prefixed: '0(?:[xX][0-9a-fA-F_]+|[oO][0-7_]+|[bB][01_]+)n?|0[0-7]+',
  decimal: raw`(?&whole)n|(?:(?&whole)(?:\.(?&digits)?)?|\.(?&digits))(?:[eE][+-]?(?&digits))?`,
  escape: raw`\\(?:\r\n|[^])`,
  doubleQuoted: raw`"(?:[^"\\\r\n]|(?&escape))*"`,
  singleQuoted: raw`'(?:[^'\\\r\n]|(?&escape))*'`,
  regexEscape: raw`\\[^\r\n]`,
  regexClass: raw`\[(?:[^\]\\\r\n]|(?&regexEscape))*\]`,
  regex: raw`/(?:[^*/[\\\r\n]|(?&regexEscape)|(?&regexClass))(?:[^/[\\\r\n]|(?&regexEscape)|(?&regexClass))*/[a-z]*`,
  templateChar: raw`[^\x60\\$]|\\[^]|\$+(?:[^\x60\\{$]|\\[^])`,
  lastDollars: raw`\$+(?!\{)`,
  lineBreak: raw`[\n\r\u2028\u2029]`,
  spaceWithBreak: raw`\s*(?&lineBreak)\s*`,
  commentRest: raw`(?:[^*]|\*+[^*/])*\*+/`,
  commentWithBreak: raw`/\*(?:[^*\n\r\u2028\u2029]|\*+[^*/\n\r\u2028\u2029])*\**(?&lineBreak)(?&commentRest)`,
}

export const NAME = unicode`#?(?&name)`
export const NUMBER = [re`(?&prefixed)`, re`(?&decimal)`]
export const STRING = [re`(?&doubleQuoted)`, re`(?&singleQuoted)`]
export const DOT = re`\??\.(?!\d)`
export const STEPS = ['++', '--']

/** Those after which an operand comes, and that no rule of a mode tells apart. */
export const OPERATORS = [
  re`/(?!\*)`,
  ...words(`( [ , : ? ... @ ~ ! = == === != !== < > <= >= + - * % ** << >> >>> & | ^ && || ??
    += -= *= /= %= **= <<= >>= >>>= &= |= ^= &&= ||= ??=`),
]

export const VALUES = 'false null super this true'

const KEYWORDS = words(`await break case catch class const continue debugger default delete do else enum export
  extends false finally for function if import in instanceof let new null return super switch this throw true try typeof
  var void while with yield`)

export function punctuator(match: Match, moves: Moves = {}): ListedRule {
  return token('punctuator', match, moves)
}

export function keyword(text: string, moves: Moves = {}): ListedRule {
  const list = words(text)
  return token('keyword', list.length > 1 ? list : list[0], moves)
}

/** A rule for each group of keywords that has moves of its own, and one for all the others. */
export function keywords(groups: Record<string, Moves>, others: Moves): ListedRule[] {
  const named = words(Object.keys(groups).join(' '))
  const rest = KEYWORDS.filter((word) => !named.includes(word)).join(' ')
  return Object.entries({ ...groups, [rest]: others }).map(([text, moves]) => keyword(text, moves))
}

/** The words that only strict code reserves are keywords in TypeScript, and move as names do. */
export function names({ hasTypes }: Dialect, next: string): ListedRule[] {
  const strict = keyword('implements interface package private protected public static', { next })
  return [...(hasTypes ? [strict] : []), token('name', NAME, { next })]
}

/** A mode that looks for a few things after any blanks, and leaves all else to the mode `next`. */
export function looking(rules: ListedRule[], next: string): ListedRule[] {
  return [include('blank'), ...rules, peek(ANY, { next })]
}

/** For the places where a line break may end a statement. */
export function lineBreaks(next: string): ListedRule[] {
  return [skip('space', re`(?&spaceWithBreak)`, { next }), skip('comment', re`(?&commentWithBreak)`, { next })]
}

/** A set of modes in which an expression is read. Each set has its own way to end. */
export interface Family {
  readonly operand: string
  readonly operator: string
  readonly property: string
  readonly template: string
  readonly arrow: string
  /** TypeScript's modes for the `>` of a `<` that came after an operand, and of one that came before. */
  readonly angle: string
  readonly cast: string
}

/** The main family has the bare names. */
export function familyOf(name?: string): Family {
  const mode = (role: string): string => (name ? name + role : role.toLowerCase())
  const [operator, property, template, arrow, angle, cast] = words('Operator Property Template Arrow Angle Cast').map(
    mode,
  )
  return { operand: name ?? 'operand', operator, property, template, arrow, angle, cast }
}
