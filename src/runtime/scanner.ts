// Drives the core through one input, and does for it what only JavaScript can.

import { HOST_ACTION } from '../table/layout.js'
import {
  BEST,
  BEST_END,
  DONE,
  IN_ERROR,
  KEEP_UNMATCHED,
  MATCH_START,
  MAX_DEPTH,
  MODE,
  NEED_CELL,
  NEED_HOOK,
  NEED_WINDOW,
  OPTIONS,
  PAUSED,
  PHASE,
  PROBE,
  RETRY,
  RUNNING,
  SCALAR_ONLY,
  SPAN_START,
  STOPPED,
  THROW_UNMATCHED,
  TOO_DEEP,
  UNMATCHED,
  WANTED,
} from '../table/protocol.js'
import type { Action, Automaton } from '../table/types.js'
import { advance, decode, MAX_INPUT, type Text, wholeCharacters } from './encoding.js'
import type { Fault } from './faults.js'
import type { Hosts, Match, Program } from './program.js'
import { Session } from './session.js'
import type { Source } from './source.js'
import type { Spans } from './spans.js'
import type { ScanOptions } from './types.js'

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

export class Scanner extends Session {
  /** Why the scan cannot go on. */
  fault?: Fault = undefined
  /** The mode when `run` last returned. */
  mode: number

  constructor(
    protected readonly program: Program,
    automaton: Automaton,
    text: Text,
    begin: number,
    { unmatched = 'throw', encoding, keepSkipped, mode, scalar }: Options,
  ) {
    super(program.grammar, automaton, text, encoding === 'latin1')
    this.mode = program.modeIndex(mode)
    const policy = unmatched === 'throw' ? THROW_UNMATCHED : unmatched === 'token' ? KEEP_UNMATCHED : 0
    this.enter()
    const firstKept = keepSkipped ? program.firstSkipped : program.firstKept
    this.core.call.begin(begin, this.mode, firstKept, policy | (scalar ? SCALAR_ONLY : 0))
  }

  /**
   * Adds tokens to `spans`. Returns true, with `spans` still open, at the end of a window if it holds more than `most`.
   * Otherwise it goes as far as it can and returns false; then the caller must drain or close `spans`.
   */
  run(spans: Spans, most: number): boolean {
    const { core } = this
    this.enter()
    let status = RUNNING
    while (status === RUNNING) {
      status = this.serve()
      if (status === NEED_HOOK) status = this.hook(spans)
      if (status !== NEED_WINDOW) continue
      spans.drain(core)
      if (spans.length > most) break
      this.loadWindow(core.words[WANTED], MAX_INPUT)
      status = RUNNING
    }
    const { words } = core
    this.mode = words[MODE]
    const offset = words[MATCH_START]
    if (status === UNMATCHED) this.fault = { code: 'unmatched', offset }
    else if (status === TOO_DEEP) this.fault = { code: 'limit', offset, reason: TOO_DEEP_REASON }
    else if (status === DONE && words[SPAN_START] < offset) {
      if (words[OPTIONS] & THROW_UNMATCHED) this.fault = unexpectedEnd(words[SPAN_START])
      else core.call.endError()
    }
    return status === NEED_WINDOW
  }

  close(spans: Spans): void {
    spans.close(this.core)
  }

  drain(spans: Spans): void {
    spans.drain(this.core)
  }

  private serve(): number {
    let status = this.core.call.run()
    for (; status === NEED_CELL; status = this.core.call.run()) this.buildCell()
    return status
  }

  private probe(entry: number): Match {
    const { core } = this
    core.words[PROBE] = entry + 1
    core.words[PHASE] = RETRY
    while (this.serve() === NEED_WINDOW) this.loadWindow(core.words[WANTED], MAX_INPUT)
    core.words[PROBE] = 0
    return { action: core.words[BEST], end: core.words[BEST_END] }
  }

  /** Whether to leave a token's `extend` hook uncalled for now. */
  protected defers(_spans: Spans): boolean {
    return false
  }

  /** Finishes a token that the core cannot. Until it is committed, the core will stop at it again. */
  protected hook(spans: Spans): number {
    const { core } = this
    spans.drain(core)
    const start = core.words[MATCH_START]
    if (core.words[BEST] === HOST_ACTION) {
      const hosts = this.program.engine.hosts as Hosts
      const match = hosts.resolve(this.text as Source, start, core.words[MODE], (entry) => this.probe(entry))
      core.words[BEST] = match.action
      core.words[BEST_END] = match.end
    }
    const id = core.words[BEST]
    const action = this.grammar.actions[id]
    let end = core.words[BEST_END]
    if (action.extend) {
      if (this.defers(spans)) return STOPPED
      if (core.words[IN_ERROR]) core.call.endError()
      spans.drain(core)
      end = this.extend(action, start, end)
      this.enter()
      if (end < 0) return PAUSED
    }
    if (action.groups && start > core.words[SPAN_START]) spans.fronts = (spans.fronts ?? new Map()).set(end, start)
    return core.call.commit(id, end)
  }

  /** The token's end after its hook, or -1 to wait for more input or with a fault. */
  private extend({ extend, kind }: Action, start: number, end: number): number {
    const { text, latin1 } = this
    const match = text.read(start, end)
    const matched = decode(match, latin1)
    let reason = 'The input ends inside the token that starts'
    // Slicing a string is free, but bytes are decoded a little at a time.
    for (let size = typeof match === 'string' ? Infinity : 256; ; size *= 4) {
      const to = Math.min(end + size, text.length)
      const all = text.read(end, to)
      const units = this.final && to === text.length ? all : wholeCharacters(all, latin1)
      const rest = decode(units, latin1)
      const taken = extend?.(rest, matched)
      if (taken !== undefined) {
        if (taken >>> 0 === taken && taken <= rest.length) return end + advance(units, 0, taken, latin1)
        reason = `"extend" must return undefined or a length from 0 to ${rest.length}, not ${taken}, for the token`
        break
      }
      if (to < text.length) continue
      if (!this.final) return -1
      break
    }
    this.fault = { code: 'extend', offset: start, reason: `Rule "${this.grammar.types[kind]}": ${reason}` }
    return -1
  }
}

export function unexpectedEnd(offset: number): Fault {
  return { code: 'unexpected-end', offset, reason: 'The input ends inside the token that starts' }
}
