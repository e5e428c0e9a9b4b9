// Reads raw tokens one at a time, for the cursor and the moo adapter: skipped tokens and `more` pieces too.
//
// It scans ahead in batches and replays each token's mode change, so it always knows the mode and the stack at its own
// place. A change from outside throws the batch away. Batches then start again at one token and double, so the work
// that is thrown away is at most the work that was used.

import { NEXT, POP, PUSH } from '../../table/actions.js'
import { HOST_ACTION } from '../../table/layout.js'
import { MAX_DEPTH } from '../../table/memory.js'
import { STOPPED } from '../../table/protocol.js'
import type { Frame } from '../core/place.js'
import { MAX_INPUT } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import type { Program } from '../tokens/program.js'
import { Spans } from '../tokens/spans.js'
import { type Fault, lexError } from './faults.js'
import { type Options, Scanner, TOO_DEEP_REASON } from './scanner.js'

/** In units of input. A batch must fit in one page, which holds twice the most. */
export const FIRST_BATCH = 512
export const MOST_BATCH = 32_768

export interface Bookmark {
  readonly end: number
  readonly mode: number
  readonly stack: Frame | undefined
  readonly spans: Spans
  readonly index: number
}

const NO_SPANS = new Spans()

export class Reader extends Scanner {
  // The last token. `mode` and `stack` are those after it.
  start: number
  end: number

  private spans = NO_SPANS
  private index = 0
  private batch = FIRST_BATCH
  /** Whether the scan has given the core up, and so must begin again. */
  private hasLeft = false

  /** Unless `unmatched` is 'throw', unmatched text is read as a token. */
  constructor(
    program: Program,
    readonly source: Source,
    options: Options,
  ) {
    const kept: Options =
      options.unmatched === 'skip' || options.only
        ? { ...options, unmatched: options.unmatched === 'skip' ? 'token' : options.unmatched, only: undefined }
        : options
    super(program, program.engine.automaton(source.units), source, source.begin, kept, HOST_ACTION)
    this.session.longest = MOST_BATCH
    this.start = this.end = source.begin
  }

  /** Takes a token and returns its action, or 0 at the end of the input. */
  next(): number {
    if (this.index === this.spans.length && !this.fill()) return 0
    const { pages, first } = this.spans
    const at = first + this.index
    const id = pages[0].actions[at]
    const { op, target } = this.program.grammar.actions[id]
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

  save(): Bookmark {
    const { end, mode, stack, spans, index } = this
    return { end, mode, stack, spans, index }
  }

  restore(place: Bookmark): void {
    if (place.spans !== this.spans) this.batch = 1
    Object.assign(this, place)
  }

  fail(fault: Fault): never {
    throw lexError(fault, this.source, this.program.grammar.modes[this.mode], 0)
  }

  /** The core is ahead of the reader's own place. */
  protected override settle(): void {}

  /** A hook may have effects, so it waits until its token is the one asked for. */
  protected override defers(spans: Spans): boolean {
    return spans.length > 0
  }

  protected override hook(spans: Spans): number {
    // A hook can load windows itself, and so carry a batch past the end of one.
    if (spans.length > MOST_BATCH / 2) return STOPPED
    const start = this.session.matchStart
    const status = super.hook(spans)
    // An empty match might repeat for ever.
    return status || (this.session.matchStart === start ? STOPPED : status)
  }

  private fill(isLent = false): boolean {
    const { end, mode, session } = this
    if (end === this.source.length) return false
    if (this.hasLeft) this.beginAgain()
    else session.enter()
    this.hasLeft = false
    // A token that STOP cuts is finished outside the lanes, however long it is. So a batch of full size ends with a
    // window instead, and leaves the token that is cut there to the next.
    const isFull = this.batch === MOST_BATCH
    // A batch cannot pop more modes than it has tokens, so the core needs no more of the stack.
    session.seek(
      { spanStart: end, matchStart: end, isInError: false, mode, stack: this.stack },
      isFull ? MAX_INPUT : end + this.batch,
      2 * this.batch,
    )
    this.batch = Math.min(2 * this.batch, MOST_BATCH)
    this.fault = undefined
    const spans = new Spans()
    if (this.run(spans, isFull ? 0 : Infinity) && isLent) spans.drain()
    else spans.close()
    // A fault waits until the tokens before it have been read. It is then met again, unless the mode has changed.
    if (this.fault && !spans.length) this.fail(this.fault)
    this.spans = spans
    this.index = 0
    // Most inputs are read once, and the next scan should not have to save this one's state.
    if (session.spanStart === this.source.length && !session.hasMemo) {
      this.hasLeft = true
      this.leave()
    }
    return true
  }
}
