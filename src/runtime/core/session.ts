// One scan's claim on the core, and all that a driver can ask of it. Nothing else reads or writes a scan's registers.
//
// The core holds the state of the last scan that used it: registers, memo, mode stack, window and bound table. When
// another scan steps in (a second stream, a hook that lexes) that state moves out to JavaScript, and it moves back on
// the next `enter`. So nothing is copied while a scan runs alone, and nothing needs disposing.

import { ENTRY_BYTES, ENTRY_OUTCOME, KEPT, MARGIN, MEMO_BYTES, MEMOS, STACK, WINDOW } from '../../table/memory.js'
import {
  BEST,
  BEST_END,
  BETWEEN,
  COLUMN,
  DEPTH,
  EAGER,
  END,
  FIRST_ASKED,
  IN_ERROR,
  INPUT_START,
  KEEP_UNMATCHED,
  LINE,
  LOW_WATER,
  MALFORMED_AT,
  MATCH_START,
  MEMO_COUNT,
  MEMO_SURE,
  MEMO_UNTIL,
  MODE,
  MORE_INPUT,
  NEED_CELL,
  NEED_WINDOW,
  OPTIONS,
  PAUSE,
  PEEK_AT,
  PHASE,
  POS,
  PROBE,
  READ_TO,
  REGISTERS_END,
  RETRY,
  SIDE_MEMO,
  SPAN_START,
  STATE,
  STOP,
  TEST_STATE,
  WANTED,
} from '../../table/protocol.js'
import type { Automaton, Grammar } from '../../table/types.js'
import { MAX_INPUT, type Text, wholeCharacters } from '../text/encoding.js'
import type { Anchor } from '../text/source.js'
import { bind, tune } from './arena.js'
import { type Core, getCore } from './core.js'
import { freeOutput } from './output.js'
import { type Frame, type Place, pushed } from './place.js'
import { openWindow } from './window.js'

/** The units before a position that a window takes in, and that a stream must keep. */
export const HISTORY = 2 * MARGIN
/** A window after a jump or an interruption. It grows as the scan goes on, so that reloading costs in proportion. */
const LEAST_WINDOW = 1024

/** The lists of 16-bit numbers in a scan's state: where each is, the register that counts its items, and their size. */
const LISTS = [
  [MEMOS >> 1, MEMO_COUNT, ENTRY_BYTES >> 1],
  [(MEMOS + MEMO_BYTES) >> 1, MEMO_COUNT + SIDE_MEMO, ENTRY_BYTES >> 1],
  [STACK >> 1, DEPTH, 1],
]

let owner: Session | undefined

export class Session {
  private readonly core: Core = getCore()
  /** Whether the text is all there is. */
  final = true
  /** For a reader: the most units that a window may have after the place that is wanted. */
  longest = 0
  private registers?: Int32Array = undefined
  private lists?: Uint16Array[] = undefined
  /** The generation of the lazy automaton that this scan's state numbers belong to. */
  private generation?: object = undefined
  /** The stack when it was last read. It is still right up to LOW_WATER. */
  private frames?: Frame = undefined
  private windowFrom = 0
  private windowTo = 0
  private windowSize = WINDOW

  constructor(
    private readonly grammar: Grammar,
    readonly automaton: Automaton,
    readonly text: Text,
    readonly latin1: boolean,
    /** For a FILTERED scan: for each action, 1 if it is reported. */
    private readonly kept?: Uint8Array,
  ) {}

  /** Starts a scan of text that starts at `start`. `options` are the core's OPTIONS. */
  begin(start: number, mode: number, firstKept: number, options: number): void {
    this.enter()
    this.core.call.begin(start, mode, firstKept, options)
    this.generation = this.automaton.cache?.generation
  }

  get mode(): number {
    return this.core.words[MODE]
  }

  /** Where the pending token starts, with any `more` text or unmatched run. */
  get spanStart(): number {
    return this.core.words[SPAN_START]
  }

  get matchStart(): number {
    return this.core.words[MATCH_START]
  }

  get isInError(): boolean {
    return this.core.words[IN_ERROR] !== 0
  }

  /** Whether the core holds outcomes that a later token could use. */
  get hasMemo(): boolean {
    const { words } = this.core
    return words[MEMO_UNTIL] + words[MEMO_UNTIL + SIDE_MEMO] > 0
  }

  /** The first offset that a pattern can look back at. */
  get inputStart(): number {
    return Math.max(this.core.words[INPUT_START], 0)
  }

  /** No token that the exact loop has decided depends on a character that starts after this offset. */
  get readTo(): number {
    return this.core.words[READ_TO]
  }

  /** The action that won at `matchStart`, when the core has stopped for a hook or a probe. */
  get best(): number {
    return this.core.words[BEST]
  }

  get bestEnd(): number {
    return this.core.words[BEST_END]
  }

  setBest(action: number, end: number): void {
    this.core.words[BEST] = action
    this.core.words[BEST_END] = end
  }

  /** Runs the core until it needs more than a cell of the lazy automaton, and returns its status. */
  run(): number {
    let status = this.core.call.run()
    for (; status === NEED_CELL; status = this.core.call.run()) this.buildCell()
    return status
  }

  /** Matches one entry of the automaton at `matchStart`, into `best` and `bestEnd`. */
  probe(entry: number): void {
    this.core.words[PROBE] = entry + 1
    this.core.words[PHASE] = RETRY
    while (this.run() === NEED_WINDOW) this.nextWindow()
    this.core.words[PROBE] = 0
  }

  /** Where the scan that has no match at `matchStart` dies, and in which state. It may be a side scan's. */
  deadEnd(): { offset: number; state: number } {
    const { words } = this.core
    // What earlier tokens left in the memos would stop the scan short.
    words[MEMO_UNTIL] = words[MEMO_SURE + SIDE_MEMO] = words[MEMO_COUNT + SIDE_MEMO] = 0
    this.probe(this.mode)
    return { offset: this.core.words[POS], state: this.core.words[STATE] / 4 }
  }

  /** Gives up the token at `matchStart`, and reports all that is pending before `end` as unmatched. */
  abandon(end: number): void {
    this.core.words[MATCH_START] = end
    this.core.words[PHASE] = BETWEEN
    this.endError()
  }

  /** Takes the token from `matchStart` to `end`, and returns a status. */
  commit(action: number, end: number): number {
    return this.core.call.commit(action, end)
  }

  /** Reports all that is pending before `matchStart` as unmatched, and returns a status. */
  endError(): number {
    return this.core.call.endError()
  }

  /** An unmatched run that will be dropped need not be held. */
  dropUnwanted(): void {
    const { words } = this.core
    if (words[IN_ERROR] && !(words[OPTIONS] & KEEP_UNMATCHED)) words[SPAN_START] = words[MATCH_START]
  }

  /** The mode stack at `matchStart`. Only the frames that are new since the last call are made. */
  get stack(): Frame | undefined {
    const { words, halves } = this.core
    let { frames } = this
    while (frames && frames.depth > words[LOW_WATER]) frames = frames.below
    for (let at = words[LOW_WATER]; at < words[DEPTH]; at++) frames = pushed(frames, halves[(STACK >> 1) + at])
    words[LOW_WATER] = words[DEPTH]
    this.frames = frames
    return frames
  }

  get place(): Place {
    const { spanStart, matchStart, isInError, mode, stack } = this
    return { spanStart, matchStart, isInError, mode, stack }
  }

  /**
   * Goes on from a place. The scan stops between tokens, at or after `stop`. A reader that keeps the stack itself can tell the core
   * of only its top `depth` modes, and must then not read `stack`.
   */
  seek({ spanStart, matchStart, isInError, mode, stack }: Place, stop = 2 ** 31 - 1, depth = Infinity): void {
    const { words, halves } = this.core
    words[LOW_WATER] = words[DEPTH] = Math.min(stack?.depth ?? 0, depth)
    for (let at = words[DEPTH], frame = stack; at && frame; frame = frame.below)
      halves[(STACK >> 1) + --at] = frame.mode
    this.frames = stack
    words[MODE] = mode
    words[FIRST_ASKED] = words[SPAN_START] = spanStart
    words[MATCH_START] = matchStart
    words[PEEK_AT] = -1
    words[STOP] = stop
    words[PHASE] = BETWEEN
    words[IN_ERROR] = Number(isInError)
  }

  /** The first `count` units of the text are gone. */
  shift(count: number): void {
    const { words } = this.core
    for (let register = POS; register <= INPUT_START; register++)
      words[register] = Math.max(words[register] - count, -1)
  }

  /** Moves an anchor on to `offset`, counting lines in the core. */
  measure(anchor: Anchor, offset: number): Anchor {
    const { call, words } = this.core
    let { line, col } = anchor
    for (let from = anchor.offset; from < offset; ) {
      // The window must hold the unit after the range, and may lose three at its end.
      const to = Math.min(offset, from + WINDOW - HISTORY - 8)
      if (to < offset || !call.measure(from, to)) {
        this.dropWindow()
        this.loadWindow(from, to + 8)
        call.measure(from, to)
      }
      line += words[LINE]
      col = words[COLUMN] + (words[LINE] ? 1 : col)
      from = to
    }
    return { offset, line, col }
  }

  /** Whether the open window vouches for a range of UTF-8, less a character that is cut at its end. */
  isWellFormed(from: number, to: number): boolean {
    const { windowFrom } = this
    return from >= windowFrom && to <= this.windowTo && this.core.words[MALFORMED_AT] < from - windowFrom
  }

  /** Gives the core to this scan. Must follow anything that may have run a user's code. */
  enter(): void {
    freeOutput()
    if (owner === this) return
    owner?.moveOut()
    owner = this
    const { core, registers, lists } = this
    core.call.closeWindow()
    if (this.kept) core.bytes.set(this.kept, KEPT)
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
    this.lists = LISTS.map(([address, count, size]) => halves.slice(address, address + size * words[count]))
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
    for (const register of [STATE, TEST_STATE]) words[register] = 4 * cache.adopt(generation, words[register] / 4)
    LISTS.slice(0, 2).forEach(([address, count, size], memo) => {
      for (let at = address; at < address + size * words[count]; at += size) {
        halves[at] = cache.adopt(generation, halves[at])
        // The outcome of a side scan is a state too.
        const outcome = at + (ENTRY_OUTCOME >> 1)
        if (memo === SIDE_MEMO) halves[outcome] = cache.adopt(generation, halves[outcome])
      }
    })
    this.generation = cache.generation
  }

  /** Has the lazy automaton build the cell that the core wants. */
  private buildCell(): void {
    const { core, grammar, automaton } = this
    const column = bind(core, grammar, automaton).columnAt(core.words[WANTED])
    automaton.cache?.clearIfFull()
    this.renumber()
    bind(core, grammar, automaton).fill(core.words, core.words[STATE] / 4, column)
    bind(core, grammar, automaton)
  }

  /** The text has changed. */
  dropWindow(): void {
    this.core.call.closeWindow()
    this.windowFrom = 0
    this.windowTo = this.text.length
    this.windowSize = WINDOW
  }

  /** Opens the window that the core has asked for. */
  nextWindow(): void {
    const position = this.core.words[WANTED]
    const { longest, core } = this
    // A scan that is often dropped after a few tokens starts with small windows.
    this.loadWindow(position, longest ? position + Math.min(3 * position + LEAST_WINDOW, longest) : MAX_INPUT)
    tune(core, this.grammar, this.automaton, this.windowTo - position, (core.words[OPTIONS] & EAGER) > 0)
  }

  /** Opens a window on `position`, which ends by `limit`. */
  private loadWindow(position: number, limit: number): void {
    const { core, text, latin1 } = this
    const goesOn = !this.windowTo || (position >= this.windowFrom && position <= this.windowTo)
    this.windowSize = goesOn ? Math.min(4 * this.windowSize, WINDOW) : LEAST_WINDOW
    const from = Math.max(0, position - HISTORY)
    const to = Math.min(from + this.windowSize, text.length, limit)
    const edge = to < text.length ? MORE_INPUT : this.final ? END : PAUSE
    const units = edge === END ? text.read(from, to) : wholeCharacters(text.read(from, to), latin1)
    this.windowFrom = from
    this.windowTo = to
    openWindow(core, units, latin1, from, edge)
  }
}
