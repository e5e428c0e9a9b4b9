// The subset construction's table of states. It numbers thread lists and turns steps into cells.

import { HOST_ACTION, RESUME_ACTION, STATE_SHIFT, TEST_ACTION } from '../table/layout.js'
import type { Alphabet } from '../table/types.js'
import type { Machine } from './machine.js'
import { beginSide, type Move, type Side, sideKey, stepSide } from './side.js'

interface Subset {
  readonly mode: number
  readonly context: number
  readonly threads: readonly number[]
  /** For a state of a side scan, which has no threads of its own. */
  readonly side?: Side
  /** For the landing that a side scan goes back to: the move that it makes on any character. */
  readonly landing?: Move
  /** What tells apart the states of those two kinds. */
  readonly key?: string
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
    const { mode, context, threads, key = '' } = subset
    let hash = mode * 31 + context
    for (let i = 0; i < key.length; i++) hash = Math.imul(hash, 31) + key.charCodeAt(i)
    for (let i = 0; i < threads.length; i++) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + threads[i]
    hash &= 0x3fffffff
    const first = this.buckets.get(hash) ?? 0
    for (let state = first; state; state = this.chains[state]) {
      const other = this.list[state]
      if (other.mode !== mode || other.context !== context || other.threads.length !== threads.length) continue
      if (other.key === subset.key && other.threads.every((thread, i) => thread === threads[i])) return state
    }
    const { contexts } = this.alphabet
    this.buckets.set(hash, this.list.length)
    this.chains.push(first)
    this.homes.push(mode * contexts + (contexts > 1 && !key ? context : 0))
    this.bytes += STATE_BYTES + THREAD_BYTES * (threads.length + key.length)
    return this.list.push(subset) - 1
  }

  /** The kinds of the rules that are still in the running in a state, in order. */
  kindsAt(state: number): number[] {
    const { nfa, patterns } = this.machine
    const { threads, side } = this.list[state]
    const states = side ? Array.from(side.running.keys(), (test) => test >> 1) : threads
    const kinds = states.map((thread) => patterns[nfa.owners[thread % nfa.ops.length]].behaviour.kind)
    return [...new Set(kinds)].sort((a, b) => a - b)
  }

  /** Afterwards the stepper's `character.alike` holds the classes that have the same cell. */
  cell(state: number, column: number, peek?: boolean): number {
    const { stepper } = this.machine
    const { character } = stepper
    const { mode, context, threads, side, landing } = this.list[state]
    if (landing) {
      character.reset(context, column)
      return column < this.alphabet.classes ? this.moveCell(landing, mode, context, peek) : 0
    }
    if (side) {
      character.reset(context, column)
      const after = character.nextContext()
      const next = stepSide(stepper, side)
      if ('origin' in next) return this.sideState(next, mode, after, peek) << STATE_SHIFT
      return (this.landingState(next, mode, side.origin.column, peek) << STATE_SHIFT) | RESUME_ACTION
    }
    const next = stepper.step(threads, context, column)
    const after = next.length || stepper.open.size ? character.nextContext() : 0
    const { winner, back } = stepper
    const move = stepper.open.size ? beginSide(stepper, context, column) : { threads: next, winner, back }
    if ('origin' in move) return (this.sideState(move, mode, after, peek) << STATE_SHIFT) | TEST_ACTION
    return this.moveCell(move, mode, after, peek)
  }

  private actionOf({ winner, back }: Move): number {
    const { patterns, actions } = this.machine
    return winner < 0 ? 0 : patterns[winner].parsed.host ? HOST_ACTION : actions[winner][back]
  }

  private moveCell(move: Move, mode: number, context: number, peek?: boolean): number {
    const { threads } = move
    const target = !threads.length ? 0 : peek ? 1 : this.intern({ mode, context, threads })
    return (target << STATE_SHIFT) | this.actionOf(move)
  }

  private sideState(side: Side, mode: number, context: number, peek?: boolean): number {
    return peek ? 1 : this.intern({ mode, context, threads: [], side, key: sideKey(side) })
  }

  private landingState(landing: Move, mode: number, column: number, peek?: boolean): number {
    const { threads } = landing
    const action = this.actionOf(landing)
    if (!threads.length && !action) return 0
    const context = threads.length && this.machine.partition.contextOf[column]
    return peek ? 1 : this.intern({ mode, context, threads, landing, key: String(action) })
  }
}
