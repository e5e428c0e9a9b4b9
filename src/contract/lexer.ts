// The public face of a lexer. `T` is the union of its rule names, `K` the type of its token objects, and `M` the union of
// its mode names. A method's own type parameters are inferred from the names that it is given, to check them.

import type { NameAmong, Token, Tokens } from './tokens.js'

export type Input = string | Uint8Array | ArrayBuffer

/** Returned by the callback of `scan`, it ends the scan. Every copy of the package has the same one. */
export const STOP: unique symbol = /* @__PURE__ */ Symbol.for('spanlex.STOP')

export interface ScanOptions<M extends string = string, T extends string = string> {
  /** What to do where no rule matches. The default is `'throw'`. */
  unmatched?: 'throw' | 'token' | 'skip'
  /** Report the tokens of `skip` rules too. */
  keepSkipped?: boolean
  /** Match a leading byte-order mark as text. */
  keepBom?: boolean
  /** How bytes are read. The default is `'utf-8'`. */
  encoding?: 'utf-8' | 'utf8' | 'UTF-8' | 'UTF8' | 'latin1' | 'latin-1' | 'binary'
  /** The mode to start in. */
  mode?: M
  /** The saved modes to start with, outermost first. */
  stack?: readonly M[]
  /** Of the tokens that would be reported, only these types. */
  only?: readonly T[]
}

export interface StreamOptions<M extends string = string, T extends string = string> extends ScanOptions<M, T> {
  /** The most units (bytes, or UTF-16 units of strings) to hold for a token that has not ended. */
  maxPending?: number
}

export interface TokenizeStreamOptions<M extends string = string, T extends string = string>
  extends StreamOptions<M, T> {
  signal?: AbortSignal
}

/** Where a scan ended. They show a construct that was never closed. */
export interface ScanResult {
  readonly mode: string
  /** The saved modes, outermost first. */
  readonly stack: readonly string[]
}

export interface TokenStream<T extends string = string, K = Token<T>> {
  /** Returns the tokens that this chunk makes certain. */
  write(chunk: Input): Tokens<T, K>
  /** Returns the rest, after a last chunk if one is given. */
  end(chunk?: Input): Tokens<T, K>
}

export type StreamSource = Input | Blob | ReadableStream<Input> | AsyncIterable<Input> | Iterable<Input>

declare const saved: unique symbol

/** A place that `Cursor.restore` can return to. */
export interface SavedCursor {
  readonly [saved]: true
}

export interface Cursor<T extends string = string, K = Token<T>, M extends string = string> extends Iterable<K> {
  /** The mode at the cursor's place. */
  readonly mode: string
  /** The saved modes at the cursor's place, outermost first. */
  readonly stack: readonly string[]
  next(): K | undefined
  peek(): K | undefined
  save(): SavedCursor
  restore(saved: SavedCursor): void
  setMode<Mode extends string>(mode: NameAmong<M, Mode>): void
  pushMode<Mode extends string>(mode: NameAmong<M, Mode>): void
  popMode(): void
}

export interface Stats {
  engine: 'dense' | 'lazy'
  states: number
  classes: number
  tableBytes: number
  /** For the lazy engine: whether its cache has filled so often that building states again takes most of the time. */
  thrashing?: boolean
}

export interface Lexer<T extends string = string, K = Token<T>, M extends string = string> {
  /** Token names by kind. The last is `'$error'`. */
  readonly types: readonly (T | '$error')[]
  readonly stats: Stats
  tokenize<Mode extends string, Type extends string>(
    input: Input,
    options?: ScanOptions<NameAmong<M, Mode>, NameAmong<T | '$error', Type>>,
  ): Tokens<T, K>
  /** The fastest way. A batch is valid only during the call that receives it, which may return `STOP`. */
  scan<Mode extends string, Type extends string, Wanted = unknown>(
    input: Input,
    onBatch: (tokens: Tokens<T, K>) => unknown,
    options?: ScanOptions<NameAmong<M, Mode>, NameAmong<T | '$error', Type>>,
  ): ScanResult & Wanted
  // `scan` returned nothing in the first releases. `Wanted` lets its result pass for `void`. This copy lets a user's own
  // `scan` return nothing: TypeScript ignores type parameters when it compares a method that has overloads.
  scan<Mode extends string, Type extends string, Wanted = unknown>(
    input: Input,
    onBatch: (tokens: Tokens<T, K>) => unknown,
    options?: ScanOptions<NameAmong<M, Mode>, NameAmong<T | '$error', Type>>,
  ): ScanResult & Wanted
  stream<Mode extends string, Type extends string>(
    options?: StreamOptions<NameAmong<M, Mode>, NameAmong<T | '$error', Type>>,
  ): TokenStream<T, K>
  tokenizeStream<Mode extends string, Type extends string>(
    source: StreamSource,
    options?: TokenizeStreamOptions<NameAmong<M, Mode>, NameAmong<T | '$error', Type>>,
  ): AsyncIterable<Tokens<T, K>>
  cursor<Mode extends string, Type extends string>(
    input: Input,
    options?: ScanOptions<NameAmong<M, Mode>, NameAmong<T | '$error', Type>>,
  ): Cursor<T, K, M>
  /** A Uint8Array with an ArrayBuffer of its own, spelled so that any version of TypeScript can tell. */
  serialize(): ReturnType<Uint8Array['slice']>
}

export interface Hooks {
  value?: (text: string) => unknown
  /** A scan always passes `isEnd`. It is a rest parameter so that other callers may leave it out. */
  extend?: (rest: string, matched: string, ...isEnd: boolean[]) => number | undefined
}

export interface LoadOptions {
  /** The `value` and `extend` functions of the spec, by rule name. */
  hooks?: { readonly [rule: string]: Hooks }
}
