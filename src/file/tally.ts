// Counts tokens by kind, in a small part of the time that it takes to find them.

import type { Tokens } from '../contract/tokens.js'
import { output, outputCount } from '../runtime/core/output.js'
import type { Program } from '../runtime/tokens/program.js'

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
  /** By kind. */
  readonly counts: Float64Array
  private readonly cells: Int32Array

  constructor(private readonly program: Program) {
    this.counts = new Float64Array(program.grammar.types.length)
    this.cells = new Int32Array(4 * program.kinds.length)
  }

  /** Takes a batch that has just been lent. Unless a hook has moved it, it is still the core's output. */
  add(tokens: Tokens): void {
    const { counts, cells } = this
    const { length } = tokens
    this.total += length
    if (outputCount() !== length || length < cells.length) {
      for (const kind of tokens.kinds) counts[kind]++
      return
    }
    countActions(output().actions, length, cells)
    const { kinds } = this.program
    for (let at = 0; at < cells.length; at++) if (cells[at]) counts[kinds[at >> 2]] += cells[at]
    cells.fill(0)
  }
}
