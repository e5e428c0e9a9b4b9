// The public types of spanlex/file. As in `Lexer`, `T` is the union of the rule names, `K` the type of the token objects,
// and `M` the union of the mode names.

import type { ScanResult, StreamOptions } from '../contract/lexer.js'
import type { Position, Token, Tokens } from '../contract/tokens.js'

/** A `URL`, spelled so that no host's types are needed. */
export interface FileUrl {
  readonly href: string
  readonly protocol: string
}

/** A Blob anywhere, and in Node also a path or a file URL. */
export type FileSource = Blob | string | FileUrl

/** Bytes that can be read only once, such as standard input. */
export type ByteStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>

export interface Malformed extends Position {
  /** Counted as the offsets of tokens are. */
  offset: number
  encoding: string
  /** The first of the bytes, in UTF-8 only. */
  byte?: number
}

export interface FileOptions<M extends string = string, T extends string = string>
  extends Omit<StreamOptions<M, T>, 'encoding'> {
  /** Any label that TextDecoder knows, for a file with no byte-order mark. `'latin1'` is one character for each byte. */
  encoding?: string
  signal?: AbortSignal
  /** In bytes. `total` is Infinity for a pipe or a stream. */
  onProgress?: (done: number, total: number) => void
  /** Called once, before any batch. `isGuess` is true for UTF-16 that has no mark and was not asked for. */
  onEncoding?: (encoding: string, isGuess: boolean) => void
  /** Called for the first malformed bytes, before the tokens or the error that follow them. */
  onMalformed?: (malformed: Malformed) => void
}

export interface ScanFileOptions<M extends string = string, T extends string = string> extends FileOptions<M, T> {
  /** Scan only this part, from `mapParts` or `FileIndex.split`. */
  part?: FilePart
}

export interface IndexFileOptions<
  M extends string = string,
  Only extends string = string,
  T extends string = string,
  K = Token<T>,
> extends FileOptions<M, Only> {
  /** As in `scanFile`. The index already answers for the part of the file before this batch. */
  onBatch?: (tokens: Tokens<T, K>, index: FileIndex<T, K>) => unknown
}

export interface FileResult extends ScanResult {
  readonly encoding: string
  /** Where the first malformed bytes are. */
  readonly malformed: Position | undefined
  /** For a part from `mapParts`, whose task must return it. */
  readonly seam?: Seam
}

/** How the scan of a part began and ended, as plain JSON that only `mapParts` reads. */
export interface Seam {
  readonly from: unknown
  /** Absent if the callback stopped the scan. */
  readonly to?: unknown
}

export interface PartResult<V> {
  readonly seam: Seam | undefined
  readonly value: V
}

export interface MapPartsOptions {
  signal?: AbortSignal
  /** `false` saves counting the lines before each part. Asking for a line or a column then throws. */
  positions?: boolean
}

/** Plain JSON. It has other fields too, which belong to the version of spanlex that made it. */
export interface FilePart {
  /** The tokens of an index's part lie between these offsets. Those of one from `mapParts` end near or between them. */
  readonly start: number
  readonly end: number
}

export interface FileIndex<T extends string = string, K = Token<T>> extends FileResult {
  /** One more than the line ends. */
  readonly lines: number
  /** The number of tokens. */
  readonly length: number
  readonly counts: Readonly<Record<T | '$error', number>>
  /** The tokens that overlap these lines, both included. */
  tokens(fromLine: number, toLine?: number): Promise<Tokens<T, K>>
  /** The tokens with these numbers, from 0 and without `to`. */
  slice(from: number, to: number): Promise<Tokens<T, K>>
  /** The tokens that start before `to` and end after `from`. The options replace those of the index. */
  range(from: number, to: number, options?: Pick<FileOptions, 'only' | 'keepSkipped'>): Promise<Tokens<T, K>>
  /** The decoded text between two offsets. */
  text(from: number, to: number): Promise<string>
  /** At most `count` parts of about equal size. */
  split(count: number): FilePart[]
}
