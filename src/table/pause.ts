// What a stream knows of its pending token when the text runs dry.

import { ACTION_MASK, STATE_SHIFT, TEST_ACTION } from './layout.js'
import type { Automaton, Grammar } from './types.js'

const WAITS = 1 << STATE_SHIFT

/** A dead cell if the token is certain whatever comes next. Otherwise a live one, with an action if some match is. */
export function pauseCell({ actions }: Grammar, automaton: Automaton, state: number): number {
  const { classes } = automaton.alphabet
  const last = automaton.cell(state, classes, true)
  if (last >>> 0 >= TEST_ACTION) return WAITS
  // Which groups a match sets can hang on the next character, even where its end does not.
  const { groups, opener } = actions[last]
  let certain = !(groups ?? opener)?.looksAhead
  for (let column = 0; column < classes; column++) {
    const cell = automaton.cell(state, column, true)
    const action = cell & ACTION_MASK
    certain &&= cell === last
    if (!certain && !(action && action < TEST_ACTION && last)) return WAITS
  }
  return certain ? last : WAITS | last
}
