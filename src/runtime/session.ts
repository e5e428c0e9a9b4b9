// One scan's claim on the core.
//
// The core holds the state of the last scan that used it: registers, memo, mode stack, window and bound table. When
// another scan steps in (a second stream, a hook that lexes) that state moves out to JavaScript, and it moves back on
// the next `enter`. So nothing is copied while a scan runs alone, and nothing needs disposing.

import {
  DEPTH,
  END,
  LATIN1,
  MARGIN,
  MEMO_COUNT,
  MEMO_LEVELS,
  MEMO_STATES,
  MORE_INPUT,
  PAUSE,
  POS,
  RAW,
  REGISTERS_END,
  STACK,
  STATE,
  UTF8,
  WANTED,
  WINDOW,
} from '../table/protocol.js'
import type { Automaton, Grammar } from '../table/types.js'
import { bind } from './arena.js'
import { type Core, getCore } from './core.js'
import { type Text, wholeCharacters } from './encoding.js'
import { openText } from './platform.js'

/** The units before a position that a window takes in, and that a stream must keep. */
export const HISTORY = 2 * MARGIN
/** A window after a jump or an interruption. It grows as the scan goes on, so that reloading costs in proportion. */
const LEAST_WINDOW = 1024

/** The lists of 16-bit numbers in a scan's state: where each is, and the register with its length. */
const LISTS = [
  [MEMO_STATES >> 1, MEMO_COUNT],
  [MEMO_LEVELS >> 1, MEMO_COUNT],
  [STACK >> 1, DEPTH],
]

let owner: Session | undefined

export class Session {
  protected readonly core: Core = getCore()
  /** Whether the text is all there is. */
  final = true
  private registers?: Int32Array = undefined
  private lists?: Uint16Array[] = undefined
  /** The generation of the lazy automaton that this scan's state numbers belong to. */
  protected generation?: object = undefined
  private windowFrom = 0
  private windowTo = 0
  private windowSize = WINDOW

  constructor(
    protected readonly grammar: Grammar,
    protected readonly automaton: Automaton,
    readonly text: Text,
    protected readonly latin1: boolean,
  ) {
    this.generation = automaton.cache?.generation
  }

  /** Gives the core to this scan. Must follow anything that may have run a user's code. */
  protected enter(): void {
    if (owner === this) return
    owner?.moveOut()
    owner = this
    const { core, registers, lists } = this
    core.call.closeWindow()
    if (registers && lists) {
      core.words.set(registers, POS)
      for (const [index, [address]] of LISTS.entries()) core.halves.set(lists[index], address)
      this.renumber()
    }
    bind(core, this.grammar, this.automaton)
  }

  private moveOut(): void {
    const { words, halves } = this.core
    this.registers = words.slice(POS, REGISTERS_END)
    this.lists = LISTS.map(([address, count]) => halves.slice(address, address + words[count]))
    this.windowSize = LEAST_WINDOW / 4
  }

  /** Ends the scan: its state need not be saved. */
  leave(): void {
    if (owner === this) owner = undefined
  }

  /** Gives the DFA states that the scan holds their numbers in the lazy automaton's present generation. */
  private renumber(): void {
    const { generation } = this
    const { cache } = this.automaton
    if (!cache || !generation || generation === cache.generation) return
    const { words, halves } = this.core
    words[STATE] = 4 * cache.adopt(generation, words[STATE] / 4)
    for (let at = MEMO_STATES >> 1, left = words[MEMO_COUNT]; left; left--, at++)
      halves[at] = cache.adopt(generation, halves[at])
    this.generation = cache.generation
  }

  /** Has the lazy automaton build the cell that the core wants. */
  protected buildCell(): void {
    const { core, grammar, automaton } = this
    const column = bind(core, grammar, automaton).columnAt(core.words[WANTED])
    automaton.cache?.clearIfFull()
    this.renumber()
    bind(core, grammar, automaton).fill(core.words, core.words[STATE] / 4, column)
    bind(core, grammar, automaton)
  }

  /** The text has changed. */
  protected dropWindow(): void {
    this.core.call.closeWindow()
    this.windowFrom = 0
    this.windowTo = this.text.length
    this.windowSize = WINDOW
  }

  /** Opens a window on `position`, which ends by `limit`. */
  protected loadWindow(position: number, limit: number): void {
    const { core, text, latin1 } = this
    const goesOn = !this.windowTo || (position >= this.windowFrom && position <= this.windowTo)
    this.windowSize = goesOn ? Math.min(4 * this.windowSize, WINDOW) : LEAST_WINDOW
    const from = Math.max(0, position - HISTORY)
    const to = Math.min(from + this.windowSize, text.length, limit)
    const edge = to < text.length ? MORE_INPUT : this.final ? END : PAUSE
    const units = edge === END ? text.read(from, to) : wholeCharacters(text.read(from, to), latin1)
    this.windowFrom = from
    this.windowTo = to
    if (typeof units === 'string') openText(core, units, from, edge)
    else {
      core.bytes.set(units, RAW)
      core.call.openWindow(from, units.length, latin1 ? LATIN1 : UTF8, edge)
    }
  }
}
