// Reads raw tokens one at a time, for the cursor and the moo adapter: skipped tokens and `more` pieces too.
//
// It scans ahead in batches and replays each token's mode change, so it always knows the mode and the stack at its own
// place. A change from outside throws the batch away. Batches then start again at one token and double, so the work
// that is thrown away is at most the work that was used.

import { HOST_ACTION, NEXT, POP, PUSH } from '../table/layout.js'
import {
  BETWEEN,
  DEPTH,
  FIRST_ASKED,
  FIRST_KEPT,
  IN_ERROR,
  MATCH_START,
  MAX_DEPTH,
  MEMO_UNTIL,
  MODE,
  OPTIONS,
  PHASE,
  SPAN_START,
  STACK,
  STOP,
  STOPPED,
} from '../table/protocol.js'
import { MAX_INPUT } from './encoding.js'
import { type Fault, lexError } from './faults.js'
import type { Program } from './program.js'
import { type Options, Scanner, TOO_DEEP_REASON } from './scanner.js'
import type { Source } from './source.js'
import { Spans } from './spans.js'

/** In units of input. A batch must fit in one page, which holds twice the most. */
export const FIRST_BATCH = 512
export const MOST_BATCH = 32_768

/** An immutable mode stack, so that saving it is free. */
export interface Frame {
  readonly mode: number
  readonly depth: number
  readonly below: Frame | undefined
}

export interface Place {
  readonly end: number
  readonly mode: number
  readonly stack: Frame | undefined
  readonly spans: Spans
  readonly index: number
}

const NO_SPANS = new Spans()

export class Reader extends Scanner {
  // The last token, and the mode stack after it. `mode` is the mode after it.
  start: number
  end: number
  stack: Frame | undefined = undefined

  private spans = NO_SPANS
  private index = 0
  private batch = FIRST_BATCH
  /** The core's OPTIONS, if the scan has given the core up and so must begin again. */
  private leftWith = -1

  /** Unless `unmatched` is 'throw', unmatched text is read as a token. */
  constructor(
    program: Program,
    readonly source: Source,
    options: Options,
  ) {
    const kept: Options = options.unmatched === 'skip' ? { ...options, unmatched: 'token' } : options
    super(program, program.engine.automaton(source.units), source, source.begin, kept)
    this.core.words[FIRST_KEPT] = HOST_ACTION
    this.start = this.end = source.begin
  }

  /** Takes a token and returns its action, or 0 at the end of the input. */
  next(): number {
    if (this.index === this.spans.length && !this.fill()) return 0
    const { pages, first } = this.spans
    const at = first + this.index
    const id = pages[0].actions[at]
    const { op, target } = this.grammar.actions[id]
    if (op === PUSH) this.push(target)
    else if (op === POP) this.pop()
    else if (op === NEXT) this.mode = target
    this.index++
    this.start = this.end
    this.end = pages[0].ends[at]
    return id
  }

  push(mode: number): void {
    const depth = (this.stack?.depth ?? 0) + 1
    if (depth > MAX_DEPTH) this.fail({ code: 'limit', offset: this.end, reason: TOO_DEEP_REASON })
    this.stack = { mode: this.mode, depth, below: this.stack }
    this.mode = mode
  }

  pop(): void {
    this.mode = this.stack?.mode ?? this.mode
    this.stack = this.stack?.below
  }

  /** Must follow any change to `end`, `mode` or `stack` from outside. */
  rescan(): void {
    this.spans = NO_SPANS
    this.index = 0
    this.batch = 1
  }

  /**
   * For a caller that keeps its own place: the tokens of about `size` units from `start`, in one page. They are good
   * only until the next call, which saves a copy.
   */
  batchAt(start: number, mode: number, stack: Frame | undefined, size: number): Spans {
    this.end = start
    this.mode = mode
    this.stack = stack
    this.batch = size
    this.spans.release()
    this.fill(true)
    return this.spans
  }

  save(): Place {
    const { end, mode, stack, spans, index } = this
    return { end, mode, stack, spans, index }
  }

  restore(place: Place): void {
    if (place.spans !== this.spans) this.batch = 1
    Object.assign(this, place)
  }

  fail(fault: Fault): never {
    throw lexError(fault, this.source, this.grammar.modes[this.mode], 0)
  }

  /** A hook may have effects, so it waits until its token is the one asked for. */
  protected override defers(spans: Spans): boolean {
    return spans.length > 0
  }

  protected override hook(spans: Spans): number {
    // A hook can load windows itself, and so carry a batch past the end of one.
    if (spans.length > MOST_BATCH / 2) return STOPPED
    const start = this.core.words[MATCH_START]
    const status = super.hook(spans)
    // An empty match might repeat for ever.
    return status || (this.core.words[MATCH_START] === start ? STOPPED : status)
  }

  private fill(isLent = false): boolean {
    const { end, mode, core } = this
    if (end === this.source.length) return false
    this.enter()
    const { words, halves } = core
    if (this.leftWith >= 0) this.beginAgain()
    // A batch cannot pop more modes than it has tokens, so the core needs no more of the stack.
    const depth = Math.min(this.stack?.depth ?? 0, 2 * this.batch)
    for (let at = depth, frame = this.stack; at && frame; frame = frame.below) halves[(STACK >> 1) + --at] = frame.mode
    words[DEPTH] = depth
    words[MODE] = mode
    words[FIRST_ASKED] = words[SPAN_START] = words[MATCH_START] = end
    // A token that STOP cuts is finished outside the lanes, however long it is. So a batch of full size ends with a
    // window instead, and leaves the token that is cut there to the next.
    const isFull = this.batch === MOST_BATCH
    words[STOP] = isFull ? MAX_INPUT : end + this.batch
    words[PHASE] = BETWEEN
    words[IN_ERROR] = 0
    this.batch = Math.min(2 * this.batch, MOST_BATCH)
    this.fault = undefined
    const spans = new Spans()
    if (this.run(spans, isFull ? 0 : Infinity) && isLent) this.drain(spans)
    else this.close(spans)
    this.mode = mode
    // A fault waits until the tokens before it have been read. It is then met again, unless the mode has changed.
    if (this.fault && !spans.length) this.fail(this.fault)
    this.spans = spans
    this.index = 0
    // Most inputs are read once, and the next scan should not have to save this one's state.
    if (core.words[SPAN_START] === this.source.length && !core.words[MEMO_UNTIL]) {
      this.leftWith = core.words[OPTIONS]
      this.leave()
    }
    return true
  }

  private beginAgain(): void {
    this.core.call.begin(this.source.begin, this.mode, HOST_ACTION, this.leftWith)
    this.leftWith = -1
    this.generation = this.automaton.cache?.generation
  }

  /** A reader is often dropped after a few tokens, so the first windows are small. None is longer than a batch. */
  protected override loadWindow(position: number, limit: number): void {
    super.loadWindow(position, Math.min(limit, position + Math.min(3 * position + 2 * FIRST_BATCH, MOST_BATCH)))
  }
}
