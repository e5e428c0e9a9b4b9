// What the core has found ahead of a lexer.
//
// A moo lexer's place is in public fields that anyone may assign, so nothing here is taken on trust. The core scans a
// batch on the guess that only the rules will change the state. A token is handed out only if it was found in the same
// text, at the same index and in the same state as the lexer is in now, and those three decide a token. A wrong guess
// costs a new batch, which is no longer than the stretch for which the last guess held.

import { FIRST_BATCH, type Frame, MOST_BATCH, Reader } from '../../runtime/reader.js'
import { Source } from '../../runtime/source.js'
import type { State, States } from './states.js'
import { type Table, UNMATCHED } from './table.js'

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
  for (let at = Math.max(0, stack.length - KNOWN_DEPTH), depth = 1; at < stack.length; at++, depth++) {
    frame = { mode: states[stack[at]]?.mode ?? 0, depth, below: frame }
  }
  return frame
}

export class Lookahead {
  /** The end of the token that `take` found last. */
  end = 0
  /** The last line feed that `countBreaks` counted. */
  lastBreak = 0

  private text = ''
  private reader: Reader | undefined = undefined
  private readonly modes: Int32Array
  private readonly slots: Int32Array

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

  constructor(private readonly table: Table) {
    this.modes = table.modes
    this.slots = table.slots
  }

  /** Finds the token at `index`, and returns the slot of its rule. */
  take(place: Place, index: number): number {
    const { at } = this
    if (at < this.stop && index === this.end && place.buffer === this.text) {
      const action = this.actions[at]
      if (this.modes[action] === place.active.mode) {
        this.at = at + 1
        this.end = this.ends[at]
        return this.slots[action]
      }
    }
    return this.takeSlowly(place, index)
  }

  private takeSlowly(place: Place, index: number): number {
    this.read(place.buffer)
    if (!(index >= 0 && index < this.text.length)) {
      this.at = this.stop = this.first
      this.end = this.text.length
      return UNMATCHED
    }
    if (!this.retrace(index, place.active.mode)) this.scan(place, index)
    this.end = this.ends[this.at]
    return this.slots[this.actions[this.at++]]
  }

  isOn(text: string): boolean {
    return text === this.text
  }

  /** Forgets all that was found, unless it was found in this text. */
  read(text: string): void {
    if (text !== this.text) {
      this.reader = undefined
      this.at = this.stop = this.first
      this.end = this.trusted = this.clearFrom = this.clearTo = 0
      this.size = FIRST_BATCH
    }
    // An equal string that is another object would be compared in full for each token.
    this.text = text
  }

  /** Goes back to a recent token of the batch, if one fits. */
  private retrace(index: number, mode: number): boolean {
    const least = Math.max(this.first, this.at - MOST_RETRACED)
    for (let at = this.at - 1; at >= least && this.starts[at] >= index; at--) {
      if (this.starts[at] !== index || this.modes[this.actions[at]] !== mode) continue
      this.at = at
      return true
    }
    return false
  }

  private scan(place: Place, index: number): void {
    if (typeof this.text !== 'string') throw new TypeError(`The buffer must be a string, not ${typeof this.text}`)
    if (this.at < this.stop || index !== this.end) {
      this.size = Math.min(Math.max(this.end - this.trusted, 1), MOST_BATCH)
      this.trusted = index
    }
    this.reader ??= new Reader(this.table.program, new Source(this.text, false, 0), OPTIONS)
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
