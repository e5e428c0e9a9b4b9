// The public face of a lexer. `T` is the union of its rule names.

export type Input = string | Uint8Array | ArrayBuffer

export interface ScanOptions {
  /** What to do where no rule matches. The default is `'throw'`. */
  unmatched?: 'throw' | 'token' | 'skip'
  /** Report the tokens of `skip` rules too. */
  keepSkipped?: boolean
  /** Match a leading byte-order mark as text. */
  keepBom?: boolean
  /** How bytes are read. The default is `'utf-8'`. */
  encoding?: 'utf-8' | 'latin1'
  /** The mode to start in. */
  mode?: string
}

export interface StreamOptions extends ScanOptions {
  /** The most units (bytes, or UTF-16 units of strings) to hold for a token that has not ended. */
  maxPending?: number
}

export interface TokenizeStreamOptions extends StreamOptions {
  signal?: AbortSignal
}

export interface Position {
  line: number
  col: number
}

export interface Token<T extends string = string> {
  type: T | '$error'
  text: string
  /** What the rule's `value` hook returned, or else the text. */
  value: unknown
  start: number
  end: number
  line: number
  col: number
}

export interface TokenArrays {
  kinds: Uint16Array
  /** A Float64Array only where a stream's offsets pass 2^32. */
  starts: Uint32Array | Float64Array
  ends: Uint32Array | Float64Array
}

/** A run of tokens held as spans. Objects, texts and positions are made on demand. */
export interface Tokens<T extends string = string> extends Iterable<Token<T>> {
  readonly length: number
  /** The mode after the last token. */
  readonly mode: string
  kind(index: number): number
  type(index: number): T | '$error'
  start(index: number): number
  end(index: number): number
  text(index: number): string
  position(index: number): Position
  /** The named groups of the pattern that matched, or `undefined` if it has none. */
  groups(index: number): Record<string, string | undefined> | undefined
  /** As `Array.prototype.at`: a negative index counts from the end. */
  at(index: number): Token<T> | undefined
  /** Fresh typed arrays, each with a buffer of its own. */
  toArrays(): TokenArrays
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
  /** The fastest way. A batch is valid only during the call that receives it. */
  scan(input: Input, onBatch: (tokens: Tokens<T>) => void, options?: ScanOptions): void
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
