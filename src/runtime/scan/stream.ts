// A stream is one scan that pauses whenever its text runs dry. After each write it forgets the text behind the pending
// token and shifts the core's positions, so they stay small while `base` grows without bound.

import { LexError } from '../../contract/errors.js'
import type { Input, StreamOptions, TokenStream } from '../../contract/lexer.js'
import type { Tokens } from '../../contract/tokens.js'
import { HISTORY } from '../core/session.js'
import { Backlog } from '../text/backlog.js'
import { cut, MAX_INPUT, textStart, type Units, unitsOf } from '../text/encoding.js'
import { type Anchor, Source } from '../text/source.js'
import type { Program } from '../tokens/program.js'
import { Spans } from '../tokens/spans.js'
import { TokenList } from '../tokens/tokens.js'
import { type Fault, lexError, UTF16_FAULT } from './faults.js'
import { checkOptions, Scanner } from './scanner.js'

const MAX_PENDING = 2 ** 28

export class Stream implements TokenStream {
  private readonly backlog = new Backlog()
  private readonly options: StreamOptions
  private readonly maxPending: number
  private mode: number
  /** Made once it is known whether there is a byte-order mark. */
  private scanner?: Scanner = undefined
  /** Tokens stay here if a hook throws, for the next write. */
  private spans = new Spans(true)
  /** The stream offset of the backlog, where in the backlog the text starts, and a position before the pending token. */
  private base = 0
  private begin = 0
  private anchor: Anchor = { offset: 0, line: 1, col: 1 }
  private isBusy = false
  private hasEnded = false
  private error?: LexError = undefined

  constructor(
    private readonly program: Program,
    options: StreamOptions,
  ) {
    checkOptions(options)
    this.options = { ...options }
    this.mode = program.modeIndex(options.mode)
    this.maxPending = options.maxPending ?? MAX_PENDING
    if (!(this.maxPending >= 0)) throw new RangeError(`maxPending must be a size, not ${options.maxPending}`)
    const { hosts } = program.engine
    if (hosts) {
      throw new LexError(
        `Rule "${hosts.rule}" has a host pattern, which needs the whole input. Use tokenize, scan or cursor, or rewrite it with a mode or "extend".`,
        { code: 'host-pattern', offset: 0, line: 1, col: 1, mode: program.grammar.modes[this.mode] },
      )
    }
  }

  write(chunk: Input): Tokens {
    return this.feed(chunk, false)
  }

  end(chunk: Input = ''): Tokens {
    return this.feed(chunk, true)
  }

  /** After a write has thrown, for a caller that will not write again: the tokens before the error. */
  salvage(): Tokens {
    if (this.scanner) this.spans.close()
    return this.error?.tokens ?? this.batch(this.backlog.read(0, this.backlog.length))[0]
  }

  /** The tokens found since the last batch, and the text that they point into. */
  private batch(units: Units): [Tokens, Source] {
    const { program, spans } = this
    const source = new Source(units, this.options.encoding === 'latin1', this.begin, this.anchor)
    this.spans = new Spans(true)
    return [
      new TokenList(
        program,
        source,
        spans,
        program.grammar.modes[this.mode],
        this.scanner ? this.scanner.stack : program.stackOf(this.options.stack ?? []),
        this.base,
      ),
      source,
    ]
  }

  private feed(chunk: Input, final: boolean): Tokens {
    if (this.error) throw this.error
    if (this.hasEnded) throw new Error('The stream has ended')
    if (this.isBusy) throw new Error('A hook cannot write to the stream that called it')
    const units = unitsOf(chunk)
    if (this.backlog.length + units.length > MAX_INPUT) {
      throw new RangeError('A chunk and the pending token must be under the limit of 2 GiB')
    }
    if (units.length) this.backlog.add(units)
    this.isBusy = true
    try {
      return this.deliver(this.scan(final))
    } finally {
      this.isBusy = false
    }
  }

  private scan(final: boolean): Fault | undefined {
    const { backlog, program, options } = this
    if (!this.scanner) {
      const head = backlog.read(0, 3)
      const mayBeMark =
        typeof head !== 'string' && options.encoding !== 'latin1' && /^(239(,187)?|25[45])$/.test(head.join())
      if (!final && (mayBeMark || !head.length)) return undefined
      const begin = textStart(head, options)
      if (begin < 0) return UTF16_FAULT
      this.begin = begin
      this.anchor = { offset: begin, line: 1, col: 1 }
      this.scanner = new Scanner(program, program.engine.automaton(), backlog, begin, options)
    }
    const { scanner, maxPending } = this
    const { session } = scanner
    session.final = final
    session.enter()
    session.dropWindow()
    scanner.run(this.spans, Infinity)
    this.spans.close()
    session.dropUnwanted()
    this.mode = scanner.mode
    this.hasEnded = final
    const offset = session.spanStart
    if (scanner.fault || backlog.length - offset <= maxPending) return scanner.fault
    return {
      code: 'limit',
      offset,
      reason: `The stream's maxPending limit of ${maxPending} is too small for the token`,
    }
  }

  private deliver(fault: Fault | undefined): Tokens {
    const { backlog, scanner, spans, anchor } = this
    const spanStart = scanner?.session.spanStart ?? 0
    // A write that only lengthens the pending token must not touch the rest of it.
    const hasMoved = spanStart > anchor.offset + 1
    const units = fault || spans.length || hasMoved ? backlog.read(0, backlog.length) : ''
    const [tokens, source] = this.batch(units)
    if (fault) this.error = lexError(fault, source, tokens.mode, this.base, tokens)
    if (fault || this.hasEnded) scanner?.leave()
    else if (scanner && hasMoved) {
      // Whether a CR ends a line by itself depends on what follows, so the anchor stays before it.
      const last = typeof units === 'string' ? units.charCodeAt(spanStart - 1) : units[spanStart - 1]
      const moved = scanner.session.measure(anchor, last === 13 ? spanStart - 1 : spanStart)
      const count = Math.max(0, moved.offset - HISTORY)
      scanner.session.shift(count)
      backlog.reset(cut(units, count, units.length))
      this.anchor = { ...moved, offset: moved.offset - count }
      this.begin = Math.max(0, this.begin - count)
      this.base += count
    }
    if (this.error) throw this.error
    return tokens
  }
}
