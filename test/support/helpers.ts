// Small tools for the direct tests.

import type { Lexer, ScanOptions, TokenStream } from '../../src/contract/lexer.js'
import type { Token, Tokens } from '../../src/contract/tokens.js'

/** What `action` throws. It fails if nothing is thrown. */
export function thrownBy(action: () => unknown): Error & Record<string, never> {
  try {
    action()
  } catch (error) {
    return error as Error & Record<string, never>
  }
  throw new Error('Expected an error, but none was thrown')
}

export const texts = (tokens: Iterable<Token>) => Array.from(tokens, ({ text }) => text)
export const types = (tokens: Iterable<Token>) => Array.from(tokens, ({ type }) => type)
export const utf8 = (text: string) => new TextEncoder().encode(text)

/** Writes the input in chunks of `size`, ends the stream, and returns the batches that hold tokens. */
export function pour(stream: TokenStream, input: string | Uint8Array, size: number): Tokens[] {
  const batches: Tokens[] = []
  const keep = (tokens: Tokens) => tokens.length > 0 && batches.push(tokens)
  for (let at = 0; at < input.length; at += size) keep(stream.write(input.slice(at, at + size)))
  keep(stream.end())
  return batches
}

export const count = (batches: Tokens[]) => batches.reduce((sum, { length }) => sum + length, 0)

/** The number of tokens by `tokenize`, by a stream of small writes and by a cursor. */
export function countEachWay(lexer: Lexer, input: string, options: ScanOptions): number[] {
  const streamed = pour(lexer.stream(options), utf8(input), 64)
  return [lexer.tokenize(input, options).length, count(streamed), [...lexer.cursor(input, options)].length]
}
