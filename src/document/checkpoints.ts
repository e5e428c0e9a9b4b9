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

import type { Place } from '../runtime/core/place.js'
import { HISTORY } from '../runtime/core/session.js'
import { Spans } from '../runtime/tokens/spans.js'
import type { Pieces, Replacement } from './pieces.js'
import { isSamePlace, moved } from './places.js'
import type { Scans } from './scans.js'
import { replaced, Sums } from './sums.js'
import { View } from './view.js'

export class Checkpoints {
  private places: (Place | undefined)[] = [undefined]
  /** 1 for each hole. */
  private readonly holes = new Sums()

  constructor(
    private readonly pieces: Pieces,
    private readonly scans: Scans,
  ) {
    this.holes.replace(0, 0, [1])
  }

  follow({ first, removed, added }: Replacement): void {
    this.places = replaced(this.places, first, removed, new Array<undefined>(added).fill(undefined))
    this.holes.replace(first, removed, new Array<number>(added).fill(1))
  }

  /** A place at or before the start of a piece. It is far before if a token is long, or the scan meets a fault. */
  before(index: number): Place {
    let hole = this.holes.passing(0)
    while (hole < index && this.fill(hole, index)) hole = this.holes.passing(0)
    return this.placeBefore(Math.min(this.holes.passing(0), index))
  }

  private placeBefore(index: number): Place {
    return index ? moved(this.places[index - 1] as Place, this.pieces.startOf(index)) : this.scans.start
  }

  private set(index: number, place: Place | undefined): void {
    this.places[index] = place
    this.holes.set(index, place ? 0 : 1)
  }

  /** Scans from the first hole until it is in step, or up to the piece `limit`. Returns false at a fault. */
  private fill(hole: number, limit: number): boolean {
    const { pieces } = this
    const view = new View(pieces, 0, 0)
    const scanner = this.scans.silent(view)
    const { session } = scanner
    session.final = false
    session.seek(this.placeBefore(hole))
    const spans = new Spans()
    let changedTo = 0
    let index = hole
    for (; index < limit; index++) {
      const end = pieces.startOf(index + 1)
      view.length = end
      session.dropWindow()
      scanner.run(spans, Infinity)
      if (scanner.fault) break
      const place = moved(session.place, -end)
      const old = this.places[index]
      if (!old) changedTo = end
      else if (session.spanStart - HISTORY >= changedTo && isSamePlace(place, old)) {
        scanner.leave()
        return true
      }
      this.set(index, place)
    }
    scanner.leave()
    // The next checkpoint followed from one that has been replaced.
    this.set(index, undefined)
    return !scanner.fault
  }
}
