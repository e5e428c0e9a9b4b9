// The one engine under every entry point. It takes settings, a text, a state to start from and a place to stop, drives
// the core through them, and gives batches of tokens. Whole inputs, streams, cursors, files and documents differ only in
// where their text comes from and which states they keep.
//
// Tokens stay in the core's output for as long as they can. A lent batch reads them there, and they are copied to
// `spans` only when the core needs the room, or another scan needs the core.

import { STOP } from '../../contract/lexer.js'
import { ERROR_ACTION, HOST_ACTION } from '../../table/layout.js'
import { HISTORY, WINDOW } from '../../table/memory.js'
import {
  DONE,
  ENDLESS_PEEKS,
  FILTERED,
  KEEP_UNMATCHED,
  NEED_HOOK,
  NEED_WINDOW,
  PAUSED,
  RUNNING,
  THROW_UNMATCHED,
  TOO_DEEP,
} from '../../table/protocol.js'
import { type ScanState, stateAt } from '../../table/state.js'
import { failingKinds } from '../../table/types.js'
import { Session } from '../core/session.js'
import { LEAST_AHEAD } from '../core/window.js'
import { Backlog } from '../text/backlog.js'
import { Source, type Text } from '../text/source.js'
import { Spans } from '../tokens/spans.js'
import { TokenList } from '../tokens/tokens.js'
import { endlessPeeks, type Fault, lexError, tooDeep, tooLong, UTF16_FAULT, unexpectedEnd } from './faults.js'
import { Hooks } from './hooks.js'
import { isReported, type Settings } from './settings.js'

export { LazySession } from '../core/lazy-session.js'

/** In one result, which then takes 1.3 GB. */
export const MOST_TOKENS = 2 ** 27
/** The most units that a reader scans ahead. A batch must fit in one page, which holds twice as many tokens. */
export const MOST_BATCH = 32_768

/** What a batch of no tokens points into, since joining a long pending token at each write would be quadratic. */
const NO_TEXT = /* @__PURE__ */ new Source('', false, 0)

export class Scanner {
  /** Where `run` last returned, in offsets of the whole input. A reader keeps its own. */
  state: ScanState
  /** Why the scan cannot go on. Its offsets are the text's. */
  fault?: Fault = undefined
  /** The tokens that have left the core and are in no batch yet. */
  spans = new Spans()
  /** Made by the first run that has text. */
  session!: Session
  /** Why `run` last returned. */
  #status = RUNNING
  // V8 would box a field that starts as Infinity afresh in each object.
  #stop?: number
  #depth?: number
  /** Whether the core has been told of the scan, and of `state`. */
  #isOpen = false
  #isPlaced = false
  /** The end of the text at the last run, or -1 if that was final. */
  #seen = 0
  #hooks?: Hooks
  #loan?: TokenList
  #isLoanInCore = false
  #thrown?: { readonly error: unknown }

  constructor(
    readonly settings: Settings,
    readonly text: Text,
    from: ScanState = stateAt(0, settings),
  ) {
    this.state = from
  }

  /** A reader scans on a guess that its caller will not change the mode, and sees to `atEnd` itself. */
  get isReader(): boolean {
    return this.settings.firstKept === HOST_ACTION
  }

  /** The tokens that are in no batch yet. */
  get count(): number {
    return this.spans.length + this.session.count
  }

  /**
   * The next run goes on from `state`, to the first boundary between tokens at or after `stop`. A reader gives up any
   * token but the first that runs past that, and tells the core only the top `depth` modes of its stack.
   */
  seek(state: ScanState, stop: number, depth?: number): this {
    this.state = state
    this.#stop = stop
    this.#depth = depth
    this.#isPlaced = false
    this.#status = RUNNING
    this.fault = undefined
    return this
  }

  /**
   * Goes as far as it can, and returns false; or true, at the end of a window, once it has more than `most` tokens. `packs`
   * is as in `Spans`.
   */
  run(most: number, packs = false): boolean {
    this.spans.packs = packs
    if (!this.#resume()) return false
    const { session, text, isReader } = this
    const stop = this.#stop === undefined ? text.length : this.#stop - text.base
    if (this.#stop !== undefined) session.stopAt(stop, isReader)
    this.#status = RUNNING
    let status = RUNNING
    while (status === RUNNING) {
      status = session.run()
      if (status === NEED_HOOK) {
        this.#hooks ??= new Hooks(this)
        status = this.#hooks.finishToken()
      }
      if (status !== NEED_WINDOW) continue
      if (this.count > most) break
      this.saveOutput()
      const { wanted } = session
      // A reader is often dropped after a few tokens, so it starts with small windows.
      const ahead = isReader ? 3 * wanted : Math.max(stop - wanted, 0) + LEAST_AHEAD
      session.nextWindow(Math.min(ahead + LEAST_AHEAD, isReader ? MOST_BATCH : WINDOW))
      status = RUNNING
    }
    if (status === DONE) status = this.#finish()
    else if (status === PAUSED && text instanceof Backlog) this.#pause()
    this.#status = status
    if (!isReader) this.state = session.state(text.base)
    if (status > DONE) this.fault = this.#faultOf(status)
    return status === NEED_WINDOW
  }

  /** The tokens so far, as a result that can be kept. With `isBrief` they are good only until they are released. */
  take(isBrief = false): Spans {
    const { session, spans } = this
    if (isBrief) this.saveOutput()
    else if (session) spans.close(session.output, session.count)
    session?.clearOutput()
    this.spans = new Spans()
    return spans
  }

  listOf(spans: Spans, isLent = false): TokenList {
    const { text, state } = this
    const { program } = this.settings
    const source = spans.length ? text.asSource() : NO_TEXT
    return new TokenList(program, source, spans, program.grammar.modes[state.mode], state.stack, text.base, isLent)
  }

  /** Throws the fault, if there is one. */
  raise(tokens?: TokenList): void {
    const { fault, text } = this
    const { modes } = this.settings.program.grammar
    if (fault) throw lexError(fault, text.asSource(), modes[this.state.mode], text.base, tokens)
  }

  /** All the tokens that the text makes certain, as a result that can be kept. A fault is thrown with those before it. */
  collect(most = MOST_TOKENS): TokenList {
    this.run(most, true)
    const tokens = this.listOf(this.take())
    if (tokens.length > most) {
      const reason = `The result is at its limit of ${most} tokens (use scan, stream or tokenizeStream)`
      this.fault = { code: 'limit', offset: tokens.from(most), reason }
    }
    if (this.fault || this.text.isFinal) this.close()
    this.raise(tokens)
    return tokens
  }

  /**
   * The next batch, which is never empty and lasts until the next call or `close`. Undefined once it can go no further.
   * A fault, or what a hook has thrown, is thrown after the tokens before it.
   */
  lend(): TokenList | undefined {
    this.#endLoan()
    try {
      if (!this.#thrown) this.run(0)
    } catch (error) {
      this.#thrown = { error }
    }
    const { session, spans } = this
    if (session && this.count) {
      this.#isLoanInCore = !spans.length
      if (this.#isLoanInCore) spans.borrow(session.output, session.count)
      else this.saveOutput()
      this.#loan = this.listOf(spans, true)
    } else if (this.#thrown) throw this.#thrown.error
    else this.raise()
    return this.#loan
  }

  /** Lends each batch of a final text to a callback, until that returns STOP. Returns where it ended. */
  each(onBatch: (tokens: TokenList) => unknown): ScanState {
    try {
      for (let tokens = this.lend(); tokens && onBatch(tokens) !== STOP; ) tokens = this.lend()
      return this.state
    } finally {
      this.close()
    }
  }

  /** At a pause: lets the backlog go of the text that has given all its tokens. */
  forget(): void {
    const { session, text } = this
    if (!this.#isOpen || !(text instanceof Backlog)) return
    session.enter()
    session.shift(text.forget(session.spanStart, HISTORY, session.window))
  }

  /** Gives the core up, so that the next scan need not save this one. A later run starts afresh from `state`. */
  close(): void {
    this.#endLoan()
    this.session?.leave()
    this.#isOpen = this.#isPlaced = false
  }

  /** Copies the tokens out of the core. */
  saveOutput(): void {
    const { session, spans } = this
    const { count } = session
    if (!count) return
    if (this.#isLoanInCore) spans.length = 0
    this.#isLoanInCore = false
    spans.add(session.output, count)
    session.clearOutput()
    this.#loan?.closeView()
  }

  #endLoan(): void {
    if (!this.#loan) return
    this.#loan.expire()
    this.session.clearOutput()
    this.spans.release()
    this.spans = new Spans()
    this.#loan = undefined
    this.#isLoanInCore = false
  }

  /** Readies the core for the text as it is now. Returns false if there is nothing to do. */
  #resume(): boolean {
    const { text } = this
    const seen = text.isFinal ? -1 : text.base + text.length
    const hasGrown = seen !== this.#seen
    if (this.fault || (!hasGrown && this.#status !== RUNNING && this.#status !== NEED_WINDOW)) return false
    if (this.#isOpen) {
      this.session.enter()
      if (hasGrown) this.session.shift(0)
    } else if (!this.#open(seen)) return false
    this.#seen = seen
    // A scan that has just begun is at the start of the text, with an empty stack.
    const { state } = this
    const first = text.base + text.begin
    if (!this.#isPlaced && (state.matchStart > first || state.stack || this.#stop !== undefined))
      this.session.seek(state.spanStart < first ? stateAt(first, state) : state, text.base, this.#depth)
    this.#isPlaced = true
    return true
  }

  #open(seen: number): boolean {
    const { text, settings } = this
    const { program, kept, unmatched } = settings
    const { engine } = program
    // A host pattern needs all of the text at once.
    if (!text.isFinal && (engine.hosts || !text.length || seen < this.state.matchStart)) return false
    if (text.begin < 0) this.fault = UTF16_FAULT
    if (this.fault) return false
    // Given all of a short text, the engine need not build its whole automaton.
    const isWhole = text instanceof Source || (text instanceof Backlog && text.isFinal)
    if (!this.session) {
      const automaton = engine.automaton(isWhole ? text.asSource().units : undefined)
      const builder = automaton.cache && engine.builder
      this.session = builder
        ? builder.openSession(this, program.grammar, automaton, text, kept)
        : new Session(this, program.grammar, automaton, text, kept)
    }
    const policy = unmatched === 'throw' ? THROW_UNMATCHED : isReported(settings, ERROR_ACTION) ? KEEP_UNMATCHED : 0
    this.session.begin(this.state.mode, settings.firstKept, settings.flags | policy | (kept ? FILTERED : 0))
    this.#isOpen = true
    return true
  }

  #pause(): void {
    const { session } = this
    const { maxPending } = this.settings
    session.dropUnwanted()
    if (this.text.length - session.spanStart > maxPending) this.fault ??= tooLong(session.spanStart, maxPending)
  }

  /** Deals with what is pending at the end of the input, and returns a status. */
  #finish(): number {
    const { session, settings } = this
    const { spanStart, matchStart } = session
    const id = this.isReader ? 0 : settings.program.grammar.ends[session.mode]
    if (id) return session.commit(id, matchStart) || DONE
    if (spanStart < matchStart && settings.unmatched === 'throw') this.fault = unexpectedEnd(spanStart)
    else if (spanStart < matchStart) session.endError()
    return DONE
  }

  #faultOf(status: number): Fault {
    const { session } = this
    const { grammar, names } = this.settings.program
    const offset = session.matchStart
    if (status === TOO_DEEP) return tooDeep(offset)
    if (status === ENDLESS_PEEKS) return endlessPeeks(offset, names[session.best])
    this.saveOutput()
    const end = this.isReader && this.count ? undefined : session.deadEnd()
    // A best match is a host pattern's, and the host does not say how far that one got.
    const kinds =
      !end || session.best || end.offset === offset ? [] : failingKinds(grammar, session.automaton, end.state)
    const failure =
      end && kinds.length ? { offset: end.offset, rules: kinds.map((kind) => grammar.types[kind]) } : undefined
    return { code: 'unmatched', offset, failure }
  }
}
