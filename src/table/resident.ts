// Writes an automaton into the core's memory, in the layout that layout.ts draws, fusing it on the way.

import {
  ACTION_MASK,
  ACTIONS,
  BAIL,
  BOUND_CLASSES,
  BOUND_COUNT,
  BOUNDS,
  CLASS_COUNT,
  COLUMN_BYTES,
  CONTEXT_COUNT,
  CONTEXTS,
  ERROR_ACTION,
  EXACT_OFFSET,
  EXTRA_COLUMNS,
  FIELD_WORDS,
  FIRST_CLASS_SYMBOL,
  FIRST_PLAIN,
  FIRST_SKIP,
  FUSED_ACTIONS,
  FUSED_PLANE,
  MAX_CELLS,
  MAX_STATES,
  MODES,
  PAUSE_COLUMN,
  PLAIN_COUNT,
  REACH,
  RETURNS,
  STARTS,
  STATE_SHIFT,
  TAIL,
  TAIL_COLUMN,
  UNKNOWN,
} from './layout.js'
import { pauseCell } from './pause.js'
import { type ActionRecord, actionRecords, recordWords } from './records.js'
import { type Automaton, firstOfRank, type Grammar } from './types.js'

/** A fused cell that sends the walk to the exact loop, and a lane on from the first start state. */
const LOST = (1 << STATE_SHIFT) | BAIL

export class ResidentTable {
  /** In words. */
  address = 0
  readonly size: number
  private readonly records: ActionRecord[]
  /** For each symbol, its column. */
  private readonly columns: number[]
  /** Header field, contents, and whether the elements are 32 bits wide. */
  private readonly arrays: [number, readonly number[], boolean?][]
  readonly headerSize: number
  private readonly rows: number
  private readonly plane: number
  /** How many states have their mode in the table. */
  private homed = 0

  /** `room` is for the automaton's states. */
  constructor(
    private readonly grammar: Grammar,
    private readonly automaton: Automaton,
    readonly room: number,
  ) {
    const { classes, bounds, boundClasses, contexts, contextOf } = automaton.alphabet
    const withStrays = room + grammar.modes.length * contexts
    const rows = withStrays <= Math.min(MAX_STATES, MAX_CELLS / classes) ? withStrays : room
    this.rows = rows
    this.records = actionRecords(grammar)
    this.columns = []
    for (let symbol = 0, run = 0; symbol < FIRST_CLASS_SYMBOL + 4 * classes; symbol += 4) {
      if (bounds[run + 1] === symbol / 4) run++
      const other = symbol < FIRST_CLASS_SYMBOL ? classes + TAIL_COLUMN : (symbol - FIRST_CLASS_SYMBOL) / 4
      this.columns.push(symbol < TAIL ? boundClasses[run] : other)
    }
    this.arrays = [
      [BOUNDS, bounds, true],
      [ACTIONS, this.records.flatMap(recordWords), true],
      [BOUND_CLASSES, boundClasses],
      [CONTEXTS, this.columns.map((column) => contextOf[column] ?? 0)],
      [STARTS, automaton.starts],
      [RETURNS, grammar.returns],
    ]
    this.plane = rows * (classes + EXTRA_COLUMNS)
    this.headerSize = FIELD_WORDS + this.columns.length
    this.size = this.arrays.reduce((size, [, array]) => size + array.length, this.headerSize + 2 * this.plane + rows)
  }

  write(words: Int32Array, halves: Uint16Array): void {
    const { address, rows, plane, grammar, automaton } = this
    const { classes, contexts, bounds } = automaton.alphabet
    const fused = address + this.headerSize
    const field = (index: number, value: number): void => {
      words[address + index] = value
    }
    let end = fused + 2 * plane
    for (const [index, array, wide] of this.arrays) {
      field(index, 4 * end)
      if (wide) words.set(array, end)
      else halves.set(array, 2 * end)
      end += array.length
    }
    words.set(
      this.columns.map((column) => 4 * (fused + rows * column)),
      address + FIELD_WORDS,
    )
    field(MODES, 4 * end)
    field(FUSED_PLANE, 4 * fused)
    field(EXACT_OFFSET, 4 * plane)
    field(COLUMN_BYTES, 4 * rows)
    field(CLASS_COUNT, classes)
    field(BOUND_COUNT, bounds.length)
    field(CONTEXT_COUNT, contexts)
    field(FIRST_SKIP, firstOfRank(grammar, 1))
    field(FIRST_PLAIN, firstOfRank(grammar, 2))
    field(PLAIN_COUNT, firstOfRank(grammar, 4) - firstOfRank(grammar, 2))
    field(REACH, 4 * grammar.reach)

    words.fill(LOST, fused, fused + plane).fill(UNKNOWN, fused + plane, fused + 2 * plane)
    for (let state = 0, at = fused + (classes + TAIL_COLUMN) * rows; state < rows; state++, at++) {
      words[at] = words[at + plane] = state << STATE_SHIFT
    }
    for (let stray = this.room; stray < rows; stray++) {
      words[end + stray] = (stray - this.room) / contexts
      for (let column = 0; column < classes + TAIL_COLUMN; column++) words[fused + plane + column * rows + stray] = 0
    }
    this.homed = 0
    this.writeModes(words)
    if (automaton.cache) return
    for (let state = 1; state < this.room; state++) {
      for (let column = 0; column <= classes + PAUSE_COLUMN; column++) this.fill(words, state, column)
    }
  }

  /** Writes the mode of each state that is new. */
  writeModes(words: Int32Array): void {
    const { states, homes, alphabet } = this.automaton
    const modes = words[this.address + MODES] / 4
    for (; this.homed < states; this.homed++) words[modes + this.homed] = homes[this.homed] / alphabet.contexts
  }

  /** The column that an address in the fused plane starts. */
  columnAt(address: number): number {
    return (address / 4 - this.address - this.headerSize) / this.rows
  }

  /** Writes a cell of both planes, unless building it has made a state that there is no room for. */
  fill(words: Int32Array, state: number, column: number): void {
    const { automaton } = this
    const { classes } = automaton.alphabet
    const exact = column > classes ? pauseCell(this.grammar, automaton, state) : automaton.cell(state, column)
    const fused = column < classes ? this.fusedCell(state, column, exact) : LOST
    if (automaton.states > this.room) return
    const at = this.address + this.headerSize + column * this.rows + state
    words[at] = fused
    words[at + this.plane] = exact
    const home = automaton.homes[state]
    if (column < classes && automaton.starts[home] === state && this.rows > this.room) {
      const leaves = exact >>> STATE_SHIFT && !(exact & ACTION_MASK) ? exact | ERROR_ACTION : LOST
      words[at - state + this.room + home] = exact ? leaves : this.stray(home, column) << STATE_SHIFT
    }
  }

  /** The stray for the mode of `home` after a character of that class, or 0 if the table has no room for strays. */
  private stray(home: number, column: number): number {
    const { contexts, contextOf } = this.automaton.alphabet
    return this.rows > this.room ? this.room + home - (home % contexts) + contextOf[column] : 0
  }

  private fusedCell(state: number, column: number, exact: number): number {
    if ((exact & ACTION_MASK) >= this.records.length) return LOST
    if (exact >>> STATE_SHIFT) return exact & ~ACTION_MASK
    const { automaton } = this
    const { contexts } = automaton.alphabet
    const record = this.records[exact]
    const home = automaton.homes[state]
    const mode = (home / contexts) | 0
    const nextMode =
      record.push >= 0 ? record.push : record.next >= 0 ? record.next : record.pops ? this.grammar.returns[mode] : mode
    const nextHome = home + (nextMode - mode) * contexts
    const start = automaton.starts[nextHome]
    const restart = automaton.cell(start, column)
    if (restart & ACTION_MASK) return LOST
    const next = restart ? restart >>> STATE_SHIFT : this.stray(nextHome, column)
    const fuses =
      next &&
      exact < FUSED_ACTIONS &&
      record.fuses &&
      !record.peek &&
      record.pops + Number(record.next >= 0) + Number(record.push >= 0) < 2
    return ((next || start) << STATE_SHIFT) | (fuses ? exact : BAIL)
  }
}
