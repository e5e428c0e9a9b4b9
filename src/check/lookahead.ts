// Finds the long lookaheads that the fast path cannot pass.
//
// It goes on past one without knowing the outcome, and names the token later. That works only if the token ends there
// either way, and if the next token starts in the same mode with the stack as it was.

import { children, maxLength, type Node } from '../pattern/ir.js'
import { ACTION_MASK, FIRST_RULE_ACTION, RESUME_ACTION, STATE_SHIFT, TEST_ACTION } from '../table/layout.js'
import type { Action, Automaton, Grammar } from '../table/types.js'

/** Whether the node can take more text after a long lookahead. */
export function looksMidway(node: Node, isLast = true): boolean {
  if (node.op === 'look') return node.isTest && !isLast
  const items = children(node)
  const lastTaker = node.op === 'seq' ? items.findLastIndex((item) => maxLength(item) > 0) : 0
  const repeats = node.op === 'repeat' && node.max > 1
  return items.some((item, index) => looksMidway(item, isLast && !repeats && index >= lastTaker))
}

function rowOf(automaton: Automaton, state: number): number[] {
  return Array.from({ length: automaton.alphabet.classes + 1 }, (_, column) => automaton.cell(state, column))
}

/** The rules that can win when the side scan that starts in a state is over. */
function outcomes({ actions }: Grammar, automaton: Automaton, side: number): Action[] {
  const ids = new Set<number>()
  const reached = new Set([side])
  for (const state of reached) {
    for (const cell of rowOf(automaton, state)) {
      const next = cell >>> STATE_SHIFT
      if (next && (cell & ACTION_MASK) === RESUME_ACTION) ids.add(automaton.cell(next, 0) & ACTION_MASK)
      else if (next) reached.add(next)
    }
  }
  return [...ids].filter((id) => id >= FIRST_RULE_ACTION && id < TEST_ACTION).map((id) => actions[id])
}

/** By mode, the kinds among which a long lookahead chooses, where that settles the mode or the stack too. */
export function modeChoices(grammar: Grammar, automaton: Automaton): Set<number>[] {
  const found = grammar.modes.map(() => new Set<number>())
  const bySide = new Map<number, Action[]>()
  for (let state = 1; state < automaton.states; state++) {
    for (const cell of rowOf(automaton, state)) {
      if ((cell & ACTION_MASK) !== TEST_ACTION) continue
      const side = cell >>> STATE_SHIFT
      const rules = bySide.get(side) ?? outcomes(grammar, automaton, side)
      bySide.set(side, rules)
      if (rules.every(({ pops, next, push }) => !pops && push < 0 && next === rules[0].next)) continue
      const mode = Math.floor(automaton.homes[state] / automaton.alphabet.contexts)
      for (const { kind } of rules) found[mode]?.add(kind)
    }
  }
  return found
}
