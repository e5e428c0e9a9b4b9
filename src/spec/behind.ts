// A spec's long lookbehinds, taken together.

import { badgeTable } from '../automata/behind.js'
import { buildNfa } from '../automata/nfa.js'
import { partition } from '../automata/partition.js'
import type { FlatSpec } from './flat.js'

/**
 * The steps that making the table may take. A lookbehind with a gap, such as `(?<=key.{0,20})`, can match beside others
 * like it, and each mix of them needs rows. A step can make a row, and a cell has 16 bits for one.
 */
const MOST_STEPS = 60_000

/** Whether one table can hold them. If not, they are left to the host. */
export function behindsFit({ modes }: FlatSpec): boolean {
  const patterns = modes.flatMap(({ patterns }) => patterns.filter(({ parsed }) => parsed.behind))
  if (!patterns.length) return true
  const nfa = buildNfa(patterns.map(({ parsed }) => parsed))
  return !!badgeTable(nfa, partition(nfa.sets), MOST_STEPS)
}
