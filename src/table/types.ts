// What the compiler or the table reader hands to the runtime.

import { ACTION_MASK, FIRST_RULE_ACTION, STATE_SHIFT, TEST_ACTION } from './layout.js'
import type { Captures } from './matcher.js'
import type { Words } from './words.js'

/** What a rule does when it wins. */
export interface Behaviour {
  readonly kind: number
  readonly skip: boolean
  readonly more: boolean
  readonly peek: boolean
  /** The change of mode, in this order. `next` and `push` are each a mode or -1. */
  readonly pops: number
  readonly next: number
  readonly push: number
  readonly until?: string
  readonly value?: (text: string) => unknown
  readonly extend?: (rest: string, matched: string, isEnd: boolean) => number | undefined
}

export interface Action extends Behaviour {
  /** How many characters after its end the match is reported. */
  readonly back: number
  /** Its pattern, if that has named groups. */
  readonly groups?: Captures
  /** The same, if `until` refers to its groups. */
  readonly opener?: Captures
  /** Whether the opener can depend on text more than MAX_BACK characters away. */
  readonly looksFar: boolean
}

/** All that a lexer knows beside its automaton. */
export interface Grammar {
  /** The last is '$error'. */
  readonly types: readonly string[]
  readonly modes: readonly string[]
  readonly start: number
  /** For each mode, the likeliest mode for a `pop` to return to. */
  readonly returns: readonly number[]
  /** For each mode, the action of its `atEnd` rule, or 0. */
  readonly ends: readonly number[]
  /** In the order that layout.ts draws. */
  readonly actions: readonly Action[]
  /** A scan that reads this many characters has gone round a loop. */
  readonly reach: number
  readonly words?: Words
  /** The start mode's sieve for UTF-8 or for other text, unless it has none or `units` more would not pay for one yet. */
  readonly sieve?: (isUtf8: boolean, units: number) => Uint16Array | undefined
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
  /** The table of automata/behind.ts, if there are long lookbehinds. Its badges are classes with no code points. */
  readonly behind?: Int32Array
}

/** A DFA, built in full or as it is needed. State 0 is dead. */
export interface Automaton {
  readonly alphabet: Alphabet
  /** By entry and context. The first entries are the modes; the others serve host patterns. */
  readonly starts: readonly number[]
  readonly states: number
  /** For each state, its mode and the context it gives to a token that starts there, as an index of `starts`. */
  readonly homes: readonly number[]
  /** The cell for a class, or for the end of input after the last class. A `glance` may give 1 for any live state. */
  cell(state: number, column: number, glance?: boolean): number
  /** The kinds of the rules that run in a state. It may leave a single one to be found from the cells. */
  kindsAt(state: number): readonly number[] | undefined
  readonly cache?: StateCache
}

/** The states of a lazy automaton. Clearing starts a new generation, with new numbers. */
export interface StateCache {
  readonly generation: object
  /** The units that scans have read with it, and whether it has dropped too many states for so few. */
  units: number
  readonly thrashing: boolean
  clearIfFull(): void
  /** The present number of a state of an earlier generation. */
  adopt(generation: object, state: number): number
}

/** A dense DFA: a row of `classes + 1` cells for each state. */
export interface Dfa extends Omit<Automaton, 'cell' | 'kindsAt' | 'cache'> {
  readonly cells: Int32Array
  /** By state, the kinds of the rules that run there, if there are several and none has matched yet. */
  readonly rivals: ReadonlyMap<number, readonly number[]>
}

export function denseAutomaton(dfa: Dfa): Automaton {
  const { cells } = dfa
  const width = dfa.alphabet.classes + 1
  return { ...dfa, cell: (state, column) => cells[state * width + column], kindsAt: (state) => dfa.rivals.get(state) }
}

/** The kinds of the rules that fail if a scan that has no match dies in this state, in order. */
export function failingKinds({ actions }: Grammar, automaton: Automaton, state: number): readonly number[] {
  const known = automaton.kindsAt(state)
  if (known) return known
  const kinds = new Set<number>()
  const reached = new Set([state])
  for (const from of reached) {
    for (let column = 0; from && column <= automaton.alphabet.classes; column++) {
      const cell = automaton.cell(from, column)
      const action = cell & ACTION_MASK
      if (action >= FIRST_RULE_ACTION && action < TEST_ACTION) kinds.add(actions[action].kind)
      reached.add(cell >>> STATE_SHIFT)
    }
  }
  return [...kinds].sort((a, b) => a - b)
}

/** The group of an action, in the order that layout.ts draws. */
export function actionRank({ more, peek, skip, pops, push }: Behaviour): number {
  if (more || peek) return 0
  const usesStack = pops > 0 || push >= 0
  return skip ? (usesStack ? 1 : 2) : usesStack ? 4 : 3
}

/** Actions 0 to 2, which no rule has. They have every key, so that all actions have one shape. */
export function fixedActions(errorKind: number): Action[] {
  return new Array<Action>(FIRST_RULE_ACTION).fill({
    kind: errorKind,
    skip: false,
    more: false,
    peek: false,
    pops: 0,
    next: -1,
    push: -1,
    until: undefined,
    value: undefined,
    extend: undefined,
    back: 0,
    groups: undefined,
    opener: undefined,
    looksFar: false,
  })
}

/** The first action of that rank or a later one. */
export function firstOfRank({ actions }: Grammar, rank: number): number {
  const found = actions.findIndex((action, id) => id >= FIRST_RULE_ACTION && actionRank(action) >= rank)
  return found < 0 ? actions.length : found
}
