// Has the core work out a number for each of the next tokens, once a caller is seen to read them in order.
//
// The core takes a few nanoseconds a token, with no branch on its length, where JavaScript takes tens. But it also
// reads the tokens that the caller will pass over. So a run starts only after a streak of reads that are close together,
// and its size is a multiple of that streak. There is one run for each kernel, whichever list it was last used for.

import { MOST_IN_RUN } from '../../table/memory.js'
import { type Kernel, readSpans } from '../core/reading.js'
import type { Source } from '../text/source.js'
import type { Page } from './pages.js'

/** The longest step that continues a streak, which is also the streak that starts a run. */
const NEAR = 8
/** A shorter run would not repay its fixed cost. */
const LEAST = 32
/** The most units of text to copy for each token. */
const UNITS_EACH = 256

export class Run {
  /** Stands for the list, which must not be kept alive from here. */
  #mark: object = this
  #from = 0
  #count = 0
  readonly #values = new Float64Array(MOST_IN_RUN)
  #next = 0
  #streak = 0

  constructor(private readonly kernel: Kernel) {}

  /** The result for a token of the list with this mark. Unless it is at least -Infinity, there is none. */
  get(mark: object | undefined, index: number): number {
    const at = index - this.#from
    return mark === this.#mark && at >>> 0 < this.#count ? this.#values[at] : Number.NaN
  }

  /** Notes a read that `get` could not answer. Returns whether a run should start after it. */
  follow(mark: object | undefined, index: number): boolean {
    if (mark === this.#mark && (index - this.#from) >>> 0 < this.#count) return false
    this.#streak = (index - this.#next) >>> 0 < NEAR ? this.#streak + 1 : 0
    this.#next = index + 1
    return this.#streak >= NEAR
  }

  /** The next token is at place `at` of the page, and `left` tokens are there from it on. */
  start(mark: object, source: Source, { starts, ends }: Page, at: number, left: number): void {
    const count = Math.min(NEAR * this.#streak, MOST_IN_RUN, left)
    this.#streak = 0
    if (count < LEAST || ends[at + count - 1] - starts[at] > UNITS_EACH * count) return
    readSpans(
      source,
      { starts: starts.subarray(at, at + count), ends: ends.subarray(at, at + count) },
      this.#values,
      this.kernel,
    )
    this.#mark = mark
    this.#from = this.#next
    this.#count = this.#streak = count
    this.#next += count
  }
}
