// Token boundaries that scans have passed since the last edit.
//
// Checkpoints are far apart where tokens depend on text far ahead, and there are none if the spec can read anything. A scan
// that has a long way to go leaves these behind it, so that only the first after an edit is long.

import { countWhere } from '../runtime/text/search.js'
import type { ScanState } from '../table/state.js'

export class Waypoints {
  /** In order. */
  private readonly states: ScanState[] = []

  add(state: ScanState): void {
    this.states.splice(this.countUpTo(state.spanStart), 0, state)
  }

  /** The last waypoint at or before an offset, if it is later than `known`. */
  before(offset: number, known: ScanState): ScanState {
    const last = this.states[this.countUpTo(offset) - 1]
    return last?.spanStart > known.spanStart ? last : known
  }

  private countUpTo(offset: number): number {
    return countWhere(this.states.length, (index) => this.states[index].spanStart <= offset)
  }
}
