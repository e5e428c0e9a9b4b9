// Tokens, and the ways to read them. `T` is the union of a lexer's rule names, and `K` the type of its token objects.

export interface Position {
  line: number
  col: number
}

// biome-ignore lint/suspicious/noExplicitAny: nothing else lets a plain token fit the tokens of every lexer
type Any = any

/** Leave `Absent` out. It is for `TokenOf`. */
export interface Token<T extends string = string, Absent = Any> {
  type: Absent extends true ? never : T | '$error'
  text: string
  /** What the rule's `value` hook returned, or else the text. */
  value: Absent extends true ? never : Any
  start: number
  end: number
  line: number
  col: number
}

/** A token of one type. Its fields are plain ones, typed as accessors so that a program may still put others in them. */
export interface TypedToken<T extends string, V> extends Omit<Token, 'type' | 'value'> {
  get type(): T
  set type(type: string)
  get value(): V
  set value(value: unknown)
}

type EachToken<T, V> = T extends string ? TypedToken<T, T extends keyof V ? V[T] : string> : never

/**
 * No token has this type, since its `type` and `value` are `never`, and so narrowing drops it. Yet a plain `Token<T>` fits
 * it, because TypeScript compares two uses of one interface by their arguments. A union with it therefore takes a plain
 * token at any size; member by member, TypeScript gives up past 25.
 */
type NoToken<T extends string> = Token<T, true>

/**
 * A union that a test of `type` narrows. `V` has the value's type for each rule with a hook. The `Extract` drops nothing:
 * it shows generic code that the result is a `Token<T>`.
 */
export type TokenOf<T extends string, V = unknown> = Extract<
  string extends T ? Token : EachToken<T | '$error', V> | NoToken<T>,
  Token<T>
>

/** The part of `Given` that is no literal. */
type Wide<Given extends string> = Given extends unknown
  ? Record<never, 0> extends Record<Given, 0>
    ? Given
    : never
  : never

/** `Given`, if it is a type parameter that may be any string. TypeScript reads an index by its constraint. */
type Generic<Given extends string> = { wide: Given; literal: never }[Given extends unknown
  ? Record<never, 0> extends Record<Given, 0>
    ? 'wide'
    : 'literal'
  : never]

/**
 * For an argument of the inferred type `Given`: one of the names `Known`, or a plain string, but no other literal.
 * After `string extends Known`, TypeScript would read the result as `string & Known`. The mapped type also makes it compare
 * lexers of different names by their members, so that either fits the other.
 */
export type NameAmong<Known extends string, Given extends string> =
  Record<never, 0> extends { [Name in Known]: 0 } ? string : Known | Wide<Given> | Generic<Given>

/** `NameAmong`, for a function that must infer `Known` from its lexer alone. */
export type NameOf<Known extends string, Given extends string> = NameAmong<
  [Known][Known extends unknown ? 0 : never],
  Given
>

export interface TokenArrays {
  kinds: Uint16Array
  /** A Float64Array only where a stream's offsets pass 2^32. */
  starts: Uint32Array | Float64Array
  ends: Uint32Array | Float64Array
}

/** One piece of text, or none, for each token of a result or each row of a batch. It is valid as long as they are. */
export interface Column {
  readonly length: number
  has(index: number): boolean
  text(index: number): string | undefined
  /** An offset, as those of tokens are, or -1 where there is no text. */
  start(index: number): number
  end(index: number): number
  /** `Number(text(index))`, but NaN for no text or a blank one. */
  number(index: number): number
  /** Every `number` in turn. */
  numbers(): Float64Array
}

/**
 * Members that every object of the library has, but that a user's own, written before they were added, may lack. They are
 * optional, yet never `undefined` to a caller: TypeScript does not add that to a type that mentions `void`.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: see above
type Added<Members> = { [Key in keyof Partial<Members>]: Members[Key] | (Members[Key] & void) }

interface NewReaders {
  /** One named group of every token. A name that no pattern has is a RangeError. */
  column(name: string): Column
  /** Every `number` in turn, in an array that is valid as long as this object is. */
  numbers(): Float64Array
  /** A copy of the token's own bytes, malformed ones too. Where the input is text, they are UTF-8. */
  bytes(index: number): Uint8Array
}

/** A run of tokens held as spans. Objects, texts and positions are made on demand. */
export interface Tokens<T extends string = string, K = Token<T>> extends Iterable<K>, Added<NewReaders> {
  readonly length: number
  /** The mode after the last token. */
  readonly mode: string
  /** The saved modes at the place that `mode` describes, outermost first. */
  readonly stack: readonly string[]
  /** The values of `toArrays`, for reading only, and only as long as this object is valid. */
  readonly kinds: Readonly<TokenArrays['kinds']>
  readonly starts: Readonly<TokenArrays['starts']>
  readonly ends: Readonly<TokenArrays['ends']>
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
  at(index: number): K | undefined
  /** Fresh typed arrays, each with a buffer of its own. */
  toArrays(): TokenArrays
}
