import type { Position, Tokens } from './tokens.js'

/**
 * Makes `instanceof` hold across copies of an error class. The CommonJS and ES module builds each have their own, and
 * one program can load both.
 */
export function brand(type: abstract new (...args: never[]) => Error, name: string): void {
  const mark = Symbol.for(`spanlex.${name}`)
  Object.defineProperty(type.prototype, mark, { value: true })
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: object & { prototype: object }, error: object): boolean {
      return this === type ? mark in Object(error) : Object.prototype.isPrototypeOf.call(this.prototype, error)
    },
  })
}

export type LexErrorCode = 'unmatched' | 'unexpected-end' | 'utf-16' | 'extend' | 'limit' | 'host-pattern'

/** The furthest character on which a rule failed. At the end of the input, `offset` is its length. */
export interface LexFailure extends Position {
  offset: number
  /** The names of the rules that got there, in the order of `lexer.types`. */
  rules: string[]
}

/** Input that cannot be tokenized. */
export class LexError extends Error {
  override readonly name = 'LexError'
  declare readonly code: LexErrorCode
  declare readonly offset: number
  declare readonly line: number
  declare readonly col: number
  declare readonly mode: string
  /** For the code `unmatched`, if some rule read past the first character before it failed. */
  declare readonly failure?: LexFailure
  /** From `tokenize` or a stream: the tokens before the error that had not been returned. */
  declare readonly tokens?: Tokens

  constructor(
    message: string,
    details: Position & { code: LexErrorCode; offset: number; mode: string; failure?: LexFailure },
    tokens?: Tokens,
  ) {
    super(message)
    Object.assign(this, details)
    // Not enumerable, so that logging the error does not print the input.
    if (tokens) Object.defineProperty(this, 'tokens', { value: tokens })
  }

  static {
    brand(LexError, 'LexError')
  }
}

/** A table that cannot be saved or loaded. */
export class TableError extends Error {
  override readonly name = 'TableError'

  static {
    brand(TableError, 'TableError')
  }
}
