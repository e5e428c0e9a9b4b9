// What the core has found ahead of a lexer.
//
// A moo lexer's place is in public fields that anyone may assign, so nothing here is taken on trust. The core scans a
// batch on the guess that only the rules will change the state. A token is handed out only if it was found in the same
// text, at the same index and in the same state as the lexer is in now, and those three decide a token. A wrong guess
// costs a new batch, which is no longer than the stretch for which the last guess held.

import { FIRST_BATCH, Reader } from '../../runtime/scan/reader.js'
import { MOST_BATCH } from '../../runtime/scan/scanner.js'
import { resolve } from '../../runtime/scan/settings.js'
import { Source } from '../../runtime/text/source.js'
import { type Frame, pushed } from '../../table/state.js'
import { type State, type States, Step } from './states.js'

/** The fields of a lexer that decide its next tokens. */
export interface Place {
  readonly buffer: string
  readonly active: State
  readonly states: States
  readonly stack: readonly string[]
}

/** The core is told this much of the stack. A `pop` past it is only a wrong guess. */
const KNOWN_DEPTH = 32
/** How many tokens back a parser's return to an earlier index is looked for. */
const MOST_RETRACED = 64

const NO_ACTIONS = new Uint16Array()
const NO_OFFSETS = new Int32Array()
const OPTIONS = {}

function framesOf({ stack, states }: Place): Frame | undefined {
  let frame: Frame | undefined
  for (let at = Math.max(0, stack.length - KNOWN_DEPTH); at < stack.length; at++)
    frame = pushed(frame, states[stack[at]]?.mode ?? 0)
  return frame
}

export class Lookahead {
  /** The end of the token that `take` found last. */
  end = 0
  /** The last line feed that `countBreaks` counted. */
  lastBreak = 0

  private text = ''
  private reader: Reader | undefined = undefined

  // The batch is the range from `first` to `stop` of these arrays, and `at` is its next token.
  private actions: Uint16Array = NO_ACTIONS
  private starts: Int32Array = NO_OFFSETS
  private ends: Int32Array = NO_OFFSETS
  private first = 0
  private at = 0
  private stop = 0
  private size = FIRST_BATCH
  /** The index since which every guess has held. */
  private trusted = 0

  // The text has no line feed from `clearFrom` to `clearTo`.
  private clearFrom = 0
  private clearTo = 0

  constructor(private readonly steps: readonly Step[]) {}

  /** Finds the token at `index`. */
  take(place: Place, index: number): Step {
    const { at } = this
    if (at < this.stop && index === this.end && place.buffer === this.text) {
      const step = this.steps[this.actions[at]]
      if (step.state === place.active) {
        this.at = at + 1
        this.end = this.ends[at]
        return step
      }
    }
    return this.takeSlowly(place, index)
  }

  private takeSlowly(place: Place, index: number): Step {
    this.read(place.buffer)
    if (!(index >= 0 && index < this.text.length)) {
      this.at = this.stop = this.first
      this.end = this.text.length
      return new Step(place.active, place.active.error, true)
    }
    if (!this.retrace(index, place.active)) this.scan(place, index)
    this.end = this.ends[this.at]
    return this.steps[this.actions[this.at++]]
  }

  /** Keeps the batch and the tables out of a lexer's JSON. */
  toJSON(): void {}

  isOn(text: string): boolean {
    return text === this.text
  }

  /** Forgets all that was found, unless it was found in this text. */
  read(text: string): void {
    if (text !== this.text) {
      // Some parsers look ahead by resetting to the rest of the buffer, and take only a token or two from each.
      this.size = this.end < this.text.length ? Math.min(this.end + 1, FIRST_BATCH) : FIRST_BATCH
      this.reader?.close()
      this.reader = undefined
      this.at = this.stop = this.first
      this.end = this.trusted = this.clearFrom = this.clearTo = 0
    }
    // An equal string that is another object would be compared in full for each token.
    this.text = text
  }

  /** Goes back to a recent token of the batch, if one fits. */
  private retrace(index: number, state: State): boolean {
    const least = Math.max(this.first, this.at - MOST_RETRACED)
    for (let at = this.at - 1; at >= least && this.starts[at] >= index; at--) {
      if (this.starts[at] !== index || this.steps[this.actions[at]].state !== state) continue
      this.at = at
      return true
    }
    return false
  }

  private scan(place: Place, index: number): void {
    const text = this.text.valueOf()
    if (typeof text !== 'string') throw new TypeError(`The buffer must be a string, not ${typeof text}`)
    if (this.at < this.stop || index !== this.end) {
      this.size = Math.min(Math.max(this.end - this.trusted, 1), MOST_BATCH)
      this.trusted = index
    }
    this.at = this.stop = this.first
    this.reader ??= new Reader(resolve(place.active.table.program, OPTIONS), new Source(text, false, 0))
    const { pages, first, length } = this.reader.batchAt(index, place.active.mode, framesOf(place), this.size)
    this.size = Math.min(2 * this.size, MOST_BATCH)
    this.actions = pages[0].actions
    this.starts = pages[0].starts
    this.ends = pages[0].ends
    this.at = this.first = first
    this.stop = first + length
  }

  /** The line feeds in a range of the text. Each is searched for once, not once for each token before it. */
  countBreaks(from: number, to: number): number {
    if (from >= this.clearFrom && to <= this.clearTo) return 0
    const { text } = this
    let count = 0
    let found = text.indexOf('\n', from >= this.clearFrom && from < this.clearTo ? this.clearTo : from)
    for (this.clearFrom = from; found >= 0 && found < to; found = text.indexOf('\n', found + 1)) {
      count++
      this.lastBreak = found
      this.clearFrom = found + 1
    }
    this.clearTo = found < 0 ? text.length : found
    return count
  }
}
