// The session of a scan that starts on a lazy automaton. Only the compiler brings it in, since a saved table is dense.
//
// Such an automaton gives its states new numbers when it is cleared, and may be replaced by the dense one in mid-scan.

import {
  BETWEEN,
  MEMO_COUNT,
  MEMO_SURE,
  MEMO_UNTIL,
  PHASE,
  PROBE,
  RETRY,
  SIFTED_MODE,
  STATE,
  TEST_STATE,
} from '../../table/protocol.js'
import { SMALL_TABLE } from '../../table/sieve.js'
import type { Automaton } from '../../table/types.js'
import { Session } from './session.js'
import { renumber } from './snapshot.js'
import { bind } from './tables.js'

/** Builds a compiled spec's last automaton, as scans pay for it. */
export interface Builder {
  /** For a scan that starts on a lazy automaton. */
  openSession(...settings: ConstructorParameters<typeof Session>): Session
  /** The core has run on a lazy automaton for so many milliseconds. */
  earn(time: number): void
  /** A scan is about to read `units` more. Works for a moment if that has been earned, and returns the result if there is one. */
  work(units: number): Automaton | undefined
  finish(): Automaton
}

export class LazySession extends Session {
  /** Until the scan is on the last automaton. */
  builder?: Builder = undefined
  /** The generation of the automaton that this scan's state numbers belong to. */
  #generation?: object

  override begin(mode: number, firstKept: number, options: number): void {
    super.begin(mode, firstKept, options)
    this.#generation = this.automaton.cache?.generation
  }

  protected override runCore(): number {
    if (!this.builder) return super.runCore()
    // The clock is coarse, but its ticks fall in the core as often as time is spent there.
    const start = Date.now()
    const status = super.runCore()
    this.builder.earn(Date.now() - start)
    return status
  }

  override nextWindow(most: number): number {
    const units = super.nextWindow(most)
    const { cache, states } = this.automaton
    if (cache) cache.units += units
    // Behind a sieve, a dense table is no faster than a lazy one, unless it is small enough to take the search over.
    const waits = this.core.words[PROBE] || (this.core.words[SIFTED_MODE] && states >= SMALL_TABLE)
    const last = waits ? undefined : this.builder?.work(units)
    if (last) this.#moveTo(last)
    return units
  }

  /** Goes on with another automaton, from the start of the pending token. */
  #moveTo(automaton: Automaton): void {
    this.builder = undefined
    if (automaton === this.automaton) return
    const { words } = this.core
    for (const memos of [MEMO_UNTIL, MEMO_COUNT, MEMO_SURE]) words.fill(0, memos, memos + 2)
    if (words[PHASE] !== BETWEEN) words[PHASE] = RETRY
    words[STATE] = words[TEST_STATE] = 0
    this.automaton = automaton
    this.#generation = automaton.cache?.generation
    this.window.drop()
    bind(this.core, this.grammar, automaton)
  }

  protected override restored(): void {
    const generation = this.#generation
    const { cache } = this.automaton
    if (!cache || !generation || generation === cache.generation) return
    renumber(this.core, cache, generation)
    this.#generation = cache.generation
  }

  protected override writeCell(column: number): void {
    this.automaton.cache?.clearIfFull()
    this.restored()
    super.writeCell(column)
    // The cell may lead to a state that the table has no room for.
    bind(this.core, this.grammar, this.automaton)
  }
}
