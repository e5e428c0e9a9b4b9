// The public face of a lexer. `T` is the union of its rule names.

import type { Token, Tokens } from './tokens.js'

export type Input = string | Uint8Array | ArrayBuffer

/** Returned by the callback of `scan`, it ends the scan. Every copy of the package has the same one. */
export const STOP: unique symbol = /* @__PURE__ */ Symbol.for('spanlex.STOP')

export interface ScanOptions {
  /** What to do where no rule matches. The default is `'throw'`. */
  unmatched?: 'throw' | 'token' | 'skip'
  /** Report the tokens of `skip` rules too. */
  keepSkipped?: boolean
  /** Match a leading byte-order mark as text. */
  keepBom?: boolean
  /** How bytes are read. The default is `'utf-8'`. */
  encoding?: 'utf-8' | 'utf8' | 'UTF-8' | 'UTF8' | 'latin1' | 'latin-1' | 'binary'
  /** The mode to start in. */
  mode?: string
  /** The saved modes to start with, outermost first. */
  stack?: readonly string[]
  /** Of the tokens that would be reported, only these types. */
  only?: readonly string[]
}

export interface StreamOptions extends ScanOptions {
  /** The most units (bytes, or UTF-16 units of strings) to hold for a token that has not ended. */
  maxPending?: number
}

export interface TokenizeStreamOptions extends StreamOptions {
  signal?: AbortSignal
}

export interface TokenStream<T extends string = string> {
  /** Returns the tokens that this chunk makes certain. */
  write(chunk: Input): Tokens<T>
  /** Returns the rest, after a last chunk if one is given. */
  end(chunk?: Input): Tokens<T>
}

export type StreamSource = Input | Blob | ReadableStream<Input> | AsyncIterable<Input> | Iterable<Input>

declare const saved: unique symbol

/** A place that `Cursor.restore` can return to. */
export interface SavedCursor {
  readonly [saved]: true
}

export interface Cursor<T extends string = string> extends Iterable<Token<T>> {
  /** The mode at the cursor's place. */
  readonly mode: string
  /** The saved modes at the cursor's place, outermost first. */
  readonly stack: readonly string[]
  next(): Token<T> | undefined
  peek(): Token<T> | undefined
  save(): SavedCursor
  restore(saved: SavedCursor): void
  setMode(mode: string): void
  pushMode(mode: string): void
  popMode(): void
}

export interface Stats {
  engine: 'dense' | 'lazy'
  states: number
  classes: number
  tableBytes: number
}

export interface Lexer<T extends string = string> {
  /** Token names by kind. The last is `'$error'`. */
  readonly types: readonly (T | '$error')[]
  readonly stats: Stats
  tokenize(input: Input, options?: ScanOptions): Tokens<T>
  /** The fastest way. A batch is valid only during the call that receives it, which may return `STOP`. */
  scan(input: Input, onBatch: (tokens: Tokens<T>) => unknown, options?: ScanOptions): void
  stream(options?: StreamOptions): TokenStream<T>
  tokenizeStream(source: StreamSource, options?: TokenizeStreamOptions): AsyncIterable<Tokens<T>>
  cursor(input: Input, options?: ScanOptions): Cursor<T>
  /** A Uint8Array with an ArrayBuffer of its own, spelled so that any version of TypeScript can tell. */
  serialize(): ReturnType<Uint8Array['slice']>
}

export interface Hooks {
  value?: (text: string) => unknown
  extend?: (rest: string, matched: string) => number | undefined
}

export interface LoadOptions {
  /** The `value` and `extend` functions of the spec, by rule name. */
  hooks?: { readonly [rule: string]: Hooks }
}
