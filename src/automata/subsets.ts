// The subset construction's table of states. It numbers thread lists and turns steps into cells.

import { HOST_ACTION, STATE_SHIFT } from '../table/layout.js'
import type { Alphabet } from '../table/types.js'
import type { Machine } from './machine.js'

interface Subset {
  readonly mode: number
  readonly context: number
  readonly threads: readonly number[]
}

/** A rough cost in bytes of a state's bookkeeping, and of each of its threads. */
const STATE_BYTES = 120
const THREAD_BYTES = 8

export class Subsets {
  readonly list: Subset[] = [{ mode: 0, context: 0, threads: [] }]
  readonly homes: number[] = [0]
  readonly starts: number[] = []
  readonly alphabet: Alphabet
  bytes = 0
  /** The first state with each hash, and for each state the next with its hash. */
  private readonly buckets = new Map<number, number>()
  private readonly chains: number[] = [0]

  constructor(private readonly machine: Machine) {
    const { partition, entries, nfa, startsLookBehind } = machine
    const { classes, bounds, boundClasses, contexts, contextOf } = partition
    this.alphabet = startsLookBehind
      ? { classes, bounds, boundClasses, contexts, contextOf }
      : { classes, bounds, boundClasses, contexts: 1, contextOf: contextOf.map(() => 0) }
    for (const { mode, patterns } of entries) {
      const threads = patterns.map((pattern) => nfa.starts[pattern])
      for (let context = 0; context < this.alphabet.contexts; context++) {
        this.starts.push(this.intern({ mode, context, threads }))
      }
    }
  }

  intern(subset: Subset): number {
    const { mode, context, threads } = subset
    let hash = mode * 31 + context
    for (let i = 0; i < threads.length; i++) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + threads[i]
    hash &= 0x3fffffff
    const first = this.buckets.get(hash) ?? 0
    for (let state = first; state; state = this.chains[state]) {
      const other = this.list[state]
      if (other.mode !== mode || other.context !== context || other.threads.length !== threads.length) continue
      if (other.threads.every((thread, i) => thread === threads[i])) return state
    }
    const { contexts } = this.alphabet
    this.buckets.set(hash, this.list.length)
    this.chains.push(first)
    this.homes.push(mode * contexts + (contexts > 1 ? context : 0))
    this.bytes += STATE_BYTES + THREAD_BYTES * threads.length
    return this.list.push(subset) - 1
  }

  /** Afterwards the stepper's `character.alike` holds the classes that have the same cell. */
  cell(state: number, column: number, peek?: boolean): number {
    const { stepper, patterns, actions } = this.machine
    const { mode, context, threads } = this.list[state]
    const next = stepper.step(threads, context, column)
    const { winner, back } = stepper
    const action = winner < 0 ? 0 : patterns[winner].parsed.host ? HOST_ACTION : actions[winner][back]
    if (!next.length) return action
    const target = peek ? 1 : this.intern({ mode, context: stepper.character.nextContext(), threads: next })
    return (target << STATE_SHIFT) | action
  }
}
