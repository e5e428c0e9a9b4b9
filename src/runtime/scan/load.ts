import type { Lexer, LoadOptions } from '../../contract/lexer.js'
import type { Token } from '../../contract/tokens.js'
import { readTable } from '../../table/read.js'
import { denseAutomaton } from '../../table/types.js'
import { unitsOf } from '../text/encoding.js'
import { TableLexer } from './lexer.js'

/** Opens what `lexer.serialize()` returned. `T` can name its token types. `K` and `M` are for inference, from
 * the lexer that it replaces. */
export function load<T extends string = string, K = Token<T>, M extends string = string>(
  table: Uint8Array | ArrayBuffer,
  options: LoadOptions = {},
): Lexer<T, K, M> {
  const units = unitsOf(table)
  if (typeof units === 'string') throw new TypeError('A table is bytes, not a string')
  const bytes = new Uint8Array(units)
  const { grammar, dfa } = readTable(bytes, options.hooks)
  const automaton = denseAutomaton(dfa)
  return new TableLexer({ grammar, automaton: () => automaton, serialize: () => bytes.slice() }) as unknown as Lexer<
    T,
    K,
    M
  >
}
