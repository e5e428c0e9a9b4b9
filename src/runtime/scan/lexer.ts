import {
  type Cursor,
  type Input,
  type Lexer,
  type ScanOptions,
  STOP,
  type Stats,
  type StreamOptions,
  type StreamSource,
  type TokenizeStreamOptions,
  type TokenStream,
} from '../../contract/lexer.js'
import type { Tokens } from '../../contract/tokens.js'
import { EXTRA_COLUMNS } from '../../table/layout.js'
import { MAX_INPUT, respelled, textStart, unitsOf } from '../text/encoding.js'
import { Source } from '../text/source.js'
import { type Engine, Program } from '../tokens/program.js'
import { Spans } from '../tokens/spans.js'
import { keepShapes, TokenList } from '../tokens/tokens.js'
import { feed } from './async-stream.js'
import { TokenCursor } from './cursor.js'
import { type Fault, lexError, UTF16_FAULT } from './faults.js'
import { checkOptions, Scanner } from './scanner.js'
import { Stream } from './stream.js'

/** In one result of `tokenize`, which then takes 1.3 GB. */
const MAX_TOKENS = 2 ** 27
const NO_OPTIONS: ScanOptions = {}

/** Shared by the CommonJS and ES module builds, since one program can load both. */
const PROGRAM: unique symbol = /* @__PURE__ */ Symbol.for('spanlex.program')

/** For the entry points that take a lexer. */
export function programOf(lexer: Lexer): Program {
  const program = (lexer as Partial<TableLexer> | undefined)?.[PROGRAM]?.()
  if (!program) throw new TypeError('Expected a lexer, as compile or load returns')
  return program
}

export class TableLexer implements Lexer {
  readonly types: readonly string[]
  readonly #program: Program

  constructor(engine: Engine) {
    keepShapes()
    this.#program = new Program(engine)
    this.types = Object.freeze([...engine.grammar.types])
  }

  [PROGRAM](): Program {
    return this.#program
  }

  get stats(): Stats {
    const { cache, states, alphabet } = this.#program.engine.automaton()
    const { classes } = alphabet
    const tableBytes = 8 * states * (classes + EXTRA_COLUMNS)
    return { engine: cache ? 'lazy' : 'dense', states: states - 1, classes, tableBytes }
  }

  #source(input: Input, options: ScanOptions): Source {
    checkOptions(options)
    const units = unitsOf(input)
    const begin = textStart(units, options)
    const source = new Source(units, options.encoding === 'latin1', Math.max(begin, 0))
    if (begin >= 0 && units.length <= MAX_INPUT) return source
    const reason = 'The input is over the limit of 2 GiB (use stream or tokenizeStream)'
    const fault: Fault = begin < 0 ? UTF16_FAULT : { code: 'limit', offset: source.begin, reason }
    throw lexError(fault, source, this.#program.grammar.modes[this.#program.modeIndex(options.mode)], 0)
  }

  #scanner(source: Source, options: ScanOptions): Scanner {
    return new Scanner(this.#program, this.#program.engine.automaton(source.units), source, source.begin, options)
  }

  tokenize(input: Input, given: ScanOptions = NO_OPTIONS): Tokens {
    const options = respelled(given)
    const program = this.#program
    const source = this.#source(input, options)
    const scanner = this.#scanner(source, options)
    const spans = new Spans(true)
    const isTooLong = scanner.run(spans, MAX_TOKENS)
    spans.close()
    scanner.leave()
    const tokens = new TokenList(program, source, spans, program.grammar.modes[scanner.mode], scanner.stack, 0)
    if (isTooLong || tokens.length > MAX_TOKENS) {
      const reason = `The result is at its limit of ${MAX_TOKENS} tokens (use scan, stream or tokenizeStream)`
      throw lexError({ code: 'limit', offset: tokens.start(MAX_TOKENS), reason }, source, tokens.mode, 0)
    }
    if (scanner.fault) throw lexError(scanner.fault, source, tokens.mode, 0, tokens)
    return tokens
  }

  scan(input: Input, onBatch: (tokens: Tokens) => unknown, given: ScanOptions = NO_OPTIONS): void {
    const options = respelled(given)
    const program = this.#program
    const { modes } = program.grammar
    const source = this.#source(input, options)
    const scanner = this.#scanner(source, options)
    for (let hasMore = true; hasMore; ) {
      const spans = new Spans()
      hasMore = scanner.run(spans, 0)
      if (!hasMore) scanner.leave()
      const tokens = new TokenList(program, source, spans, modes[scanner.mode], scanner.stack, 0, true)
      try {
        if (tokens.length && onBatch(tokens) === STOP) {
          scanner.leave()
          return
        }
      } finally {
        tokens.expire()
      }
    }
    if (scanner.fault) throw lexError(scanner.fault, source, modes[scanner.mode], 0)
  }

  stream(options: StreamOptions = NO_OPTIONS): TokenStream {
    return new Stream(this.#program, respelled(options))
  }

  tokenizeStream(source: StreamSource, options: TokenizeStreamOptions = NO_OPTIONS): AsyncIterable<Tokens> {
    return feed(new Stream(this.#program, respelled(options)), source, options.signal)
  }

  cursor(input: Input, given: ScanOptions = NO_OPTIONS): Cursor {
    const options = respelled(given)
    return new TokenCursor(this.#program, this.#source(input, options), options)
  }

  serialize(): Uint8Array<ArrayBuffer> {
    return this.#program.engine.serialize()
  }
}
