// The public types. Each has exactly the members of its namesake in @types/moo, so that code which builds or implements
// one compiles as well as code that reads one.

export type TypeMapper = (text: string) => string

export interface ErrorRule {
  error: true
}

export interface FallbackRule {
  fallback: true
}

export interface Rule {
  match?: RegExp | string | string[] | undefined
  /** Count the line feeds in this rule's tokens. */
  lineBreaks?: boolean | undefined
  /** Saves the current state and enters this one. */
  push?: string | undefined
  /** `1` returns to the last saved state. */
  pop?: number | undefined
  /** Replaces the current state. */
  next?: string | undefined
  /** Where no rule matches, this one takes the rest of the input. */
  error?: true | undefined
  /** Gives `token.value`. */
  value?: ((text: string) => string) | undefined
  /** Gives `token.type`, or nothing to keep the rule's name. */
  type?: TypeMapper | undefined
}

export interface Rules {
  [name: string]: RegExp | RegExp[] | string | string[] | Rule | Rule[] | ErrorRule | FallbackRule
}

export interface Token {
  /** Returns `value`. */
  toString(): string
  type?: string | undefined
  value: string
  /** In UTF-16 units from the start of the buffer. */
  offset: number
  text: string
  /** The line feeds in the text, if the rule has `lineBreaks`. */
  lineBreaks: number
  line: number
  col: number
}

export interface LexerState {
  line: number
  col: number
  state: string
}

export interface Lexer {
  /** Starts on a new buffer: at line 1 in the start state, or else where `save` left off. */
  reset(chunk?: string, state?: LexerState): this
  /** The next token, or `undefined` at the end of the buffer. */
  next(): Token | undefined
  save(): LexerState
  setState(state: string): void
  pushState(state: string): void
  popState(): void
  /** The message with the token's position and some lines of the buffer. With no token, the lexer's own position. */
  formatError(token?: Token, message?: string): string
  /** @deprecated Always true. */
  has(tokenType: string): boolean
  [Symbol.iterator](): Iterator<Token>
}
