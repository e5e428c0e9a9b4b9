// Writes an automaton into the core's memory, in the layout that layout.ts draws, fusing it on the way.
//
// A table starts empty. The core asks for each cell that it meets, and a dense automaton's other cells are written a few
// rows at a time, as are its pairs. So a short job pays for what it uses, and no scan pauses for long.

import { behindWords } from './behind.js'
import { Callers, placesOf } from './callers.js'
import { Fuser } from './fuse.js'
import {
  ACTION_MASK,
  ACTIONS,
  BEHIND_TABLE,
  BOUND_COUNT,
  BOUND_SYMBOLS,
  BOUNDS,
  CLASS_COUNT,
  COLUMN_BYTES,
  COMPOUNDS,
  CONTEXT_COUNT,
  CONTEXTS,
  DROP,
  EOF_COLUMN,
  EXACT_OFFSET,
  EXTRA_COLUMNS,
  FIELD_WORDS,
  FIRST_CLASS_SYMBOL,
  FIRST_OPEN,
  FIRST_SKIP,
  FIRST_STRAY,
  FUSED_PLANE,
  HAS_DROPS,
  HAS_PEEKS,
  HAS_WIDE,
  MAX_CELLS,
  MAX_STATES,
  MODES,
  PAIR_COLUMNS,
  PAIR_ROW_BYTES,
  PAIRS,
  PAUSE_COLUMN,
  POP_LOG,
  REACH,
  SAMPLE_BYTES,
  STARTS,
  STATE_SHIFT,
  STAYS,
  STAYS_FOUND,
  STAYS_WORDS,
  TAIL_COLUMN,
  TAIL_UNIT,
  TRIE,
  TROUBLES,
  UNIFORM,
  UNKNOWN,
  WANTED_SAMPLES,
  WIDE,
  WRONG_POPS,
} from './layout.js'
import { MOST_OPEN, OpenFuser } from './open.js'
import { pairRowWords, writePairs } from './pairs.js'
import { pauseCell } from './pause.js'
import { recordWords } from './records.js'
import { type Automaton, firstOfRank, type Grammar } from './types.js'

const POP_SAMPLES = 96
const COMPOUND_WORDS = 8
/** A cell of an open state takes as long to make as this many others. */
const OPEN_COST = 8
/** As many as PAIR_ROW can reach. */
const MOST_PAIR_CELLS = 4 << 20

export class ResidentTable {
  /** In words. */
  address = 0
  size: number
  readonly headerSize: number
  /** In words, or 0 until they are begun. */
  pairsAt = 0
  #isSampling = false
  readonly #fuser: Fuser
  /** For each symbol, its column. */
  readonly #columns: number[] = []
  /** The classes that have non-ASCII characters, and the badges of long lookbehinds. */
  readonly #others: number[]
  /** Header field, and either 32-bit or 16-bit contents, or a size in words. */
  readonly #arrays: [number, number | ArrayLike<number>, boolean?][]
  readonly #rows: number
  readonly #plane: number
  /** The first state with no mode in the table, the same after `room`, and the first compound with no record. */
  #homed = 0
  #opened = 0
  #recorded = 0
  /** The first row that may lack cells, and the first that lacks pairs. */
  #filled = 1
  #paired = 0

  /** `room` is for the automaton's states. Open states are made on the way to the `troubled` ones. */
  constructor(
    private readonly grammar: Grammar,
    private readonly automaton: Automaton,
    readonly room: number,
    readonly troubled = new Set<number>(),
    readonly callers = new Callers(),
  ) {
    const { classes, bounds, boundClasses, contexts, contextOf, behind } = automaton.alphabet
    const fits = (rows: number): boolean => rows <= Math.min(MAX_STATES, MAX_CELLS / classes)
    const withStrays = room + grammar.modes.length * contexts
    const firstOpen = fits(withStrays) ? withStrays : room
    const isOpen = troubled.size > 0 && fits(firstOpen + MOST_OPEN)
    this.#rows = isOpen ? firstOpen + MOST_OPEN : firstOpen
    this.#fuser = isOpen
      ? new OpenFuser(grammar, automaton, room, firstOpen, callers, troubled)
      : new Fuser(grammar, automaton, room, firstOpen, callers)

    const columns = this.#columns
    const symbols = new Map<number, number>()
    for (let symbol = 0, run = 0; symbol <= WIDE; symbol++) {
      if (bounds[run + 1] === symbol) run++
      columns.push(symbol < 0x80 ? boundClasses[run] : classes + TAIL_COLUMN)
    }
    const badges = behind?.map((cell) => cell & ACTION_MASK).filter(Boolean) ?? []
    this.#others = [...new Set([...boundClasses.filter((_, run) => !(bounds[run + 1] <= 0x80)), ...badges])]
    columns.fill(this.#others[0], FIRST_CLASS_SYMBOL, TAIL_UNIT)
    // A walk that takes WIDE for a symbol is lost.
    columns[WIDE] = classes + EOF_COLUMN
    this.#others.forEach((column, index) => {
      const symbol = FIRST_CLASS_SYMBOL + index < TAIL_UNIT ? FIRST_CLASS_SYMBOL + index : columns.length
      columns[symbol] = column
      symbols.set(column, symbol)
    })
    const pairColumns = columns.map((column) => 4 * Math.min(column, classes))
    this.#arrays = [
      [BOUNDS, bounds, true],
      [ACTIONS, this.#fuser.records.flatMap(recordWords), true],
      [BOUND_SYMBOLS, boundClasses.map((column) => symbols.get(column) ?? 0)],
      [CONTEXTS, columns.map((column) => contextOf[column] ?? 0)],
      [STARTS, automaton.starts],
      [PAIR_COLUMNS, [...pairColumns.slice(0, WIDE + 1).map((offset) => offset * (classes + 1)), ...pairColumns]],
      [BEHIND_TABLE, behind ? behindWords(behind, classes + 1, columns) : 0, true],
      [TRIE, grammar.words?.trie ?? 0, true],
      [MODES, this.#rows],
      [STAYS, STAYS_WORDS * this.#rows],
      [TROUBLES, room],
      [POP_LOG, (SAMPLE_BYTES / 4) * (1 + POP_SAMPLES)],
      [COMPOUNDS, COMPOUND_WORDS * this.#fuser.mostCompounds],
    ]
    this.#plane = this.#rows * (classes + EXTRA_COLUMNS)
    this.headerSize = FIELD_WORDS + columns.length
    this.size = this.#arrays.reduce((size, [, array]) => size + lengthOf(array), this.headerSize + 2 * this.#plane)
  }

  write(words: Int32Array, halves: Uint16Array): void {
    const { address, grammar, automaton } = this
    const rows = this.#rows
    const plane = this.#plane
    const fuser = this.#fuser
    const { classes, contexts, bounds } = automaton.alphabet
    const fused = address + this.headerSize
    const field = (index: number, value: number | boolean): void => {
      words[address + index] = Number(value)
    }
    let end = fused + 2 * plane
    for (const [index, array, wide] of this.#arrays) {
      field(index, 4 * end)
      if (typeof array === 'number') words.fill(0, end, end + array)
      else (wide ? words : halves).set(array, wide ? end : 2 * end)
      end += lengthOf(array)
    }
    words[address + COMPOUNDS] -= 4 * COMPOUND_WORDS * (fuser.drop + 1)
    words.set(
      this.#columns.map((column) => 4 * (fused + rows * column)),
      address + FIELD_WORDS,
    )
    field(FUSED_PLANE, 4 * fused)
    field(EXACT_OFFSET, 4 * plane)
    field(COLUMN_BYTES, 4 * rows)
    field(CLASS_COUNT, classes)
    field(BOUND_COUNT, bounds.length)
    field(CONTEXT_COUNT, contexts)
    field(FIRST_SKIP, firstOfRank(grammar, 1))
    field(DROP, fuser.drop)
    field(HAS_PEEKS, fuser.hasPeeks)
    field(REACH, 4 * grammar.reach)
    field(FIRST_STRAY, 4 * fuser.firstStray)
    field(FIRST_OPEN, 4 * fuser.firstOpen)
    field(UNIFORM, this.#others.length === 1 && !grammar.words)
    if (!grammar.words) field(TRIE, 0)
    field(HAS_WIDE, this.#columns.length > WIDE + 1)
    field(HAS_DROPS, rows > fuser.firstOpen || grammar.actions.some(({ more }) => more))
    field(PAIRS, 0)
    if (!automaton.alphabet.behind) field(BEHIND_TABLE, 0)

    words.fill(fuser.lost, fused, fused + plane).fill(UNKNOWN, fused + plane, fused + 2 * plane)
    for (let state = 0, at = fused + (classes + TAIL_COLUMN) * rows; state < rows; state++, at++) {
      words[at] = words[at + plane] = state << STATE_SHIFT
    }
    fuser.forgetStates()
    this.#homed = this.#recorded = 0
    this.#opened = this.room
    this.update(words, halves)
  }

  /** Writes about `cells` more cells of a dense automaton. Returns whether the table was whole already. */
  fillRows(words: Int32Array, halves: Uint16Array, cells: number): boolean {
    const { room } = this
    const fuser = this.#fuser
    const { classes } = this.automaton.alphabet
    if (this.#filled === fuser.rows) return true
    for (let left = cells; left > 0 && this.#filled < fuser.rows; this.#filled++) {
      const state = this.#filled
      if (state < room) for (let column = 0; column <= classes + PAUSE_COLUMN; column++) this.fill(words, state, column)
      else
        for (let column = 0; column < classes; column++) this.#putFused(words, state, column, fuser.cell(state, column))
      left -= classes * (state < fuser.firstOpen ? 1 : OPEN_COST)
    }
    this.update(words, halves)
    return false
  }

  /** Writes the modes of new states, and the records of new compounds. */
  update(words: Int32Array, halves: Uint16Array): void {
    const { address, automaton, room } = this
    const fuser = this.#fuser
    const modes = words[address + MODES] >> 2
    for (; this.#homed < Math.min(automaton.states, room); this.#homed++)
      words[modes + this.#homed] = fuser.modeOf(this.#homed)
    for (; this.#opened < fuser.rows; this.#opened++) words[modes + this.#opened] = fuser.modeOf(this.#opened)
    for (; this.#recorded < fuser.compounds.length; this.#recorded++) {
      const id = fuser.drop + 1 + this.#recorded
      halves.set(fuser.compounds[this.#recorded], words[address + COMPOUNDS] / 2 + 2 * COMPOUND_WORDS * id)
    }
  }

  /** The column that an address in the fused plane starts. */
  columnAt(address: number): number {
    return (address / 4 - this.address - this.headerSize) / this.#rows
  }

  /** Writes a cell of both planes, unless building it has made a state that there is no room for. */
  fill(words: Int32Array, state: number, column: number): void {
    const { automaton } = this
    const fuser = this.#fuser
    const { classes } = automaton.alphabet
    const exact = column > classes ? pauseCell(this.grammar, automaton, state) : automaton.cell(state, column)
    const fused = column < classes ? fuser.cell(state, column) : fuser.lost
    if (automaton.states > this.room) return
    words[this.#putFused(words, state, column, fused) + this.#plane] = exact
    const home = automaton.homes[state]
    const stray = this.room + home
    if (column < classes && automaton.starts[home] === state && stray < fuser.firstOpen)
      this.#putFused(words, stray, column, fuser.cell(stray, column))
  }

  /** Returns the cell's address. */
  #putFused(words: Int32Array, state: number, column: number, cell: number): number {
    const at = this.address + this.headerSize + column * this.#rows + state
    words[at] = cell
    words[(words[this.address + STAYS] + STAYS_FOUND) / 4 + STAYS_WORDS * state] = 0
    return at
  }

  /** Learns from the pops that the core has logged, if it was asked to. With `wantsMore` it is asked again. */
  samplePops(words: Int32Array, halves: Uint16Array, wantsMore: boolean): void {
    const log = words[this.address + POP_LOG] >> 2
    for (let index = words[log + WANTED_SAMPLES / 4] + 1; this.#isSampling && index <= POP_SAMPLES; index++) {
      const [symbol, state, guess, caller] = halves.subarray(2 * log + (SAMPLE_BYTES / 2) * index)
      this.callers.add(placesOf(this.#fuser.modeOf(state), state, this.#columns[symbol]), guess, caller)
    }
    this.#isSampling = wantsMore
    words[log + WRONG_POPS / 4] = 0
    words[log + WANTED_SAMPLES / 4] = wantsMore ? POP_SAMPLES : 0
  }

  /** The cells that its pairs would have, or Infinity if it cannot have any. */
  get pairCells(): number {
    const { automaton } = this
    const fuser = this.#fuser
    const width = automaton.alphabet.classes + 1
    const cells = fuser.rows * pairRowWords(width)
    const fits = width < 128 && this.#columns.length === WIDE + 1 && fuser.drop + fuser.compounds.length <= 0xff
    return fits && cells <= MOST_PAIR_CELLS && !automaton.cache ? cells : Infinity
  }

  /** Writes about `cells` more of its pairs, at `pairsAt`. Returns true as it writes the last. */
  addPairs(words: Int32Array, cells: number): boolean {
    const { address } = this
    const rows = this.#rows
    const fuser = this.#fuser
    const paired = this.#paired
    const { classes } = this.automaton.alphabet
    if (paired === fuser.rows) return false
    const stride = pairRowWords(classes + 1)
    const columns = Array.from(
      { length: classes + 1 },
      (_, column) => address + this.headerSize + rows * (column < classes ? column : classes + TAIL_COLUMN),
    )
    this.#paired = Math.min(paired + Math.ceil(cells / stride), fuser.rows)
    for (let state = paired; state < this.#paired; state++)
      writePairs(words, this.pairsAt + stride * state, columns, state)
    if (this.#paired < fuser.rows) return false
    words[address + PAIRS] = 4 * this.pairsAt
    words[address + PAIR_ROW_BYTES] = 4 * stride
    return true
  }
}

function lengthOf(array: number | ArrayLike<number>): number {
  return typeof array === 'number' ? array : array.length
}
