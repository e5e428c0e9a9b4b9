// A spanlex lexer as the lexer of a nearley grammar, on a stream, so that `feed` may cut the input anywhere.
//
// nearley calls `reset(chunk, state)` on each feed, with the state that it saved last, and it saves only after a feed
// that gave a token. So the same state can come back several times for one input, each time with the next chunk. A
// state therefore points to the run that it can resume, until that run gives a token. Any other state is a rewind, and
// since a stream cannot go back, a new one reads the state's text again.
//
// That leaves one thing unknowable: a lexer is never told which parser calls it, so after a feed that gave no token, the
// next chunk of that input looks the same as the first chunk of another. `start` closes the gap by saving every feed.

import type { LexError } from '../contract/errors.js'
import type { Lexer, ScanOptions, TokenStream } from '../contract/lexer.js'
import type { Token, Tokens } from '../contract/tokens.js'

/** A token with the two members that grammars written for moo also use. */
export interface NearleyToken<T extends string = string> extends Token<T> {
  /** The text, or whatever the rule's `value` hook returned. nearley's types want it called a string. */
  value: string
  /** The same as `start`. */
  offset: number
  /** Gives `value` as a string. */
  toString(): string
}

/** What is used of a nearley `Parser`. */
interface Parser {
  feed(chunk: string): unknown
  save?(): object
  restore?(saved: object): void
  lexer?: unknown
  lexerState?: object
}

export interface NearleyLexer<T extends string = string> {
  /** Before the first `feed`: keeps a parser's input apart from that of the others that share this lexer. Returns the parser. */
  start<P extends Parser>(parser: P): P
  /** Tells the parser that the input is over, which gives it the last token. Returns the parser. */
  end<P extends Parser>(parser: P): P
  reset(chunk: string, state?: object): void
  next(): NearleyToken<T> | undefined
  save(): object
  formatError(token: { value: unknown } | string, message?: string): string
  has(type: string): boolean
}

interface State {
  /** All that has been fed. */
  readonly text: string
  /** The parser has had every token before this offset. */
  readonly taken: number
  readonly hasEnded?: boolean
  run?: Run
}

/** The most characters of the line to show on each side of the caret. */
const SHOWN = 60
const ANOTHER_LEXER = 'This parser has another lexer'

/** A lexer with a host pattern cannot stream, so all its tokens come at the end. */
function openStream(lexer: Lexer, options: ScanOptions | undefined): TokenStream {
  try {
    return lexer.stream(options)
  } catch (error) {
    if ((error as LexError).code !== 'host-pattern') throw error
    const none = lexer.tokenize('')
    let text = ''
    return {
      write(chunk) {
        text += chunk
        return none
      },
      end: () => lexer.tokenize(text, options),
    }
  }
}

function tokenValue(this: NearleyToken): string {
  return String(this.value)
}

/** One pass of a stream over one input. */
class Run {
  /** The state from which nearley would come back for the next chunk. */
  resumes?: State
  text = ''
  taken: number
  /** Where the last token starts, until the end of its chunk has been seen. */
  lastStart?: number
  private tokens?: Tokens
  private index = 0
  /** It waits for the tokens before it, and nearley explains only the errors of `next`. */
  private failure?: { readonly error: unknown }

  constructor(
    private readonly stream: TokenStream,
    from: State,
  ) {
    this.resumes = from
    this.taken = from.taken
  }

  write(chunk: string, isLast: boolean): void {
    this.text += chunk
    this.index = 0
    try {
      this.tokens = isLast ? this.stream.end() : this.stream.write(chunk)
    } catch (error) {
      this.tokens = (error as LexError | undefined)?.tokens
      this.failure = { error }
    }
    if (isLast || this.failure) this.resumes = undefined
  }

  next(): NearleyToken | undefined {
    const { tokens, taken } = this
    this.lastStart = undefined
    // The empty token of an `atEnd` rule may end at `taken` too, and the parser has not had that one.
    while (tokens && this.index < tokens.length && tokens.end(this.index) <= taken && tokens.start(this.index) < taken)
      this.index++
    if (!tokens || this.index === tokens.length) {
      if (this.failure) throw this.failure.error
      return undefined
    }
    this.resumes = undefined
    const { type, text, value, start, end, line, col } = tokens.at(this.index++) as Token
    if (start < taken) throw new Error(`The text fed after a rewind changes the token at line ${line}, column ${col}`)
    this.taken = end
    this.lastStart = start
    return { type, text, value: value as string, start, end, line, col, offset: start, toString: tokenValue }
  }
}

/** nearley's `save` returns its live column, whose state a later `save`, or `keepHistory`, overwrites. */
function keepSavedStates(parser: Parser): void {
  const { save, restore } = parser as Required<Parser>
  const saved = new WeakMap<object, { column: object; state?: object }>()
  parser.save = () => {
    const column = save.call(parser)
    const handle: object = Object.create(column)
    saved.set(handle, { column, state: parser.lexerState })
    return handle
  }
  parser.restore = (handle) => {
    // `rewind` passes a column, and the current one may have no state yet.
    const own = (handle as Partial<Parser>).lexerState ?? parser.lexerState
    const { column, state } = saved.get(handle) ?? { column: handle, state: own }
    restore.call(parser, column)
    parser.lexerState = state
  }
}

class Adapter implements NearleyLexer {
  /** Stands for the state of a parser that has saved none. */
  private readonly blank: State = { text: '', taken: 0 }
  private run?: Run
  private isEnding = false
  private readonly started = new WeakSet<Parser>()
  /** Whether a started parser is being fed. */
  private isFeeding = false

  constructor(
    private readonly lexer: Lexer,
    private readonly options: ScanOptions | undefined,
  ) {}

  start<P extends Parser>(parser: P): P {
    if (typeof parser?.feed !== 'function') throw new TypeError('start takes a nearley Parser')
    if (parser.lexer !== this) throw new TypeError(ANOTHER_LEXER)
    if (this.started.has(parser)) return parser
    this.started.add(parser)
    keepSavedStates(parser)
    const { feed } = parser
    parser.lexerState ??= { text: '', taken: 0 } satisfies State
    parser.feed = (chunk) => {
      const { run, isFeeding } = this
      this.isFeeding = true
      try {
        feed.call(parser, chunk)
        parser.lexerState = this.save()
        return parser
      } finally {
        // A postprocessor may parse another text.
        if (isFeeding) this.run = run
        this.isFeeding = isFeeding
      }
    }
    return parser
  }

  end<P extends Parser>(parser: P): P {
    if ((parser.lexerState as State | undefined)?.hasEnded) return parser
    this.isEnding = true
    try {
      parser.feed('')
      if (this.isEnding) throw new TypeError(ANOTHER_LEXER)
    } finally {
      this.isEnding = false
    }
    parser.lexerState = { text: '', taken: 0, hasEnded: true } satisfies State
    return parser
  }

  reset(chunk: string, saved?: object): void {
    const state = (saved ?? this.blank) as State
    const isLast = this.isEnding
    this.isEnding = false
    if (typeof chunk !== 'string') throw new TypeError(`feed takes a string, not ${typeof chunk}`)
    if (state.hasEnded) throw new Error('The input has ended; make a new parser, or restore an earlier state')
    let text = chunk
    if (state.run?.resumes !== state) {
      state.run = new Run(openStream(this.lexer, this.options), state)
      text = state.text + chunk
    }
    this.run = state.run
    // The end brings no text of its own, but a rewind's must be read before it. The parser has had its tokens.
    if (isLast && text) this.run.write(text, false)
    this.run.write(isLast ? '' : text, isLast)
  }

  next(): NearleyToken | undefined {
    return this.run?.next()
  }

  save(): object {
    const { run } = this
    if (!run) return this.blank
    // In the middle of a chunk, `keepHistory` is asking for the state of the column before the last token.
    if (run.lastStart !== undefined) return { text: run.text.slice(0, run.lastStart), taken: run.lastStart }
    const state: State = { text: run.text, taken: run.taken, run }
    run.resumes = state
    return state
  }

  formatError(token: { value: unknown } | string, message = 'Syntax error'): string {
    const { start, line, col } = token as Token
    const text = this.run?.text ?? ''
    const before = text.slice(start - Math.min(col - 1, SHOWN), start)
    const [after] = text.slice(start, start + SHOWN).split(/[\r\n]/, 1)
    const excerpt = (before + after).replaceAll('\t', ' ')
    return `${message} at line ${line}, column ${col}:\n\n  ${excerpt}\n  ${' '.repeat([...before].length)}^`
  }

  has(type: string): boolean {
    return this.lexer.types.includes(type)
  }
}

/**
 * Makes the object to name in a grammar's `@lexer`. Call its `start` on each parser, and its `end` after the last `feed`.
 * The `nearley-test` command never calls `end`, so there the last token comes only if skipped text follows it.
 */
export function nearleyLexer<T extends string>(lexer: Lexer<T>, options?: ScanOptions): NearleyLexer<T> {
  return new Adapter(lexer, options) as NearleyLexer as NearleyLexer<T>
}
