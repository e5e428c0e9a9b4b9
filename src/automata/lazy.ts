// The subset construction, run one cell at a time as the core asks.

import { EXTRA_COLUMNS, MAX_CELLS } from '../table/layout.js'
import type { Alphabet, Automaton, StateCache } from '../table/types.js'
import type { Machine } from './machine.js'
import { Subsets } from './subsets.js'

/** Leaves state numbers free for what a scan brings along and builds before the next check. */
const MOST_STATES = 40_000
/** However small the cache, it holds this many states beside the start states and twice those that scans have held on to. */
const LEAST_STATES = 4
/** Building a state takes at least as long as scanning this many units. */
const STATE_UNITS = 1000

export class LazyAutomaton implements Automaton, StateCache {
  readonly alphabet: Alphabet
  readonly cache: StateCache = this
  generation: Subsets
  units = 0
  private adopted = 0
  /** The states of the generations before this one. */
  private dropped = 0

  constructor(
    private readonly machine: Machine,
    private readonly cacheBytes: number,
  ) {
    this.generation = new Subsets(machine)
    this.alphabet = this.generation.alphabet
  }

  get starts(): readonly number[] {
    return this.generation.starts
  }

  get homes(): readonly number[] {
    return this.generation.homes
  }

  get states(): number {
    return this.generation.list.length
  }

  get thrashing(): boolean {
    return this.dropped * STATE_UNITS > this.units
  }

  cell(state: number, column: number, glance?: boolean): number {
    return this.generation.cell(state, column, glance)
  }

  kindsAt(state: number): number[] {
    return this.generation.kindsAt(state)
  }

  clearIfFull(): void {
    // The core's table has two planes of 4-byte cells, and the subsets one. Each has room for up to twice the states.
    const cells = 2 * this.states * (this.alphabet.classes + EXTRA_COLUMNS)
    const isFull =
      this.states > MOST_STATES || cells > MAX_CELLS || this.generation.bytes + 12 * cells > this.cacheBytes
    const least = Math.min(this.starts.length + 2 * this.adopted + LEAST_STATES, MOST_STATES)
    if (!isFull || this.states <= least) return
    this.dropped += this.states
    this.generation = new Subsets(this.machine)
    this.adopted = 0
  }

  adopt(generation: object, state: number): number {
    const before = this.states
    const number = state && this.generation.intern((generation as Subsets).list[state])
    this.adopted += this.states - before
    return number
  }
}
