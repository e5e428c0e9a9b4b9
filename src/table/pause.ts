// What a stream knows of its pending token when the text runs dry.

import { ACTION_MASK, STATE_SHIFT } from './layout.js'
import type { Automaton, Grammar } from './types.js'

/** A state's cell in the PAUSE column. */
export function pauseCell(grammar: Grammar, automaton: Automaton, state: number): number {
  const { classes } = automaton.alphabet
  const last = automaton.cell(state, classes)
  // Which groups a match sets can hang on the next character, even where its end does not.
  let certain = !/\\b|\$|\(\?[=!]/i.test(grammar.actions[last].groups?.[0] ?? '')
  for (let column = 0; column < classes; column++) {
    const cell = automaton.cell(state, column, true)
    certain &&= cell === last
    if (!certain && !(cell & ACTION_MASK && last)) return 1 << STATE_SHIFT
  }
  return certain ? last : (1 << STATE_SHIFT) | last
}
