// One scan's turn on the core: its registers, its output and its window. Nothing else reads or writes them.
//
// The core holds what the last scan left there. When another steps in (a second stream, a hook that lexes), the first is
// told to take its output away, and a snapshot keeps the rest until its next `enter`. So nothing is copied while a scan
// runs alone, and nothing needs disposing.

import { KEPT, STACK, WINDOW } from '../../table/memory.js'
import {
  BEST,
  BEST_END,
  BETWEEN,
  DEPTH,
  EAGER,
  FIRST_ASKED,
  IN_ERROR,
  INPUT_START,
  KEEP_UNMATCHED,
  LOW_WATER,
  MATCH_START,
  MEMO_COUNT,
  MEMO_SURE,
  MEMO_UNTIL,
  MODE,
  NEED_CELL,
  NEED_WINDOW,
  OPTIONS,
  PEEK_AT,
  PHASE,
  POS,
  PROBE,
  READ_TO,
  RETRY,
  SCALAR_ONLY,
  SIDE_MEMO,
  SPAN_START,
  STATE,
  STOP,
  THROW_UNMATCHED,
  TOKEN_COUNT,
  WANTED,
} from '../../table/protocol.js'
import { type Frame, pushed, type ScanState } from '../../table/state.js'
import type { Automaton, Grammar } from '../../table/types.js'
import type { Text } from '../text/source.js'
import { type Core, getCore } from './core.js'
import { extras } from './extras.js'
import { type Output, outputOf } from './output.js'
import { restoreSnapshot, type Snapshot, takeSnapshot } from './snapshot.js'
import { bind } from './tables.js'
import { tune } from './tuning.js'
import { Window } from './window.js'

const NO_STOP = 2 ** 31 - 1

let owner: Session | undefined

/** Takes the core from the scan that has it. Must come before anything else places a table or grows the memory. */
export function vacate(): void {
  owner?.moveOut()
  owner = undefined
}

export function isOwner(session: Session): boolean {
  return owner === session
}

export class Session {
  protected readonly core: Core = getCore()
  readonly window: Window
  #snapshot?: Snapshot
  /** The stack when it was last read. It is still right up to LOW_WATER. */
  #frames?: Frame

  /** `scan` is told when the output must go. For a FILTERED scan, `kept` has 1 for each action that is reported. */
  constructor(
    private readonly scan: { saveOutput(): void },
    readonly grammar: Grammar,
    public automaton: Automaton,
    readonly text: Text,
    private readonly kept: Uint8Array | undefined,
  ) {
    this.window = new Window(this.core, text)
  }

  /** Starts at the text's beginning. `options` are the core's OPTIONS. */
  begin(mode: number, firstKept: number, options: number): void {
    this.enter()
    this.core.call.begin(this.text.begin, mode, firstKept, options)
  }

  /** Gives the core to this scan. Must follow anything that may have run a user's code. */
  enter(): void {
    if (owner === this) return
    vacate()
    owner = this
    const { core } = this
    const snapshot = this.#snapshot
    core.call.closeWindow()
    if (this.kept) core.bytes.set(this.kept, KEPT)
    if (snapshot) {
      restoreSnapshot(core, snapshot)
      this.restored()
    }
    bind(core, this.grammar, this.automaton)
  }

  /** The registers are back in the core, and no table is bound yet. */
  protected restored(): void {}

  moveOut(): void {
    this.scan.saveOutput()
    this.#snapshot = takeSnapshot(this.core)
  }

  /** Gives the core up, with all that this scan has there. */
  leave(): void {
    this.#snapshot = undefined
    if (owner !== this) return
    this.clearOutput()
    owner = undefined
  }

  get output(): Output {
    return outputOf(this.core)
  }

  /** The tokens in the output. */
  get count(): number {
    return owner === this ? this.core.words[TOKEN_COUNT] : 0
  }

  clearOutput(): void {
    if (owner === this) this.core.words[TOKEN_COUNT] = 0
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

  /** Runs the core until it needs more than a cell of its table, and returns its status. */
  run(): number {
    for (;;) {
      const status = this.runCore()
      if (status === NEED_CELL)
        this.writeCell(bind(this.core, this.grammar, this.automaton).table.columnAt(this.wanted))
      else if (status !== NEED_WINDOW || !extras.sifter?.openPiece(this.core, this.window, this.wanted)) return status
    }
  }

  protected runCore(): number {
    return this.core.call.run()
  }

  /** Matches one entry of the automaton at `matchStart`, into `best` and `bestEnd`. */
  probe(entry: number): void {
    this.core.words[PROBE] = entry + 1
    this.core.words[PHASE] = RETRY
    while (this.run() === NEED_WINDOW) this.nextWindow(WINDOW)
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

  /** `base` is the offset of the text. Only the frames that are new since the last call are made. */
  state(base: number): ScanState {
    const { words, halves } = this.core
    let stack = this.#frames
    while (stack && stack.depth > words[LOW_WATER]) stack = stack.below
    for (let at = words[LOW_WATER]; at < words[DEPTH]; at++) stack = pushed(stack, halves[(STACK >> 1) + at])
    words[LOW_WATER] = words[DEPTH]
    this.#frames = stack
    const { spanStart, matchStart, isInError, mode } = this
    return { spanStart: base + spanStart, matchStart: base + matchStart, isInError, mode, stack }
  }

  /** Goes on from a state. If the core is told only the top `depth` modes of the stack, `state` must not be called. */
  seek({ spanStart, matchStart, isInError, mode, stack }: ScanState, base: number, depth = Infinity): void {
    const { words, halves } = this.core
    words[LOW_WATER] = words[DEPTH] = Math.min(stack?.depth ?? 0, depth)
    for (let at = words[DEPTH], frame = stack; at && frame; frame = frame.below)
      halves[(STACK >> 1) + --at] = frame.mode
    this.#frames = stack
    words[MODE] = mode
    words[SPAN_START] = spanStart - base
    words[MATCH_START] = matchStart - base
    words[PEEK_AT] = -1
    words[PHASE] = BETWEEN
    words[IN_ERROR] = Number(isInError)
  }

  /** No token will start at or after `stop`. With `givesUp`, none but the next will end after it either. */
  stopAt(stop: number, givesUp: boolean): void {
    const { words } = this.core
    words[STOP] = Math.min(Math.max(stop, 0), NO_STOP)
    words[FIRST_ASKED] = givesUp ? words[SPAN_START] : words[STOP] - 1
  }

  /** The text has changed, and its first `count` units are gone. */
  shift(count: number): void {
    const { words } = this.core
    for (let register = POS; count && register <= INPUT_START; register++)
      words[register] = Math.max(words[register] - count, -1)
    this.window.drop()
  }

  /** The offset at which the core wants a window. */
  get wanted(): number {
    return this.core.words[WANTED]
  }

  /** Opens that window, with at most `most` units after that offset. Returns how many. */
  nextWindow(most: number): number {
    const { core } = this
    const isSearch = !(core.words[OPTIONS] & (THROW_UNMATCHED | SCALAR_ONLY))
    const units = this.window.open(this.wanted, most, isSearch ? this : undefined)
    tune(core, this.grammar, this.automaton, units, (core.words[OPTIONS] & EAGER) > 0)
    return units
  }

  /** Writes the cell that the core wants. */
  protected writeCell(column: number): void {
    const { core } = this
    const { table } = bind(core, this.grammar, this.automaton)
    table.fill(core.words, core.words[STATE] / 4, column)
    table.update(core.words, core.halves)
  }
}
