// Counts tokens by kind, in a small part of the time that it takes to find them.

import type { Program } from '../runtime/tokens/program.js'
import type { Spans } from '../runtime/tokens/spans.js'
import { PAGE } from '../table/memory.js'

/** Each action has four cells, which neighbouring tokens take in turn, so that no addition waits for the one before. */
function countActions(actions: Uint16Array, length: number, cells: Int32Array): void {
  let at = 0
  for (; at + 3 < length; at += 4) {
    cells[actions[at] << 2]++
    cells[(actions[at + 1] << 2) | 1]++
    cells[(actions[at + 2] << 2) | 2]++
    cells[(actions[at + 3] << 2) | 3]++
  }
  for (; at < length; at++) cells[actions[at] << 2]++
}

export class Tally {
  total = 0
  private readonly cells: Int32Array

  constructor(private readonly program: Program) {
    this.cells = new Int32Array(4 * program.kinds.length)
  }

  /** Takes those of a lent batch, which are never packed. */
  add({ pages, length }: Spans): void {
    this.total += length
    for (const [index, { actions }] of pages.entries())
      countActions(actions, index + 1 < pages.length ? PAGE : length - index * PAGE, this.cells)
  }

  /** Adds what it has counted since the last call to the counts by kind. */
  pourInto(counts: Float64Array): void {
    const { cells } = this
    for (let at = 0; at < cells.length; at++) if (cells[at]) counts[this.program.kinds[at >> 2]] += cells[at]
    cells.fill(0)
  }
}
