// Token boundaries that scans have passed since the last edit.
//
// Checkpoints are far apart where tokens depend on text far ahead, and there are none if the spec can read anything. A scan
// that has a long way to go leaves these behind it, so that only the first after an edit is long.

import type { Place } from '../runtime/core/place.js'
import { lastAtMost } from '../runtime/text/search.js'

export class Waypoints {
  /** In order. */
  private readonly offsets: number[] = []
  private readonly places: Place[] = []

  add(place: Place): void {
    const index = this.lastAt(place.spanStart) + 1
    this.offsets.splice(index, 0, place.spanStart)
    this.places.splice(index, 0, place)
  }

  /** The last waypoint at or before an offset, if it is later than `known`. */
  before(offset: number, known: Place): Place {
    const index = this.lastAt(offset)
    return index >= 0 && this.offsets[index] > known.spanStart ? this.places[index] : known
  }

  private lastAt(offset: number): number {
    return this.offsets[0] <= offset ? lastAtMost(this.offsets, offset) : -1
  }
}
