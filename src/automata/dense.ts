// The subset construction, run to the end.

import {
  ACTION_MASK,
  EXTRA_COLUMNS,
  MAX_CELLS,
  MAX_STATES,
  STATE_SHIFT,
  TEST_ACTION,
  UNKNOWN,
} from '../table/layout.js'
import type { Dfa } from '../table/types.js'
import type { Machine } from './machine.js'
import { Subsets } from './subsets.js'
import type { Work } from './work.js'

/** Bounds the time and memory of a construction whose states are few but huge. */
const MAX_SUBSET_BYTES = 64 << 20

/** The DFA before minimization, or undefined if it has more than `maxStates` states or does not fit the layout. */
export function* determinize(machine: Machine, maxStates: number): Work<Dfa | undefined> {
  const subsets = new Subsets(machine)
  const { alphabet, list, starts, homes } = subsets
  const most = Math.min(maxStates, MAX_STATES, MAX_CELLS / (alphabet.classes + EXTRA_COLUMNS))
  const width = alphabet.classes + 1
  for (let state = 1; state < list.length; state++) {
    completeRow(subsets, state, width)
    if (list.length > most || subsets.bytes > MAX_SUBSET_BYTES) return undefined
    yield
  }
  const cells = subsets.cells.subarray(0, list.length * width).fill(0, 0, width)
  const hasHosts = machine.patterns.some(({ parsed }) => parsed.host)
  const rivals = new Map<number, number[]>()
  // The states that a scan can reach, by one character or more, with no match.
  const unmatched = new Set<number>()
  for (const start of starts) addUnmatched(unmatched, cells, start * width, width)
  for (const state of unmatched) {
    addUnmatched(unmatched, cells, state * width, width)
    const kinds = subsets.kindsAt(state)
    // The cells do not tell whose host pattern it is.
    if (kinds.length > (hasHosts ? 0 : 1)) rivals.set(state, kinds)
    yield
  }
  return { alphabet, starts, homes, rivals, states: list.length, cells }
}

function completeRow(subsets: Subsets, state: number, width: number): void {
  for (let column = 0; column < width; column++) {
    if (!column || subsets.cells[state * width + column] === UNKNOWN) subsets.cell(state, column)
  }
}

/** Adds the states that a row leads to with no match. */
function addUnmatched(reached: Set<number>, cells: Int32Array, row: number, width: number): void {
  for (let at = row, last = 0; at < row + width; last = cells[at++]) {
    const action = cells[at] & ACTION_MASK
    if (cells[at] !== last && (!action || action >= TEST_ACTION)) reached.add(cells[at] >>> STATE_SHIFT)
  }
}
