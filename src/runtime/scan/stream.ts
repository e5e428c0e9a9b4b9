// A stream: each write resumes the scan, and returns the tokens found as a batch that can be kept.

import { LexError } from '../../contract/errors.js'
import type { Input, StreamOptions, TokenStream } from '../../contract/lexer.js'
import type { Tokens } from '../../contract/tokens.js'
import { type Units, unitsOf } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import type { Program } from '../tokens/program.js'
import { Spans } from '../tokens/spans.js'
import { TokenList } from '../tokens/tokens.js'
import { type Fault, lexError } from './faults.js'
import { Resumable } from './resumable.js'

export class Stream implements TokenStream {
  private readonly scan: Resumable
  /** Tokens stay here if a hook throws, for the next write. */
  private spans = new Spans(true)
  private isBusy = false
  private hasEnded = false
  private error?: LexError = undefined

  constructor(program: Program, options: StreamOptions) {
    this.scan = new Resumable(program, options)
    const { hosts } = program.engine
    if (hosts) {
      throw new LexError(
        `Rule "${hosts.rule}" has a host pattern, which needs the whole input. Use tokenize, scan or cursor, or rewrite it with a mode or "extend".`,
        { code: 'host-pattern', offset: 0, line: 1, col: 1, mode: this.scan.mode },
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
    const { scanner, backlog } = this.scan
    if (scanner) this.spans.close()
    return this.error?.tokens ?? this.batch(backlog.read(0, backlog.length))[0]
  }

  /** The tokens found since the last batch, and the text that they point into. */
  private batch(units: Units): [Tokens, Source] {
    const { scan, spans } = this
    const source = scan.source(units)
    this.spans = new Spans(true)
    return [new TokenList(scan.program, source, spans, scan.mode, scan.stack, scan.base), source]
  }

  private feed(chunk: Input, final: boolean): Tokens {
    if (this.error) throw this.error
    if (this.hasEnded) throw new Error('The stream has ended')
    if (this.isBusy) throw new Error('A hook cannot write to the stream that called it')
    this.scan.add(unitsOf(chunk))
    this.isBusy = true
    try {
      return this.deliver(this.run(final))
    } finally {
      this.isBusy = false
    }
  }

  private run(final: boolean): Fault | undefined {
    const { scan } = this
    if (!scan.scanner) {
      if (!final && !scan.canOpen()) return undefined
      const fault = scan.passMark()
      if (fault) return fault
    }
    const scanner = scan.scanner ?? scan.open(scan.program.engine.automaton(), scan.backlog)
    scan.resume(scanner, final)
    scanner.run(this.spans, Infinity)
    this.spans.close()
    this.hasEnded = final
    return scan.pause(scanner)
  }

  private deliver(fault: Fault | undefined): Tokens {
    const { scan } = this
    const { backlog, scanner, anchor } = scan
    const reach = scanner ? scan.reach(scanner) : 0
    // A write that only lengthens the pending token must not touch the rest of it.
    const hasMoved = reach > anchor.offset
    const units = fault || this.spans.length || hasMoved ? backlog.read(0, backlog.length) : ''
    const [tokens, source] = this.batch(units)
    if (fault) this.error = lexError(fault, source, tokens.mode, scan.base, tokens)
    if (fault || this.hasEnded) scanner?.leave()
    else if (scanner && hasMoved) scan.forget(scanner, scanner.session.measure(anchor, reach), units)
    if (this.error) throw this.error
    return tokens
  }
}
