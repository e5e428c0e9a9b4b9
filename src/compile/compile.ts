import type { CheckedSpec, ModesOf, SpecArgument, ValuesOf } from '../contract/inference.js'
import type { Lexer } from '../contract/lexer.js'
import type { CompileOptions, Spec, TypesOf } from '../contract/spec.js'
import type { TokenOf } from '../contract/tokens.js'
import { bringExtras } from '../runtime/scan/extras.js'
import { TableLexer } from '../runtime/scan/lexer.js'
import { SpecEngine } from './engine.js'

/** Makes a lexer, or throws a SpecError that lists every fault of the spec. */
export function compile<const S extends CheckedSpec, Mode extends string = string, Strategy extends string = string>(
  spec: SpecArgument<S, Mode, Strategy>,
  options?: CompileOptions,
): Lexer<TypesOf<S>, TokenOf<TypesOf<S>, ValuesOf<S>>, ModesOf<S>>
export function compile(spec: unknown, options: CompileOptions & { eager?: boolean } = {}): unknown {
  // `eager` is for tests: it makes a trie and a sieve whether or not they pay.
  const { engine, maxStates, cacheBytes, hostPatterns, eager } = options
  bringExtras()
  return new TableLexer(new SpecEngine(spec as Spec, { engine, maxStates, cacheBytes, hostPatterns, eager }))
}
