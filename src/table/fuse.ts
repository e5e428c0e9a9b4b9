// Makes the cells of the fused plane, in which the walk never stops.
//
// Where a token ends, the cell goes straight on with the next one, in the mode that the token leads to and after any
// peeks that the character alone decides. Whatever else must happen there is a compound action, which the core confirms
// afterwards: a change of the stack, or BAIL for what cannot be fused. A pop is taken to return to its likeliest caller.

import { ENDS_ERROR, FAILS, MOST_FUSED_PEEKS, PEEK_FLAG } from './actions.js'
import { type Callers, placesOf } from './callers.js'
import { ACTION_MASK, ERROR_ACTION, FUSED_ACTIONS, STATE_SHIFT, TEST_ACTION } from './layout.js'
import { pauseCell } from './pause.js'
import { type ActionRecord, actionRecords } from './records.js'
import { changeMode, type Modes } from './state.js'
import type { Automaton, Grammar } from './types.js'

/** The first 16-bit fields of a record in actions.ts: token, flags, pops, caller, checked, pushes and saved. */
type Compound = readonly number[]

export class Fuser {
  readonly records: ActionRecord[]
  /** Whole records, from the action after `drop` on. */
  readonly compounds: Compound[] = []
  readonly mostCompounds: number
  readonly drop: number
  /** A cell that sends the walk to the exact loop, and a lane on from the first start state. */
  readonly lost: number
  readonly hasPeeks: boolean
  /** The states in use. */
  rows: number
  private readonly ids = new Map<string, number>()
  /** For each state that has been asked, the peek that it is sure to end in, or 0. */
  private peeks: number[] = []

  /** The strays are the states from `firstStray` to `firstOpen`. A table that has no room for them has none. */
  constructor(
    protected readonly grammar: Grammar,
    protected readonly automaton: Automaton,
    readonly firstStray: number,
    readonly firstOpen: number,
    private readonly callers: Callers,
  ) {
    this.records = actionRecords(grammar)
    this.rows = firstOpen
    this.hasPeeks = grammar.actions.some(({ peek }) => peek)
    this.mostCompounds = Math.min(256 + 4 * (this.records.length + grammar.modes.length), FUSED_ACTIONS / 4)
    this.drop = Math.min(this.records.length, FUSED_ACTIONS - 1 - this.mostCompounds)
    this.lost = (1 << STATE_SHIFT) | this.compound([0, FAILS])
  }

  /** The lazy automaton has given its states new numbers. */
  forgetStates(): void {
    this.peeks = []
  }

  modeOf(state: number): number {
    const home = state < this.firstStray ? this.automaton.homes[state] : state - this.firstStray
    return (home / this.automaton.alphabet.contexts) | 0
  }

  cell(state: number, column: number): number {
    const { automaton } = this
    const home = state - this.firstStray
    const exact = automaton.cell(home < 0 ? state : automaton.starts[home], column)
    const action = exact & ACTION_MASK
    if (home < 0 && action < this.records.length)
      return exact >>> STATE_SHIFT ? exact - action : this.end(state, column, action)
    if (home < 0 && action === TEST_ACTION) {
      // The lane goes on as if the input had ended here, which is how most long lookaheads come out.
      const last = automaton.cell(state, automaton.alphabet.classes, true)
      if (last >>> 0 < this.records.length) return (this.end(state, column, last) & ~ACTION_MASK) | (this.drop + 1)
    }
    if (action) return this.lost
    return exact ? exact | this.compound([ERROR_ACTION, ENDS_ERROR]) : this.stray(home, column) << STATE_SHIFT
  }

  /** The action for a record, or BAIL if there is no room for another. */
  protected compound(fields: Compound, patches: readonly number[] = []): number {
    const key = `${fields} ${patches}`
    let id = this.ids.get(key)
    if (!id && this.compounds.length < this.mostCompounds) {
      const record = [0, 0, 0, 0, 0, 0, 0, patches.length, ...patches]
      id = this.drop + this.compounds.push(Object.assign(record, fields))
      this.ids.set(key, id)
    }
    return id ?? this.drop + 1
  }

  /** The stray for the mode of `home` after a character of that class, or 0 if there are no strays. */
  protected stray(home: number, column: number): number {
    const { contexts, contextOf } = this.automaton.alphabet
    return this.firstOpen > this.firstStray ? this.firstStray + home - (home % contexts) + contextOf[column] : 0
  }

  /** The cell in which a token ends with `action`. */
  protected end(state: number, column: number, action: number): number {
    const { automaton, records } = this
    const { contexts } = automaton.alphabet
    const context = automaton.homes[state] % contexts
    const modes: Modes = { mode: this.modeOf(state), stack: undefined }
    let fuses = action < this.drop && records[action].fuses && !records[action].peek
    // All that the token and the peeks do to the stack: some pops, of which one may be guessed, and then some pushes.
    let pops = 0
    let caller = -1
    let restart = 0
    let id = action
    const guess = (left: number): void => {
      modes.mode =
        this.callers.likeliest(placesOf(this.modeOf(state), state, column)) ?? this.grammar.returns[modes.mode]
      fuses &&= caller < 0
      if (caller >= 0) return
      pops += left
      if (records[id].next < 0) caller = modes.mode
    }
    for (let turn = 0; turn <= MOST_FUSED_PEEKS; turn++) {
      changeMode(modes, records[id], guess)
      restart = automaton.cell(automaton.starts[modes.mode * contexts + context], column)
      id = this.hasPeeks && restart && !(restart & ACTION_MASK) ? this.peekOf(restart >>> STATE_SHIFT) : 0
      if (!id) break
    }
    const home = modes.mode * contexts + context
    const next = restart & ACTION_MASK ? 0 : restart || this.stray(home, column) << STATE_SHIFT
    const { stack } = modes
    if (next && fuses && !pops && !stack) return next | action
    if (pops > ACTION_MASK) return this.lost
    const popped = [pops, Math.max(caller, 0), caller < 0 ? 0 : 0xffff]
    if (next && fuses && !stack?.below)
      return next | this.compound([action, 0, ...popped, ...(stack ? [1, stack.mode] : [])])
    // A cell that fails still names its guess, so that the pop is sampled: a better guess may not fail.
    const failure = caller < 0 ? this.drop + 1 : this.compound([0, FAILS, ...popped])
    return (next || automaton.starts[home] << STATE_SHIFT) | failure
  }

  private peekOf(state: number): number {
    if (this.peeks[state] === undefined) {
      const { automaton, records } = this
      const last = automaton.cell(state, automaton.alphabet.classes, true)
      const isPeek = records[last]?.flags === PEEK_FLAG && pauseCell(this.grammar, automaton, state) === last
      this.peeks[state] = isPeek ? last : 0
    }
    return this.peeks[state]
  }
}
