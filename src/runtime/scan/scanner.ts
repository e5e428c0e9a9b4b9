// Drives the core through one input, and does for it what only JavaScript can.

import type { ScanOptions } from '../../contract/lexer.js'
import { ERROR_ACTION, HOST_ACTION } from '../../table/layout.js'
import { MAX_DEPTH } from '../../table/memory.js'
import {
  DONE,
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
import type { Action, Automaton } from '../../table/types.js'
import type { Frame } from '../core/place.js'
import { Session } from '../core/session.js'
import { advance, decode, type Text, wholeCharacters } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import type { Hosts, Match, Program } from '../tokens/program.js'
import type { Spans } from '../tokens/spans.js'
import type { Fault } from './faults.js'

/** `scalar` keeps the scan out of the lanes, so that tests and the benchmark can compare the two. */
export type Options = ScanOptions & { scalar?: boolean }

export const TOO_DEEP_REASON = `The mode stack is at its limit of ${MAX_DEPTH} (is a "pop" missing?)`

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
  /** The mode and the stack when `run` last returned. */
  mode: number
  stack: Frame | undefined
  readonly session: Session
  private readonly options: number

  /** `firstKept` is for a reader that wants other actions than the options say. */
  constructor(
    readonly program: Program,
    automaton: Automaton,
    text: Text,
    private readonly begin: number,
    { unmatched = 'throw', encoding, keepSkipped, mode, stack, only, scalar }: Options,
    private readonly firstKept = keepSkipped ? program.firstSkipped : program.firstKept,
  ) {
    const kept = only && program.keptActions(only, firstKept, unmatched === 'token')
    this.session = new Session(program.grammar, automaton, text, encoding === 'latin1', kept)
    this.mode = program.modeIndex(mode)
    this.stack = stack && program.stackOf(stack)
    const policy =
      unmatched === 'throw' ? THROW_UNMATCHED : unmatched === 'token' && kept?.[ERROR_ACTION] !== 0 ? KEEP_UNMATCHED : 0
    this.options = policy | (scalar ? SCALAR_ONLY : 0) | (kept ? FILTERED : 0)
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
      spans.drain()
      if (spans.length > most) break
      session.nextWindow()
      status = RUNNING
    }
    this.settle()
    const offset = session.matchStart
    if (status === UNMATCHED) this.fault = { code: 'unmatched', offset }
    else if (status === TOO_DEEP) this.fault = { code: 'limit', offset, reason: TOO_DEEP_REASON }
    else if (status === DONE && session.spanStart < offset) {
      if (this.options & THROW_UNMATCHED) this.fault = unexpectedEnd(session.spanStart)
      else session.endError()
    }
    return status === NEED_WINDOW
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

  /** Whether to leave a token's `extend` hook uncalled for now. */
  protected defers(_spans: Spans): boolean {
    return false
  }

  /** Finishes a token that the core cannot. Until it is committed, the core will stop at it again. */
  protected hook(spans: Spans): number {
    const { session } = this
    spans.drain()
    const start = session.matchStart
    if (session.best === HOST_ACTION) {
      const hosts = this.program.engine.hosts as Hosts
      const match = hosts.resolve(session.text as Source, start, session.mode, (entry) => this.probe(entry))
      session.setBest(match.action, match.end)
    }
    const id = session.best
    const action = this.program.grammar.actions[id]
    let end = session.bestEnd
    if (action.extend) {
      if (this.defers(spans)) return STOPPED
      if (session.isInError) session.endError()
      spans.drain()
      end = this.extend(action, start, end)
      session.enter()
      if (end < 0) return PAUSED
    }
    if (action.groups && start > session.spanStart) spans.fronts = (spans.fronts ?? new Map()).set(end, start)
    return session.commit(id, end)
  }

  /** The token's end after its hook, or -1 to wait for more input or with a fault. */
  private extend({ extend, kind }: Action, start: number, end: number): number {
    const { text, latin1, final } = this.session
    const match = text.read(start, end)
    const matched = decode(match, latin1)
    let reason = 'The input ends inside the token that starts'
    // Slicing a string is free, but bytes are decoded a little at a time.
    for (let size = typeof match === 'string' ? Infinity : 256; ; size *= 4) {
      const to = Math.min(end + size, text.length)
      const all = text.read(end, to)
      const units = final && to === text.length ? all : wholeCharacters(all, latin1)
      const rest = decode(units, latin1)
      const taken = extend?.(rest, matched)
      if (taken !== undefined) {
        if (taken >>> 0 === taken && taken <= rest.length) return end + advance(units, 0, taken, latin1)
        reason = `"extend" must return undefined or a length from 0 to ${rest.length}, not ${taken}, for the token`
        break
      }
      if (to < text.length) continue
      if (!final) return -1
      break
    }
    this.fault = { code: 'extend', offset: start, reason: `Rule "${this.program.grammar.types[kind]}": ${reason}` }
    return -1
  }
}

export function unexpectedEnd(offset: number): Fault {
  return { code: 'unexpected-end', offset, reason: 'The input ends inside the token that starts' }
}
