// Open states: the fused walk goes on past a place whose meaning is not known yet, and mends its marks once it is.
//
// - A fork, for rollback. At `1.` the walk writes a DROP mark after the `1` and lexes on as if the token had ended, while a
//   watch follows the longer rule. If that matches, the marks since stay DROP. If it fails, they are patched into tokens.
// - A test, for a long lookahead. The mark gets the likeliest action, and a watch runs the side scan.
// - A hunt, for a search. Beside the scan that may fail, it runs every scan that starts later. If they all fail, the walk is
//   in a stray again, and has gone back over nothing.
//
// Each is a product of states, so they are made only on the way to states that have given trouble, and within a budget.
// Whatever does not fit falls back to the plain cell, which bails out where it must. The core never stops in an open state.

import { ENDS_ERROR, MOST_PATCHES } from './actions.js'
import type { Callers } from './callers.js'
import { Fuser } from './fuse.js'
import { ACTION_MASK, ERROR_ACTION, FIRST_RULE_ACTION, RESUME_ACTION, STATE_SHIFT, TEST_ACTION } from './layout.js'
import type { Automaton, Grammar } from './types.js'

export const MOST_OPEN = 768

/** A mark that is not settled, or that comes after one. */
interface Slot {
  /** Its action if no watch before it matches, and the action that it was written with. */
  readonly action: number
  readonly written: number
  /** The state of the longer rule or of the side scan, or 0 once that is over. */
  readonly watch: number
  readonly isTest?: boolean
}

interface Open {
  /** The newest scan; in a hunt the oldest, or 0 once it has failed. */
  readonly state: number
  readonly slots: readonly Slot[]
  /** In a hunt: the stray for a scan that would start now, and the later scans, or null once one of them has matched. */
  readonly stray?: number
  readonly later?: readonly number[] | null
}

const isFork = ({ watch, isTest }: Slot): boolean => watch > 0 && !isTest

/** For dense automata only. */
export class OpenFuser extends Fuser {
  private readonly opens: Open[] = []
  private readonly states = new Map<string, number>()
  private readonly landings = new Map<number, number[]>()
  /** The states from which a scan can come to a troubled one with no match on the way. */
  private readonly risky: Set<number>

  constructor(
    grammar: Grammar,
    automaton: Automaton,
    firstStray: number,
    firstOpen: number,
    callers: Callers,
    troubled: Set<number>,
  ) {
    super(grammar, automaton, firstStray, firstOpen, callers)
    const sources: number[][] = Array.from({ length: automaton.states }, () => [])
    for (let state = 1; state < automaton.states; state++) {
      for (let column = 0, last = 0; column < automaton.alphabet.classes; column++) {
        const cell = automaton.cell(state, column)
        if (cell && cell !== last && !(cell & ACTION_MASK)) sources[cell >>> STATE_SHIFT].push(state)
        last = cell
      }
    }
    this.risky = new Set(troubled)
    for (const state of this.risky) for (const source of sources[state]) this.risky.add(source)
  }

  override modeOf(state: number): number {
    const open = this.opens[state - this.firstOpen]
    return super.modeOf(open ? (open.stray ?? open.state) : state)
  }

  override cell(state: number, column: number): number {
    let open = this.opens[state - this.firstOpen] ?? { state, slots: [] }
    if (open.stray) return this.hunt(open, open.stray, column)
    for (;;) {
      const cell = this.step(open, column)
      if (cell) return cell
      // Giving up a fork leaves its longer rule to run alone.
      const fork = open.slots.findLastIndex(isFork)
      if (fork < 0) return open.slots.length ? this.lost : super.cell(open.state, column)
      open = { state: open.slots[fork].watch, slots: this.dropped(open.slots, fork) }
    }
  }

  /** The distinct cells of a state, the one for the end of the input first. */
  private row(state: number): Set<number> {
    const cells = new Set<number>()
    for (let column = this.automaton.alphabet.classes; column >= 0; column--)
      cells.add(this.automaton.cell(state, column))
    return cells
  }

  /** The cell that a side scan's last cell leads to. */
  private landing(cell: number): number {
    return cell >>> STATE_SHIFT && this.automaton.cell(cell >>> STATE_SHIFT, 0)
  }

  /** The cells in which a side scan can land. */
  private outcomes(side: number): number[] {
    let outcomes = this.landings.get(side)
    if (!outcomes) {
      const found = new Set<number>()
      const reached = new Set([side])
      for (const state of reached) {
        for (const cell of this.row(state)) {
          if (cell && (cell & ACTION_MASK) !== RESUME_ACTION) reached.add(cell >>> STATE_SHIFT)
          else found.add(this.landing(cell))
        }
      }
      outcomes = [...found]
      this.landings.set(side, outcomes)
    }
    return outcomes
  }

  private dropped(slots: readonly Slot[], from: number): Slot[] {
    return slots.map((slot, index) => (index < from ? slot : { action: this.drop, written: this.drop, watch: 0 }))
  }

  /** Whether a cell only ends a token, and leaves the stack alone. */
  private isPlain(cell: number): boolean {
    return cell >>> 0 < this.drop && !this.records[cell].pops && this.records[cell].push < 0 && this.records[cell].fuses
  }

  /** The number of an open state, or 0 if there is no room for it. */
  private number(open: Open): number {
    const key = JSON.stringify(open)
    if (!this.states.has(key) && this.opens.length < MOST_OPEN && open.slots.length < MOST_PATCHES) {
      this.opens.push(open)
      this.states.set(key, this.rows++)
    }
    return this.states.get(key) ?? 0
  }

  /** Gives a cell's mark patches. If it has no mark, it gets a DROP. */
  private patched(cell: number, patches: readonly number[], flags = 0): number {
    const action = cell & ACTION_MASK
    const fields = action > this.drop ? this.compounds[action - this.drop - 1].slice(0, 7) : [action || this.drop, 0]
    fields[1] |= flags
    return cell - action + this.compound(fields, patches)
  }

  /** The cell of a state that is no hunt, or 0 if it cannot be made. */
  private step({ state, slots: before }: Open, column: number): number {
    const { automaton, drop, records } = this
    let slots: Slot[] = []
    for (const slot of before) {
      const cell = slot.watch && automaton.cell(slot.watch, column)
      if (!slot.watch || (!(cell & ACTION_MASK) && (cell || !slot.isTest))) {
        slots.push({ ...slot, watch: cell >>> STATE_SHIFT })
      } else if (slot.isTest) {
        const action = this.landing(cell)
        const isAlike =
          this.isPlain(action) && !records[action].peek && records[action].next === records[slot.action].next
        if (!isAlike) return 0
        slots.push({ action, written: slot.written, watch: 0 })
      } else {
        state = slot.watch
        slots = this.dropped([...slots, ...before.slice(slots.length)], slots.length)
        break
      }
    }

    // What the newest scan does. It may open a slot of its own.
    const exact = state < this.firstStray ? automaton.cell(state, column) : 0
    const isTest = (exact & ACTION_MASK) === TEST_ACTION
    let cell = super.cell(state, column)
    let watch = 0
    if (exact & ACTION_MASK && this.risky.has(exact >>> STATE_SHIFT)) {
      const outcomes = isTest ? this.outcomes(exact >>> STATE_SHIFT) : [exact & ACTION_MASK]
      const next = outcomes[0] >>> STATE_SHIFT
      const action = outcomes.find((outcome) => this.isPlain(outcome))
      const ended = action ? this.end(state, column, action) : this.lost
      if (next && outcomes.every((outcome) => outcome >>> STATE_SHIFT === next)) cell = next << STATE_SHIFT
      else if ((ended & ACTION_MASK) === action) {
        cell = ended
        watch = exact >>> STATE_SHIFT
      }
    }
    let action = cell & ACTION_MASK
    let next = cell >>> STATE_SHIFT

    // The slots before the first watch are settled.
    const first = slots.findIndex((slot) => slot.watch)
    const pending = first < 0 ? [] : slots.splice(first)
    const changed = slots.findIndex((slot) => slot.action !== slot.written)
    const patches =
      changed < 0 ? [] : [...slots.slice(changed).map((slot) => slot.action), ...pending.map((slot) => slot.written)]
    if (pending.length || watch) {
      if (action > drop) return 0
      if (patches.length) action ||= drop
      const written = pending.some(isFork) || (watch && !isTest) ? drop : action
      if (action) pending.push(watch && isTest ? { action, written, watch, isTest } : { action, written, watch })
      action &&= written
      next = this.number({ state: next, slots: pending })
    } else if (action && action !== drop + 1 && this.risky.has(next) && this.firstOpen > this.firstStray) {
      // A token that may fail starts here, after a plain one or after unmatched text.
      const isError = state >= this.firstStray
      if (isError || action < drop) {
        const stray = this.stray(automaton.homes[next], column)
        const slots = isError ? [{ action: ERROR_ACTION, written: drop, watch: 0 }] : []
        next = this.number({ state: next, slots, stray, later: [] })
        if (isError) action = drop
      }
    }
    cell = (next << STATE_SHIFT) | action
    return next && (patches.length ? this.patched(cell, patches.reverse()) : cell)
  }

  private hunt({ state, slots, later }: Open, stray: number, column: number): number {
    const { automaton } = this
    const cell = state && automaton.cell(state, column)
    const action = cell & ACTION_MASK
    if (action) {
      if (action < FIRST_RULE_ACTION || action >= TEST_ACTION) return this.lost
      const next = this.cell(state, column)
      return slots.length ? this.patched(next, [ERROR_ACTION], ENDS_ERROR) : next
    }
    const home = stray - this.firstStray
    const cells = later?.map((other) => automaton.cell(other, column))
    if (!cell && cells?.every((other) => !other)) return this.cell(stray, column)
    cells?.push(automaton.cell(automaton.starts[home], column))
    const hasMatch = !cells || cells.some((other) => other & ACTION_MASK)
    if (hasMatch && !cell) return this.lost
    const others = new Set(cells?.filter((other) => other && other !== cell).map((other) => other >>> STATE_SHIFT))
    const next = this.number({
      state: cell >>> STATE_SHIFT,
      slots: cell ? slots : [],
      stray: this.stray(home, column),
      later: hasMatch ? null : [...others].sort(),
    })
    return next ? next << STATE_SHIFT : this.lost
  }
}
