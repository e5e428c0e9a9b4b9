// The public face of a document. `T` is the union of the lexer's rule names, `K` the type of its token objects, and `M`
// the union of its mode names.

import type { ScanOptions } from '../contract/lexer.js'
import type { Token, Tokens } from '../contract/tokens.js'

/** As for a scan, but `unmatched` is `'token'` unless it is given. */
export interface DocumentOptions<M extends string = string, T extends string = string>
  extends Omit<ScanOptions<M, T>, 'encoding'> {}

/** Offsets count UTF-16 units of the text as it is at the time. A range outside it is a RangeError. */
export interface TokenDocument<T extends string = string, K = Token<T>> {
  readonly length: number
  /** Replaces a range. Nothing is lexed until tokens are asked for. */
  edit(from: number, to: number, insert?: string): void
  /**
   * The tokens with `start < to` and `end > from`; a bound that is left out does not apply. Their `mode` and `stack` are
   * those at the first token boundary at or after `to`. They stay readable after later edits.
   */
  tokens(from?: number, to?: number): Tokens<T, K>
  text(from?: number, to?: number): string
}
