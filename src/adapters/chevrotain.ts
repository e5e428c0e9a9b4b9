// A spanlex lexer in the place of a Chevrotain `Lexer`: the same result, holding the parser's own token types.

import type { Lexer, ScanOptions } from '../contract/lexer.js'
import type { Token, Tokens } from '../contract/tokens.js'

/** What is read of the result of Chevrotain's `createToken`. */
interface TokenType {
  name: string
  tokenTypeIdx?: number
  GROUP?: string
}

/** Chevrotain's ends are inclusive: they are those of the token's last unit. */
export interface ChevrotainToken<K> {
  image: string
  startOffset: number
  endOffset: number
  startLine: number
  endLine: number
  startColumn: number
  endColumn: number
  tokenTypeIdx: number
  tokenType: K
  /** What the rule's `value` hook returned, unless that is the text. */
  payload?: unknown
}

export interface ChevrotainResult<K> {
  tokens: ChevrotainToken<K>[]
  /** The tokens of each type that has a `group`. */
  groups: Record<string, ChevrotainToken<K>[]>
  /** One for each run of text that no rule matches. */
  errors: { offset: number; line: number; column: number; length: number; message: string }[]
}

export interface ChevrotainLexer<K> {
  tokenize(text: string, initialMode?: string): ChevrotainResult<K>
}

/** How Chevrotain's `Lexer.SKIPPED`, which is a sentence, begins. */
const SKIPPED = 'This marks a skipped'
/** The most units of an error's text to put in its message. */
const SHOWN = 20

function convert<K extends TokenType>(tokens: Tokens, index: number, tokenType: K): ChevrotainToken<K> {
  const { text, value, start, end, line, col } = tokens.at(index) as Token
  let endLine = line
  let lineStart = start - col + 1
  // A line end in last place belongs to the line that it ends.
  for (let at = 0; at < text.length - 1; at++) {
    const unit = text.charCodeAt(at)
    if (unit !== 10 && (unit !== 13 || text.charCodeAt(at + 1) === 10)) continue
    endLine++
    lineStart = start + at + 1
  }
  const token: ChevrotainToken<K> = {
    image: text,
    startOffset: start,
    endOffset: end - 1,
    startLine: line,
    endLine,
    startColumn: col,
    endColumn: end - lineStart,
    tokenTypeIdx: tokenType.tokenTypeIdx as number,
    tokenType,
  }
  if (value !== text) token.payload = value
  return token
}

function errorAt(tokens: Tokens, index: number): ChevrotainResult<never>['errors'][number] {
  const { text, start, line, col } = tokens.at(index) as Token
  // The text may start with, or be only, what a `more` rule matched, so "no rule matches" would not always be true.
  const shown = text.length > SHOWN ? `${text.slice(0, SHOWN).replace(/[\ud800-\udbff]$/, '')}…` : text
  const message = `Cannot make a token of ${JSON.stringify(shown)} at line ${line}, column ${col}`
  return { offset: start, line, column: col, length: text.length, message }
}

/** `tokenTypes` is a list of types that are named as the rules are, or an object with a type for each rule's name. */
export function chevrotainLexer<K extends TokenType>(
  lexer: Lexer,
  tokenTypes: readonly K[] | Readonly<Record<string, K>>,
  options?: Pick<ScanOptions, 'keepSkipped' | 'keepBom'>,
): ChevrotainLexer<K> {
  const byName = new Map<string, K>(
    Array.isArray(tokenTypes) ? tokenTypes.map((type: K) => [type.name, type]) : Object.entries(tokenTypes),
  )
  for (const [name, type] of byName) {
    if (type?.tokenTypeIdx === undefined) throw new TypeError(`The token type for "${name}" must come from createToken`)
  }
  const byKind = lexer.types.map((name) => byName.get(name))
  const errorKind = lexer.types.indexOf('$error')
  const groupNames = [...byName.values()].flatMap(({ GROUP }) => (GROUP && !GROUP.startsWith(SKIPPED) ? [GROUP] : []))
  return {
    tokenize(text, mode) {
      if (typeof text !== 'string') throw new TypeError(`tokenize takes a string, not ${typeof text}`)
      const tokens = lexer.tokenize(text, { ...options, unmatched: 'token', mode })
      const groups = Object.fromEntries(groupNames.map((name): [string, ChevrotainToken<K>[]] => [name, []]))
      const result: ChevrotainResult<K> = { tokens: [], groups, errors: [] }
      for (let index = 0; index < tokens.length; index++) {
        const kind = tokens.kind(index)
        const type = byKind[kind]
        if (type) (type.GROUP ? groups[type.GROUP] : result.tokens)?.push(convert(tokens, index, type))
        else if (kind === errorKind) result.errors.push(errorAt(tokens, index))
        else throw new Error(`Rule "${lexer.types[kind]}" has no token type; give it one, or give the rule "skip"`)
      }
      return result
    },
  }
}
