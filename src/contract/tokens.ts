// Tokens, and the ways to read them. `T` is the union of a lexer's rule names.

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
  /** The saved modes at the place that `mode` describes, outermost first. */
  readonly stack: readonly string[]
  /** The values of `toArrays`, for reading only, and only as long as this object is valid. */
  readonly kinds: TokenArrays['kinds']
  readonly starts: TokenArrays['starts']
  readonly ends: TokenArrays['ends']
  kind(index: number): number
  type(index: number): T | '$error'
  start(index: number): number
  end(index: number): number
  text(index: number): string
  /** `Number(text(index))`, with no string made for a plain decimal. */
  number(index: number): number
  position(index: number): Position
  /** The position of the offset `end(index)`, which is just past the token. */
  endPosition(index: number): Position
  /** The named groups of the pattern that matched, or `undefined` if it has none. */
  groups(index: number): Record<string, string | undefined> | undefined
  /** As `Array.prototype.at`: a negative index counts from the end. */
  at(index: number): Token<T> | undefined
  /** Fresh typed arrays, each with a buffer of its own. */
  toArrays(): TokenArrays
}
