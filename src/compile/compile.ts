import type { Lexer } from '../contract/lexer.js'
import type { CompileOptions, Spec, TypesOf } from '../contract/spec.js'
import { TableLexer } from '../runtime/scan/lexer.js'
import { SpecEngine } from './engine.js'

/** Makes a lexer, or throws a SpecError that lists every fault of the spec. */
export function compile<const S extends Spec>(spec: S, options: CompileOptions = {}): Lexer<TypesOf<S>> {
  const { engine, maxStates, cacheBytes, hostPatterns } = options
  return new TableLexer(new SpecEngine(spec, { engine, maxStates, cacheBytes, hostPatterns })) as Lexer as Lexer<
    TypesOf<S>
  >
}
