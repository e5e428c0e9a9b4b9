import type { CheckedSpec, ModesOf, SpecArgument, ValuesOf } from '../contract/inference.js'
import type { Lexer } from '../contract/lexer.js'
import type { CompileOptions, TypesOf } from '../contract/spec.js'
import type { TokenOf } from '../contract/tokens.js'
import { bringExtras } from '../runtime/scan/extras.js'
import { TableLexer } from '../runtime/scan/lexer.js'
import { SpecEngine } from './engine.js'

/** In words of memory: that of about 100,000 letters. */
const SMALL_TRIE = 300_000
const MOST_DENSE_CELLS = 3_000_000

/** Makes a lexer, or throws a SpecError that lists every fault of the spec. */
export function compile<const S extends CheckedSpec, Mode extends string = string, Strategy extends string = string>(
  spec: SpecArgument<S, Mode, Strategy>,
  options?: CompileOptions,
): Lexer<TypesOf<S>, TokenOf<TypesOf<S>, ValuesOf<S>>, ModesOf<S>>
export function compile(spec: unknown, options: CompileOptions & { eager?: boolean } = {}): unknown {
  // `eager` is for tests: it makes a trie and a sieve whether or not they pay.
  const { engine, maxStates, cacheBytes, hostPatterns, eager } = options
  const chosen = { engine, maxStates, cacheBytes, hostPatterns, eager }
  bringExtras()
  let made = new SpecEngine(spec, chosen)
  // Words that are too many for the lazy engine may still fit a dense table, which is ten times as fast as their trie.
  if ((made.grammar.words?.trie.length as number) < SMALL_TRIE && engine !== 'lazy' && !eager) {
    try {
      made = new SpecEngine(spec, { ...chosen, engine: 'dense', mostWordCells: MOST_DENSE_CELLS })
    } catch {}
  }
  return new TableLexer(made)
}
