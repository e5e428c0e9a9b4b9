// What the compiler or the table reader hands to the runtime.

import { POP, PUSH } from './actions.js'
import { FIRST_RULE_ACTION } from './layout.js'

/** What a rule does when it wins. */
export interface Behaviour {
  readonly kind: number
  readonly skip: boolean
  readonly more: boolean
  /** STAY, PUSH, POP or NEXT. */
  readonly op: number
  readonly target: number
  readonly value?: (text: string) => unknown
  readonly extend?: (rest: string, matched: string) => number | undefined
}

export interface Action extends Behaviour {
  /** How many characters after its end the match is reported. */
  readonly back: number
  /** The pattern's source and flags, if it has named groups. */
  readonly groups?: readonly [string, string]
}

/** All that a lexer knows beside its automaton. */
export interface Grammar {
  /** The last is '$error'. */
  readonly types: readonly string[]
  readonly modes: readonly string[]
  readonly start: number
  /** For each mode, the likeliest mode for a `pop` to return to. */
  readonly returns: readonly number[]
  /** In the order that layout.ts draws. */
  readonly actions: readonly Action[]
  /** A scan that reads this many characters has gone round a loop. */
  readonly reach: number
}

/** The partition of all code points into classes that no pattern tells apart. */
export interface Alphabet {
  readonly classes: number
  /** The first code point of each run, from 0 up, and the class of that run. */
  readonly bounds: readonly number[]
  readonly boundClasses: readonly number[]
  /** 1 if no token's start depends on what came before. */
  readonly contexts: number
  readonly contextOf: readonly number[]
}

/** A DFA, built in full or as it is needed. State 0 is dead. */
export interface Automaton {
  readonly alphabet: Alphabet
  /** By entry and context. The first entries are the modes; the others serve host patterns. */
  readonly starts: readonly number[]
  readonly states: number
  /** For each state, its mode and the context it gives to a token that starts there, as an index of `starts`. */
  readonly homes: readonly number[]
  /** The cell for a class, or for the end of input after the last class. A `peek` may give 1 for any live state. */
  cell(state: number, column: number, peek?: boolean): number
  readonly cache?: StateCache
}

/** The states of a lazy automaton. Clearing starts a new generation, with new numbers. */
export interface StateCache {
  readonly generation: object
  clearIfFull(): void
  /** The present number of a state of an earlier generation. */
  adopt(generation: object, state: number): number
}

/** A dense DFA: a row of `classes + 1` cells for each state. */
export interface Dfa extends Omit<Automaton, 'cell' | 'cache'> {
  readonly cells: Int32Array
}

export function denseAutomaton(dfa: Dfa): Automaton {
  const { cells } = dfa
  const width = dfa.alphabet.classes + 1
  return { ...dfa, cell: (state, column) => cells[state * width + column] }
}

/** The group of an action, in the order that layout.ts draws. */
export function actionRank({ more, skip, op }: Behaviour): number {
  if (more) return 0
  const usesStack = op === PUSH || op === POP
  return skip ? (usesStack ? 1 : 2) : usesStack ? 4 : 3
}

/** Actions 0 to 2, which no rule has. They have every key, so that all actions have one shape. */
export function fixedActions(errorKind: number): Action[] {
  return new Array<Action>(FIRST_RULE_ACTION).fill({
    kind: errorKind,
    skip: false,
    more: false,
    op: 0,
    target: 0,
    back: 0,
    value: undefined,
    extend: undefined,
    groups: undefined,
  })
}

/** The first action of that rank or a later one. */
export function firstOfRank({ actions }: Grammar, rank: number): number {
  const found = actions.findIndex((action, id) => id >= FIRST_RULE_ACTION && actionRank(action) >= rank)
  return found < 0 ? actions.length : found
}
