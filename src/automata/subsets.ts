// The subset construction's table of states. It numbers thread lists, and turns steps into cells, which it keeps.

import { ACTION_MASK, HOST_ACTION, RESUME_ACTION, STATE_SHIFT, TEST_ACTION, UNKNOWN } from '../table/layout.js'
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
/** In a cell that has only been glanced at, stands for a live state that has no number yet. */
const SOME_STATE = 0xffff

export class Subsets {
  readonly list: Subset[] = [{ mode: 0, context: 0, threads: [] }]
  readonly homes: number[] = [0]
  readonly starts: number[] = []
  readonly alphabet: Alphabet
  bytes = 0
  /** A row for each state that has been asked about, and perhaps some more. A cell starts as UNKNOWN. */
  cells: Int32Array = new Int32Array()
  /** The first state with each hash, and for each state the next with its hash. */
  private readonly buckets = new Map<number, number>()
  private readonly chains: number[] = [0]

  constructor(private readonly machine: Machine) {
    const { partition, entries, nfa, startsLookBehind } = machine
    const { classes, bounds, boundClasses, contexts, contextOf, behind } = partition
    this.alphabet = startsLookBehind
      ? { classes, bounds, boundClasses, contexts, contextOf, behind }
      : { classes, bounds, boundClasses, contexts: 1, contextOf: contextOf.map(() => 0), behind }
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

  cell(state: number, column: number, glance?: boolean): number {
    const { classes } = this.alphabet
    const row = state * (classes + 1)
    if (row + classes >= this.cells.length) {
      const larger = new Int32Array(2 * this.list.length * (classes + 1)).fill(UNKNOWN)
      larger.set(this.cells)
      this.cells = larger
    }
    const { cells } = this
    let cell = cells[row + column]
    if (cell >>> STATE_SHIFT === SOME_STATE && (cell === UNKNOWN || !glance)) {
      cell = this.step(state, column, glance)
      cells[row + column] = cell
      const { alike } = this.machine.stepper.character
      for (let word = 0; word < alike.length && column < classes; word++) {
        for (let bits = alike[word]; bits; bits &= bits - 1) {
          const other = 32 * word + 31 - Math.clz32(bits & -bits)
          if (other < classes) cells[row + other] = cell
        }
      }
    }
    return cell >>> STATE_SHIFT === SOME_STATE ? (1 << STATE_SHIFT) | (cell & ACTION_MASK) : cell
  }

  /** Afterwards the stepper's `character.alike` holds the classes that have the same cell. */
  private step(state: number, column: number, glance?: boolean): number {
    const { stepper } = this.machine
    const { character } = stepper
    const { mode, context, threads, side, landing } = this.list[state]
    if (landing) {
      character.reset(context, column)
      return column < this.alphabet.classes ? this.moveCell(landing, mode, context, glance) : 0
    }
    if (side) {
      character.reset(context, column)
      const after = character.nextContext()
      const next = stepSide(stepper, side)
      if ('origin' in next) return this.sideState(next, mode, after, glance) << STATE_SHIFT
      return (this.landingState(next, mode, side.origin.column, glance) << STATE_SHIFT) | RESUME_ACTION
    }
    const next = stepper.step(threads, context, column)
    const after = next.length || stepper.open.size ? character.nextContext() : 0
    const { winner, back } = stepper
    const move = stepper.open.size ? beginSide(stepper, context, column) : { threads: next, winner, back }
    if ('origin' in move) return (this.sideState(move, mode, after, glance) << STATE_SHIFT) | TEST_ACTION
    return this.moveCell(move, mode, after, glance)
  }

  private actionOf({ winner, back }: Move): number {
    const { patterns, actions } = this.machine
    return winner < 0 ? 0 : patterns[winner].parsed.host ? HOST_ACTION : actions[winner][back]
  }

  private moveCell(move: Move, mode: number, context: number, glance?: boolean): number {
    const { threads } = move
    const target = !threads.length ? 0 : glance ? SOME_STATE : this.intern({ mode, context, threads })
    return (target << STATE_SHIFT) | this.actionOf(move)
  }

  private sideState(side: Side, mode: number, context: number, glance?: boolean): number {
    return glance ? SOME_STATE : this.intern({ mode, context, threads: [], side, key: sideKey(side) })
  }

  private landingState(landing: Move, mode: number, column: number, glance?: boolean): number {
    const { threads } = landing
    const action = this.actionOf(landing)
    if (!threads.length && !action) return 0
    const context = threads.length && this.machine.partition.contextOf[column]
    return glance ? SOME_STATE : this.intern({ mode, context, threads, landing, key: String(action) })
  }
}
