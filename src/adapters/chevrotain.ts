// A spanlex lexer in the place of a Chevrotain `Lexer`: the same result, holding the parser's own token types.
// As there, every fault of the text goes into `errors`. Only a fault of the program throws.

import { LexError } from '../contract/errors.js'
import type { Lexer, ScanOptions } from '../contract/lexer.js'
import type { Token, Tokens } from '../contract/tokens.js'
import { findProgram } from '../runtime/scan/lexer.js'
import { Reader } from '../runtime/scan/reader.js'
import { resolve } from '../runtime/scan/settings.js'
import { textStart } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import type { Program } from '../runtime/tokens/program.js'
import { ERROR_ACTION } from '../table/layout.js'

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
  /** One for each run of unmatched or unfinished text, and for each pop with no saved mode. */
  errors: { offset: number; line: number; column: number; length: number; message: string }[]
}

export interface ChevrotainLexer<K> {
  tokenize(text: string, initialMode?: string): ChevrotainResult<K>
}

/** How Chevrotain's `Lexer.SKIPPED`, which is a sentence, begins. */
const SKIPPED = 'This marks a skipped'
/** The most units of an error's text to put in its message. */
const SHOWN = 20
/** The text may start with, or be only, what a `more` rule matched, so "no rule matches" would not always be true. */
const NO_TOKEN = 'Cannot make a token of'
const NO_MODE = 'No saved mode is left to pop to after'
/** All that tells a hook's wrong result from an unclosed token, outside the lexer. */
const MISUSE = /^Rule .*"extend" must return/

type Errors = ChevrotainResult<never>['errors']

function convert<K extends TokenType>(
  { program, source, start, end }: Reader,
  id: number,
  tokenType: K,
): ChevrotainToken<K> {
  const image = source.slice(start, end)
  const startColumn = source.seek(start)
  const startLine = source.line
  // An empty token ends just before it starts.
  const endColumn = end > start ? source.seek(end - 1) : startColumn - 1
  const token: ChevrotainToken<K> = {
    image,
    startOffset: start,
    endOffset: end - 1,
    startLine,
    endLine: source.line,
    startColumn,
    endColumn,
    tokenTypeIdx: tokenType.tokenTypeIdx as number,
    tokenType,
  }
  const hook = program.values[id]
  const value = hook === undefined ? image : hook(image)
  if (value !== image) token.payload = value
  return token
}

/** `convert`, for a token object. */
function fromToken<K extends TokenType>(
  { text, value, start, end, line, col }: Token,
  tokenType: K,
): ChevrotainToken<K> {
  const last = text ? new Source(text, false, 0).position(text.length - 1) : { line: 1, col: 0 }
  return {
    image: text,
    startOffset: start,
    endOffset: end - 1,
    startLine: line,
    endLine: line + last.line - 1,
    startColumn: col,
    endColumn: last.line > 1 ? last.col : col + last.col - 1,
    tokenTypeIdx: tokenType.tokenTypeIdx as number,
    tokenType,
    ...(value !== text && { payload: value }),
  }
}

/** The message is `problem`, and then the text and its place. */
function errorOf({ text, start, line, col }: Omit<Token, 'type' | 'value' | 'end'>, problem: string): Errors[number] {
  const shown = text.length > SHOWN ? `${text.slice(0, SHOWN).replace(/[\ud800-\udbff]$/, '')}…` : text
  const message = `${problem} ${JSON.stringify(shown)} at line ${line}, column ${col}`
  return { offset: start, line, column: col, length: text.length, message }
}

function errorAt(source: Source, start: number, end: number, problem: string): Errors[number] {
  return errorOf({ text: source.slice(start, end), start, ...source.position(start) }, problem)
}

function untyped(rule: string): Error {
  return new Error(`Rule "${rule}" has no token type; give it one, or give the rule "skip"`)
}

/** The reader's next action. A fault that ends the scan makes one error of the rest of the text, and gives 0. */
function nextAction(reader: Reader, errors: Errors): number {
  const { source, end } = reader
  try {
    return reader.next()
  } catch (error) {
    if (!reader.fault || reader.fault.isMisuse) throw error
    errors.push({ ...errorAt(source, end, source.length, ''), message: (error as LexError).message })
    return 0
  }
}

/** Adds the tokens and the errors of a text to a result. */
type Read<K> = (text: string, options: ScanOptions, result: ChevrotainResult<K>) => void

function readProgram<K extends TokenType>(program: Program, byName: ReadonlyMap<string, K>): Read<K> {
  const byAction = program.names.map((name) => byName.get(name))
  return (text, options, { tokens, groups, errors }) => {
    const settings = resolve(program, options)
    const source = new Source(text, false, textStart(text, false, settings.keepBom))
    const reader = new Reader(settings, source)
    reader.onStrayPop = (start, end) => {
      // Peeks may go round many times at one place.
      const last = errors.at(-1)
      if (last?.offset !== start || last.length !== end - start) errors.push(errorAt(source, start, end, NO_MODE))
    }
    for (let id = nextAction(reader, errors); id; id = nextAction(reader, errors)) {
      if (id < settings.firstKept && id !== ERROR_ACTION) continue
      const type = byAction[id]
      if (type) (type.GROUP ? groups[type.GROUP] : tokens)?.push(convert(reader, id, type))
      else if (id === ERROR_ACTION) errors.push(errorAt(source, reader.start, reader.end, NO_TOKEN))
      else throw untyped(program.names[id])
    }
  }
}

/** For a user's own lexer, or one of another version. Its public methods do not tell of a pop with no saved mode. */
function readLexer<K extends TokenType>(lexer: Lexer, byName: ReadonlyMap<string, K>): Read<K> {
  if (typeof lexer?.tokenize !== 'function') throw new TypeError('Expected a lexer, as compile or load returns')
  return (text, options, { tokens, groups, errors }) => {
    let found: Tokens
    let fault: LexError | undefined
    try {
      found = lexer.tokenize(text, options)
    } catch (error) {
      if (!(error instanceof LexError && error.tokens) || MISUSE.test(error.message)) throw error
      fault = error
      found = error.tokens
    }
    for (const token of found) {
      const type = byName.get(token.type)
      if (type) (type.GROUP ? groups[type.GROUP] : tokens)?.push(fromToken(token, type))
      else if (token.type === '$error') errors.push(errorOf(token, NO_TOKEN))
      else throw untyped(token.type)
    }
    if (!fault) return
    const { offset, line, col, message } = fault
    errors.push({ offset, line, column: col, length: text.length - offset, message })
  }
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
  const program = findProgram(lexer)
  const read = program ? readProgram(program, byName) : readLexer(lexer, byName)
  const groupNames = [...byName.values()].flatMap(({ GROUP }) => (GROUP && !GROUP.startsWith(SKIPPED) ? [GROUP] : []))
  return {
    tokenize(text, mode) {
      if (typeof text !== 'string') throw new TypeError(`tokenize takes a string, not ${typeof text}`)
      const groups = Object.fromEntries(groupNames.map((name): [string, ChevrotainToken<K>[]] => [name, []]))
      const result: ChevrotainResult<K> = { tokens: [], groups, errors: [] }
      read(text, { ...options, unmatched: 'token', mode }, result)
      return result
    },
  }
}
