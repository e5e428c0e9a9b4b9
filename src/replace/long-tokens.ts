// Keeps a token that is only copied from piling up, such as a gigabyte of /[^<]+/.
//
// Say that the scan is in one state of the DFA at two of its pauses inside a match, and is later sure to match past the second.
// The text between the two then has no effect on where the token ends, or on its type. If no type that the state can lead to
// is replaced, that text is written out, and the token is scanned again without it.

import type { FileBacklog } from '../file/backlog.js'
import { walkOf } from '../runtime/scan/insight.js'
import type { Scanner } from '../runtime/scan/scanner.js'
import { ACTION_MASK, FIRST_RULE_ACTION, STATE_SHIFT, TEST_ACTION } from '../table/layout.js'
import { HISTORY } from '../table/memory.js'
import { pauseCell } from '../table/pause.js'
import { moved } from '../table/state.js'
import type { Automaton } from '../table/types.js'
import type { Rewriter } from './rewriter.js'

/** The least text that is worth a second scan of what is left. */
const LEAST_CUT = 1 << 20
/** The most states that are explored. */
const MOST_STATES = 256

export class LongTokens {
  /** What the states in `firsts` belong to: a token's start, and a numbering of states. */
  private matchStart = -1
  private numbering?: object = undefined
  /** By state, the offset of the first pause in it, or Infinity if its token may be replaced. */
  private readonly firsts = new Map<number, number>()
  /** Text that leads from a state back to it. */
  private loop?: { readonly state: number; readonly from: number; readonly to: number } = undefined

  constructor(
    private readonly scanner: Scanner,
    private readonly backlog: FileBacklog,
    private readonly rewriter: Rewriter,
  ) {}

  /** Must come at each pause. */
  shorten(): void {
    const { scanner, backlog, firsts } = this
    const { state: lexical, session, settings } = scanner
    if (backlog.base + backlog.length - lexical.spanStart <= HISTORY || lexical.spanStart < lexical.matchStart) return
    const walk = session && walkOf(session)
    if (!walk) return
    const { automaton } = session
    const numbering = automaton.cache?.generation ?? automaton
    if (lexical.matchStart !== this.matchStart || numbering !== this.numbering) {
      firsts.clear()
      this.loop = undefined
    }
    this.matchStart = lexical.matchStart
    this.numbering = numbering
    const offset = backlog.base + walk.offset
    const { loop } = this
    if (
      loop &&
      offset - loop.to > HISTORY &&
      pauseCell(settings.program.grammar, automaton, walk.state) & ACTION_MASK
    ) {
      this.rewriter.copyTo(loop.to)
      backlog.remove(loop.from - backlog.base, loop.to - backlog.base)
      scanner.close()
      scanner.seek(moved(lexical, loop.to - loop.from), Infinity)
      this.matchStart = scanner.state.matchStart
      this.loop = undefined
      firsts.clear()
      firsts.set(loop.state, loop.to)
      return
    }
    const from = firsts.get(walk.state)
    if (from === undefined) firsts.set(walk.state, this.isCopied(automaton, walk.state) ? offset : Infinity)
    else if (offset - from >= Math.min(LEAST_CUT, settings.maxPending / 4))
      this.loop ??= { state: walk.state, from, to: offset }
  }

  /** Whether every token that a state can lead to is a plain one that is not replaced. */
  private isCopied(automaton: Automaton, state: number): boolean {
    const { program, kept } = this.scanner.settings
    const reached = new Set([state])
    for (const from of reached) {
      for (let column = 0; from && column <= automaton.alphabet.classes; column++) {
        const cell = automaton.cell(from, column)
        const id = cell & ACTION_MASK
        if (id && (id < FIRST_RULE_ACTION || id >= TEST_ACTION)) return false
        const { more, peek, until, extend } = program.grammar.actions[id]
        if (id && (kept?.[id] || more || peek || until || extend)) return false
        if (reached.add(cell >>> STATE_SHIFT).size > MOST_STATES) return false
      }
    }
    return true
  }
}
