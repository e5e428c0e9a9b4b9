// Places to start a scan from, which outlast edits.
//
// Each piece of the text has a checkpoint: where a stream would stand, had it been given the text up to that piece's
// end. A stream takes only the tokens that this text makes certain, whatever a rule looks ahead at or reads before it
// fails. So no edit after a piece can change its checkpoint. Offsets are kept from the piece's end, so no edit before it
// moves them either.
//
// An edit leaves a hole in place of the checkpoints of the pieces that it changes. Those before the first hole are right.
// Those after one are right if the scan that fills it falls in step: it reaches a checkpoint in the same state, with no
// changed text in or just before the pending token. Holes are filled only when a later place is asked for.

import { Scanner } from '../runtime/scan/scanner.js'
import { type Settings, silent } from '../runtime/scan/settings.js'
import { HISTORY } from '../table/memory.js'
import { isSameState, moved, type ScanState } from '../table/state.js'
import type { Pieces, Replacement } from './pieces.js'
import { replaced, Sums } from './sums.js'
import { View } from './view.js'

export class Checkpoints {
  private states: (ScanState | undefined)[] = [undefined]
  /** 1 for each hole. */
  private readonly holes = new Sums()
  private readonly settings: Settings

  constructor(
    private readonly pieces: Pieces,
    settings: Settings,
  ) {
    this.settings = silent(settings)
    this.holes.replace(0, 0, [1])
  }

  follow({ first, removed, added }: Replacement): void {
    this.states = replaced(this.states, first, removed, new Array<undefined>(added).fill(undefined))
    this.holes.replace(first, removed, new Array<number>(added).fill(1))
  }

  /**
   * A state at or before the start of a piece. It is far before if a token is long, or the scan meets a fault. `start` is
   * the state where the text starts.
   */
  before(index: number, start: ScanState): ScanState {
    let hole = this.holes.passing(0)
    while (hole < index && this.fill(hole, index, start)) hole = this.holes.passing(0)
    return this.stateBefore(Math.min(this.holes.passing(0), index)) ?? start
  }

  private stateBefore(index: number): ScanState | undefined {
    return index ? moved(this.states[index - 1] as ScanState, this.pieces.startOf(index)) : undefined
  }

  private set(index: number, state: ScanState | undefined): void {
    this.states[index] = state
    this.holes.set(index, state ? 0 : 1)
  }

  /** Scans from the first hole until it is in step, or up to the piece `limit`. Returns false at a fault. */
  private fill(hole: number, limit: number, start: ScanState): boolean {
    const view = new View(this.pieces, 0, start.spanStart)
    const scanner = new Scanner(this.settings, view, this.stateBefore(hole) ?? start)
    view.isFinal = false
    let changedTo = 0
    let index = hole
    let isInStep = false
    for (; index < limit; index++) {
      view.length = this.pieces.startOf(index + 1)
      scanner.run(Infinity)
      const state = moved(scanner.state, -view.length)
      const old = this.states[index]
      if (!old) changedTo = view.length
      else isInStep = !scanner.fault && scanner.state.spanStart - HISTORY >= changedTo && isSameState(state, old)
      if (isInStep || scanner.fault) break
      this.set(index, state)
    }
    scanner.close()
    // The next checkpoint followed from one that has been replaced.
    if (!isInStep) this.set(index, undefined)
    return !scanner.fault
  }
}
