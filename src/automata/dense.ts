// The subset construction, run to the end.

import { ACTION_MASK, EXTRA_COLUMNS, MAX_CELLS, MAX_STATES, STATE_SHIFT, TEST_ACTION } from '../table/layout.js'
import type { Dfa } from '../table/types.js'
import type { Machine } from './machine.js'
import { Subsets } from './subsets.js'

/** Bounds the time and memory of a construction whose states are few but huge. */
const MAX_SUBSET_BYTES = 64 << 20

/** The DFA before minimization, or undefined if it has more than `maxStates` states or does not fit the layout. */
export function determinize(machine: Machine, maxStates: number): Dfa | undefined {
  const subsets = new Subsets(machine)
  const { alphabet, list, starts, homes } = subsets
  const { classes } = alphabet
  const { alike } = machine.stepper.character
  const most = Math.min(maxStates, MAX_STATES, MAX_CELLS / (classes + EXTRA_COLUMNS))
  const width = classes + 1
  const open = new Int32Array(alike.length)
  let cells = new Int32Array(16 * width)
  for (let state = 1; state < list.length; state++) {
    const row = state * width
    if (row + width > cells.length) {
      const larger = new Int32Array(2 * cells.length)
      larger.set(cells)
      cells = larger
    }
    open.fill(-1)
    open[classes >> 5] = (1 << classes) - 1
    for (let word = 0; word < open.length; word++) {
      while (open[word]) {
        const cell = subsets.cell(state, word * 32 + lowestBit(open[word]))
        for (let other = word; other < open.length; other++) {
          for (let bits = open[other] & alike[other]; bits; bits &= bits - 1) {
            cells[row + other * 32 + lowestBit(bits)] = cell
          }
          open[other] &= ~alike[other]
        }
      }
    }
    cells[row + classes] = subsets.cell(state, classes)
    if (list.length > most || subsets.bytes > MAX_SUBSET_BYTES) return undefined
  }
  const hasHosts = machine.patterns.some(({ parsed }) => parsed.host)
  const rivals = new Map<number, number[]>()
  for (const state of unmatchedStates(cells, width, starts)) {
    const kinds = subsets.kindsAt(state)
    // The cells do not tell whose host pattern it is.
    if (kinds.length > (hasHosts ? 0 : 1)) rivals.set(state, kinds)
  }
  return { alphabet, starts, homes, rivals, states: list.length, cells: cells.subarray(0, list.length * width) }
}

/** The states that a scan can reach, by one character or more, with no match. */
function unmatchedStates(cells: Int32Array, width: number, starts: readonly number[]): Set<number> {
  const reached = new Set<number>()
  const visit = (state: number): void => {
    for (let at = state * width, last = 0; at < (state + 1) * width; last = cells[at++]) {
      const action = cells[at] & ACTION_MASK
      if (cells[at] !== last && (!action || action >= TEST_ACTION)) reached.add(cells[at] >>> STATE_SHIFT)
    }
  }
  for (const start of starts) visit(start)
  for (const state of reached) visit(state)
  return reached
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits)
}
