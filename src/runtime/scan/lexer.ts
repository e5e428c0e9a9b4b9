import type {
  Cursor,
  Input,
  Lexer,
  ScanOptions,
  ScanResult,
  Stats,
  StreamOptions,
  StreamSource,
  TokenizeStreamOptions,
  TokenStream,
} from '../../contract/lexer.js'
import type { Tokens } from '../../contract/tokens.js'
import { EXTRA_COLUMNS } from '../../table/layout.js'
import { MAX_INPUT, textStart, unitsOf } from '../text/encoding.js'
import { Source } from '../text/source.js'
import { type Engine, Program } from '../tokens/program.js'
import { keepShapes } from '../tokens/tokens.js'
import { TokenCursor } from './cursor.js'
import { type Fault, lexError, UTF16_FAULT } from './faults.js'
import { Scanner } from './scanner.js'
import { resolve, type Settings } from './settings.js'
import { feed, Stream } from './stream.js'

const NO_OPTIONS: ScanOptions = {}

/** Shared by the CommonJS and ES module builds, since one program can load both. */
const PROGRAM: unique symbol = /* @__PURE__ */ Symbol.for('spanlex.program')

/** The build defines it, as a hash of the source. */
declare const SPANLEX_BUILD: string | undefined
const BUILD = typeof SPANLEX_BUILD === 'string' ? SPANLEX_BUILD : 'source'

const OTHER_VERSION = 'The lexer is from another version of spanlex. Import both from one copy.'

/** Throws for a lexer of another version, whose insides this one cannot read. Undefined for any other object. */
function ownProgram(lexer: Lexer): Program | undefined {
  const answer = (lexer as Partial<TableLexer> | undefined)?.[PROGRAM]?.(BUILD)
  if (answer && answer.build !== BUILD) throw new TypeError(OTHER_VERSION)
  return answer?.program
}

/** For the entry points that can do with a lexer's public methods. */
export function findProgram(lexer: Lexer): Program | undefined {
  try {
    return ownProgram(lexer)
  } catch {
    return undefined
  }
}

/** For the entry points that cannot. */
export function programOf(lexer: Lexer): Program {
  const program = ownProgram(lexer)
  if (!program) throw new TypeError('Expected a lexer, as compile or load returns')
  return program
}

export function sourceOf(input: Input, { program, latin1, keepBom, mode }: Settings): Source {
  const units = unitsOf(input)
  const begin = textStart(units, latin1, keepBom)
  const source = new Source(units, latin1, Math.max(begin, 0))
  if (begin >= 0 && units.length <= MAX_INPUT) return source
  const reason = 'The input is over the limit of 2 GiB (use stream or tokenizeStream)'
  const fault: Fault = begin < 0 ? UTF16_FAULT : { code: 'limit', offset: source.begin, reason }
  throw lexError(fault, source, program.grammar.modes[mode], 0)
}

export class TableLexer implements Lexer {
  readonly types: readonly string[]
  readonly #program: Program

  constructor(engine: Engine) {
    keepShapes()
    this.#program = new Program(engine)
    this.types = Object.freeze([...engine.grammar.types])
  }

  /** Both sides check, since an older version may not. */
  [PROGRAM](build?: string): { build: string; program: Program } {
    if (build !== BUILD) throw new TypeError(OTHER_VERSION)
    return { build, program: this.#program }
  }

  get stats(): Stats {
    const { engine } = this.#program
    const { cache, states, alphabet } = engine.builder?.finish() ?? engine.automaton()
    const { classes } = alphabet
    const tableBytes = 8 * states * (classes + EXTRA_COLUMNS) + (engine.grammar.words?.trie.byteLength ?? 0)
    return {
      engine: cache ? 'lazy' : 'dense',
      states: states - 1,
      classes,
      tableBytes,
      ...(cache && { thrashing: cache.thrashing }),
    }
  }

  tokenize(input: Input, options: ScanOptions = NO_OPTIONS): Tokens {
    const settings = resolve(this.#program, options)
    return new Scanner(settings, sourceOf(input, settings)).collect()
  }

  scan(input: Input, onBatch: (tokens: Tokens) => unknown, options: ScanOptions = NO_OPTIONS): ScanResult {
    const settings = resolve(this.#program, options)
    return this.#program.named(new Scanner(settings, sourceOf(input, settings)).each(onBatch))
  }

  stream(options: StreamOptions = NO_OPTIONS): TokenStream {
    return new Stream(resolve(this.#program, options))
  }

  tokenizeStream(source: StreamSource, options: TokenizeStreamOptions = NO_OPTIONS): AsyncIterable<Tokens> {
    return feed(new Stream(resolve(this.#program, options)), source, options.signal)
  }

  cursor(input: Input, options: ScanOptions = NO_OPTIONS): Cursor {
    const settings = resolve(this.#program, options)
    return new TokenCursor(settings, sourceOf(input, settings))
  }

  serialize(): Uint8Array<ArrayBuffer> {
    return this.#program.engine.serialize()
  }
}
