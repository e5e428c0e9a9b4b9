// Reads tokens one at a time, skipped ones too, for the cursor and the moo adapter.
//
// It scans ahead in batches that hold every match, `more` pieces and peeks included, and replays each one's change of
// mode. So it always knows the mode and the stack at its own place. A change from outside throws the batch away. Batches
// then start again at one token and double, so the work that is thrown away is at most the work that was used.

import { MAX_PEEKS } from '../../table/actions.js'
import { ERROR_ACTION } from '../../table/layout.js'
import { MAX_DEPTH } from '../../table/memory.js'
import { changeMode, type Frame, type Modes, type Move, type ScanState, stateAt } from '../../table/state.js'
import type { Source } from '../text/source.js'
import type { Program } from '../tokens/program.js'
import { Spans } from '../tokens/spans.js'
import { endlessPeeks, type Fault, lexError, tooDeep, unexpectedEnd } from './faults.js'
import { MOST_BATCH, Scanner } from './scanner.js'
import { everyMatch, type Settings } from './settings.js'

/** In units of input. */
export const FIRST_BATCH = 512
/** After a return to an earlier batch. A parser that often goes back would never get past a smaller size. */
const RESTORED_BATCH = 256

/** A reader's state, with the batch that it had there. */
export interface Bookmark extends ScanState {
  readonly reader: Reader
  readonly hasEnded: boolean
  readonly ahead: Batch
  readonly index: number
}

/** Matches that the core has found, which end at `stop` in the arrays. */
interface Batch {
  readonly spans: Spans
  readonly actions: Uint16Array
  readonly ends: Int32Array
  readonly stop: number
  /** The core was not told of the stack below this depth, so what it found after a pop past it is wrong. */
  readonly floor: number
}

const NO_BATCH: Batch = { spans: new Spans(), actions: new Uint16Array(), ends: new Int32Array(), stop: 0, floor: 0 }

export class Reader implements Modes {
  readonly program: Program
  // The last token. `mode` and `stack` are those after it.
  start: number
  end: number
  mode: number
  stack: Frame | undefined
  /** What `next` last threw for. */
  fault?: Fault = undefined
  /** Called with the span of a match whose rule pops more modes than are saved. */
  onStrayPop?: (start: number, end: number) => void = undefined

  /** Where the next token starts, if `more` text has been read for it. It outlasts an error, so that nothing is lost. */
  private front = -1
  /** Whether the `atEnd` token has been read. */
  private hasEnded = false
  private ahead = NO_BATCH
  private index = 0
  private batch = FIRST_BATCH
  private readonly scanner: Scanner

  /** Unless `unmatched` is 'throw', unmatched text is read as a token. */
  constructor(
    settings: Settings,
    readonly source: Source,
  ) {
    this.program = settings.program
    this.scanner = new Scanner(everyMatch(settings), source)
    this.mode = settings.mode
    this.stack = settings.stack
    this.start = this.end = source.begin
  }

  /** Takes a token, with its `more` text, and returns its action, or 0 at the end of the input. */
  next(): number {
    const { ahead, index } = this
    if (index >= ahead.stop) return this.nextSlowly()
    const id = ahead.actions[index]
    if (!this.program.isPlain[id] || this.front >= 0) return this.nextSlowly()
    this.index = index + 1
    this.start = this.end
    this.end = ahead.ends[index]
    return id
  }

  private nextSlowly(): number {
    // Peeks are counted as the core counts them.
    for (let peeks = 0, low = Infinity; this.index < this.ahead.stop || this.fill(); ) {
      const { actions, ends, floor } = this.ahead
      const id = actions[this.index]
      const end = ends[this.index]
      const action = this.program.grammar.actions[id]
      const depth = this.stack?.depth ?? 0
      peeks = depth < low ? 1 : peeks + 1
      low = action.peek ? Math.min(low, depth) : Infinity
      if (action.peek && peeks > MAX_PEEKS) this.fail(endlessPeeks(this.end, this.program.names[id]))
      this.move(action, end)
      this.index++
      if (floor && depth - action.pops < floor) this.rescan()
      if (!action.more && !action.peek) return this.endToken(id, end)
      if (action.more && this.front < 0) this.front = this.end
      this.end = end
    }
    const id = this.hasEnded ? 0 : this.program.grammar.ends[this.mode]
    if (id) {
      this.move(this.program.grammar.actions[id], this.end)
      this.hasEnded = true
    } else if (this.front < 0) return 0
    else if (this.scanner.settings.unmatched === 'throw') this.fail(unexpectedEnd(this.front))
    return this.endToken(id || ERROR_ACTION, this.end)
  }

  private endToken(id: number, end: number): number {
    this.start = this.front < 0 ? this.end : this.front
    this.end = end
    this.front = -1
    return id
  }

  /** Makes the change of mode of a match that ends at `end`. */
  move(move: Move, end: number): void {
    const depth = this.stack?.depth ?? 0
    if (move.push >= 0 && !move.pops && depth === MAX_DEPTH) this.fail(tooDeep(this.end))
    if (move.pops > depth) this.onStrayPop?.(this.end, end)
    changeMode(this, move)
  }

  /** Must follow any change to `end`, `mode` or `stack` from outside. */
  rescan(): void {
    this.ahead = NO_BATCH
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
    this.ahead.spans.release()
    this.fill(true)
    return this.ahead.spans
  }

  save(): Bookmark {
    const { end, mode, stack, front, hasEnded, ahead, index } = this
    const spanStart = front < 0 ? end : front
    return { spanStart, matchStart: end, isInError: false, mode, stack, reader: this, hasEnded, ahead, index }
  }

  restore(place: Bookmark): void {
    if (place.ahead !== this.ahead) this.batch = Math.min(this.batch, RESTORED_BATCH)
    this.moveTo(place)
  }

  /** `restore`, for a caller that will come back to the present batch, so that it is not thrown away. */
  moveTo(place: Bookmark): void {
    this.end = place.matchStart
    this.mode = place.mode
    this.stack = place.stack
    this.front = place.spanStart < place.matchStart ? place.spanStart : -1
    this.hasEnded = place.hasEnded
    this.ahead = place.ahead
    this.index = place.index
  }

  fail(fault: Fault): never {
    this.fault = fault
    throw lexError(fault, this.source, this.program.grammar.modes[this.mode], 0)
  }

  /** Gives the core up, until the next batch. */
  close(): void {
    this.scanner.close()
  }

  private fill(isBrief = false): boolean {
    const { end, scanner, batch } = this
    if (end === this.source.length) return false
    // A token that the stop cuts is finished outside the lanes, however long it is. So a batch of full size ends with a
    // window instead, and leaves the token that is cut there to the next.
    const isFull = batch === MOST_BATCH
    // A batch seldom pops more modes than it has units, so the core is told no more of the stack.
    const floor = Math.max((this.stack?.depth ?? 0) - 2 * batch, 0)
    this.batch = Math.min(2 * batch, MOST_BATCH)
    this.fault = undefined
    scanner.seek(stateAt(end, this), isFull ? Infinity : end + batch, 2 * batch)
    let spans: Spans
    let hasMore = false
    try {
      hasMore = scanner.run(isFull ? 0 : MOST_BATCH / 2)
    } finally {
      // If a hook throws, the tokens before it will be found again.
      spans = scanner.take(hasMore && isBrief)
    }
    // A fault waits until the tokens before it have been read. It is then met again, unless the mode has changed.
    const { fault, session } = scanner
    if (fault && !spans.length)
      this.fail(fault.code === 'unexpected-end' && this.front >= 0 ? { ...fault, offset: this.front } : fault)
    const { pages, first, length } = spans
    this.ahead = { spans, actions: pages[0].actions, ends: pages[0].ends, stop: first + length, floor }
    this.index = first
    // Most inputs are read once, and the next scan should not have to save this one's state.
    if (session.spanStart === this.source.length && !session.hasMemo) this.close()
    return true
  }
}
