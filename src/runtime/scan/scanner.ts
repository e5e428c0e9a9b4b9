// Drives the core through one input, and does for it what only JavaScript can.

import type { ScanOptions } from '../../contract/lexer.js'
import { ERROR_ACTION, HOST_ACTION } from '../../table/layout.js'
import {
  DONE,
  EAGER,
  ENDLESS_PEEKS,
  FILTERED,
  KEEP_UNMATCHED,
  NEED_HOOK,
  NEED_WINDOW,
  PAUSED,
  RUNNING,
  SCALAR_ONLY,
  STOPPED,
  THROW_UNMATCHED,
  TOO_DEEP,
  UNMATCHED,
} from '../../table/protocol.js'
import { type Action, type Automaton, failingKinds } from '../../table/types.js'
import { outputCount } from '../core/output.js'
import type { Frame } from '../core/place.js'
import { Session } from '../core/session.js'
import type { Text } from '../text/encoding.js'
import { Finder } from '../text/finder.js'
import type { Source } from '../text/source.js'
import type { Hosts, Match, Program } from '../tokens/program.js'
import type { Spans } from '../tokens/spans.js'
import { endlessPeeks, type Fault, tooDeep, UNFINISHED, unexpectedEnd } from './faults.js'
import { closerAt, extended } from './tails.js'

/** `scalar` keeps the scan out of the lanes, so that tests and the benchmark can compare the two. `eager` is EAGER. */
export type Options = ScanOptions & { scalar?: boolean; eager?: boolean }

/** How far the end of an `until` token is looked for if the token has not been asked for. */
const MOST_UNASKED = 1024

export function checkOptions({ unmatched, encoding }: ScanOptions): void {
  if (unmatched !== undefined && unmatched !== 'throw' && unmatched !== 'token' && unmatched !== 'skip') {
    throw new RangeError(`unmatched must be 'throw', 'token' or 'skip', not ${unmatched}`)
  }
  if (encoding !== undefined && encoding !== 'utf-8' && encoding !== 'latin1') {
    throw new RangeError(`encoding must be 'utf-8' or 'latin1', not ${encoding}`)
  }
}

export class Scanner {
  /** Why the scan cannot go on. */
  fault?: Fault = undefined
  /** Whether `run` last returned at the end of the input. */
  isDone = false
  /** The mode and the stack when `run` last returned. */
  mode: number
  stack: Frame | undefined
  readonly session: Session
  protected readonly throws: boolean
  private readonly options: number
  /** The search for the end of an `until` token, while it waits for more input. */
  private finder?: Finder = undefined

  /** `firstKept` is for a reader that wants other actions than the options say. */
  constructor(
    readonly program: Program,
    automaton: Automaton,
    text: Text,
    private readonly begin: number,
    { unmatched = 'throw', encoding, keepSkipped, mode, stack, only, scalar, eager }: Options,
    private readonly firstKept = keepSkipped ? program.firstSkipped : program.firstKept,
  ) {
    const kept = only && program.keptActions(only, firstKept, unmatched === 'token')
    this.session = new Session(program.grammar, automaton, text, encoding === 'latin1', kept)
    this.mode = program.modeIndex(mode)
    this.stack = stack && program.stackOf(stack)
    const policy =
      unmatched === 'throw' ? THROW_UNMATCHED : unmatched === 'token' && kept?.[ERROR_ACTION] !== 0 ? KEEP_UNMATCHED : 0
    this.throws = unmatched === 'throw'
    this.options = policy | (scalar ? SCALAR_ONLY : 0) | (eager ? EAGER : 0) | (kept ? FILTERED : 0)
    this.beginAgain()
    if (this.stack) this.session.seek({ ...this.session.place, stack: this.stack })
  }

  beginAgain(): void {
    this.session.begin(this.begin, this.mode, this.firstKept, this.options)
  }

  /**
   * Adds tokens to `spans`. Returns true, with `spans` still open, at the end of a window if it holds more than `most`.
   * Otherwise it goes as far as it can and returns false; then the caller must drain or close `spans`.
   */
  run(spans: Spans, most: number): boolean {
    const { session } = this
    session.enter()
    let status = RUNNING
    while (status === RUNNING) {
      status = session.run()
      if (status === NEED_HOOK) status = this.hook(spans)
      if (status !== NEED_WINDOW) continue
      if (spans.length + outputCount() > most) break
      spans.drain()
      session.nextWindow()
      status = RUNNING
    }
    if (status === DONE) status = this.finish()
    this.isDone = status === DONE
    this.settle()
    const offset = session.matchStart
    if (status === UNMATCHED) this.fault = { code: 'unmatched', offset, failure: this.failure(spans) }
    else if (status === TOO_DEEP) this.fault = tooDeep(offset)
    else if (status === ENDLESS_PEEKS) this.fault = endlessPeeks(offset, this.program.names[session.best])
    return status === NEED_WINDOW
  }

  /** The action of the token that comes at the end of the input, or 0. */
  protected endAction(): number {
    return this.program.grammar.ends[this.session.mode]
  }

  /** Deals with what is pending at the end of the input, and returns a status. */
  private finish(): number {
    const { session } = this
    const { spanStart, matchStart } = session
    const id = this.endAction()
    if (id) return session.commit(id, matchStart) || DONE
    if (spanStart < matchStart && this.throws) this.fault = unexpectedEnd(spanStart)
    else if (spanStart < matchStart) session.endError()
    return DONE
  }

  /** Why no rule matches, if that is not the fault of the first character. */
  private failure(spans: Spans): Fault['failure'] {
    const { session, program } = this
    spans.drain()
    if (this.defers(spans)) return undefined
    const { offset, state } = session.deadEnd()
    // A best match is a host pattern's, and the host does not say how far that one got.
    if (session.best || offset === session.matchStart) return undefined
    const kinds = failingKinds(program.grammar, session.automaton, state)
    return kinds.length ? { offset, rules: kinds.map((kind) => program.grammar.types[kind]) } : undefined
  }

  /** Notes where the core has stopped. */
  protected settle(): void {
    this.mode = this.session.mode
    this.stack = this.session.stack
  }

  /** Ends the scan: its state need not be saved. */
  leave(): void {
    this.session.leave()
  }

  private probe(entry: number): Match {
    const { session } = this
    session.probe(entry)
    return { action: session.best, end: session.bestEnd }
  }

  /** Whether the present token is only being read ahead, so that nothing slow or with effects should be done for it. */
  protected defers(_spans: Spans): boolean {
    return false
  }

  /** Finishes a token that the core cannot. Until it is committed, the core will stop at it again. */
  protected hook(spans: Spans): number {
    const { session } = this
    spans.drain()
    if (session.best === HOST_ACTION) {
      const hosts = this.program.engine.hosts as Hosts
      const match = hosts.resolve(session.text as Source, session.matchStart, session.mode, (entry) =>
        this.probe(entry),
      )
      session.setBest(match.action, match.end)
    }
    const action = this.program.grammar.actions[session.best]
    if (action.extend && this.defers(spans)) return STOPPED
    if (!action.extend && !action.until) return this.take(spans, session.bestEnd)
    if (session.isInError && session.endError() === STOPPED) return STOPPED
    spans.drain()
    return action.until ? this.takeUntil(spans, action) : this.takeExtended(spans, action)
  }

  /** Commits the best match as a token that ends at `end`. */
  private take(spans: Spans, end: number): number {
    const { best, bestEnd, matchStart, spanStart } = this.session
    if (this.program.grammar.actions[best].groups && (matchStart > spanStart || bestEnd < end)) {
      spans.matches = (spans.matches ?? new Map()).set(end, [matchStart, bestEnd])
    }
    return this.session.commit(best, end)
  }

  private takeUntil(spans: Spans, action: Action): number {
    const { session } = this
    const { text, latin1, final, bestEnd } = session
    const finder = this.finder ?? new Finder(closerAt(session, action, this.program.engine.hosts && (text as Source)))
    const isUnasked = this.defers(spans)
    const limit = isUnasked ? Math.min(bestEnd + MOST_UNASKED, text.length) : text.length
    const end = finder.find(text, bestEnd, limit, latin1, final)
    this.finder = end < 0 && !final ? finder : undefined
    if (end >= 0) return this.take(spans, end)
    if (isUnasked) return STOPPED
    if (final && this.throws)
      this.fault = unexpectedEnd(session.spanStart, this.program.grammar.types[action.kind], finder.wanted)
    if (!final || this.throws) return PAUSED
    session.abandon(text.length)
    return RUNNING
  }

  private takeExtended(spans: Spans, action: Action): number {
    const { session } = this
    const offset = session.matchStart
    const end = extended(session, action, offset, session.bestEnd)
    session.enter()
    const isMisuse = typeof end === 'string'
    if (!isMisuse && end >= 0) return this.take(spans, end)
    const reason = `Rule "${this.program.grammar.types[action.kind]}": ${isMisuse ? end : UNFINISHED}`
    if (isMisuse || session.final) this.fault = { code: 'extend', offset, reason, isMisuse }
    return PAUSED
  }
}
