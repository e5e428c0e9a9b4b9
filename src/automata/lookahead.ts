// Short lookahead in a DFA. side.ts has the long kind.
//
// A thread that meets (?=…) or (?!…) goes on at once and carries a debt: the NFA states of the lookahead's body, stepped
// along with it until the body matches or dies. A thread whose debt goes bad is dropped. One that reaches MATCH in debt
// waits there, and its age says how far back its match ended.
//
// All that a thread carries is interned as a tag. Tag 0 is no debt and no age, which is every thread of most specs.

import type { Character } from './character.js'
import { AHEAD, BEHIND, CHAR, MATCH, type Nfa, SPLIT } from './nfa.js'

/** 1 if the lookahead is negative and else 0, then its states in order. */
export type Debt = readonly number[]

export interface Tag {
  readonly debts: readonly Debt[]
  readonly age: number
  /** A waiting match that another has beaten. It is not reported, but still cuts off its own lesser threads. */
  readonly beaten: boolean
}

/** In place of a tag: the thread is dropped. */
export const BAD = -1

export class Tags {
  readonly list: Tag[] = []
  private readonly ids = new Map<string, number>()

  constructor(
    private readonly nfa: Nfa,
    private readonly character: Character,
  ) {
    this.intern({ debts: [], age: 0, beaten: false })
  }

  intern(tag: Tag): number {
    const key = `${tag.age} ${tag.beaten} ${[...new Set(tag.debts.map(String))].sort().join(' ')}`
    if (!this.ids.has(key)) this.ids.set(key, this.list.push(tag) - 1)
    return this.ids.get(key) as number
  }

  /** The CHAR and MATCH states that `states` reach, through the assertions that `passes` allows. */
  private closure(states: readonly number[], passes: (op: number, arg: number) => boolean): number[] {
    const { ops, nexts, args } = this.nfa
    const reached = new Set(states)
    for (const state of reached) {
      const op = ops[state]
      if (op === SPLIT) reached.add(args[state])
      if (op === CHAR || op === MATCH || ((op === AHEAD || op === BEHIND) && !passes(op, args[state]))) continue
      reached.add(nexts[state])
    }
    return [...reached].filter((state) => ops[state] === CHAR || ops[state] === MATCH)
  }

  /** The debt after the character, or whether it has turned out good. */
  stepDebt([negate, ...states]: Debt): Debt | boolean {
    const { ops, nexts, args } = this.nfa
    const isMatch = (state: number): boolean => ops[state] === MATCH
    const before = this.closure(states, (op, arg) => this.character.passes(op, arg))
    if (before.some(isMatch)) return !negate
    const after = before.filter((state) => this.character.matches(args[state])).map((state) => nexts[state])
    if (this.closure(after, () => false).some(isMatch)) return !negate
    return after.length ? [negate, ...new Set(after.sort((a, b) => a - b))] : negate === 1
  }

  private settle(tag: Tag, outcomes: readonly (Debt | boolean)[]): number {
    if (outcomes.includes(false)) return BAD
    return this.intern({ ...tag, debts: outcomes.filter((outcome) => typeof outcome !== 'boolean') })
  }

  /** Steps a tag's debts over the character. */
  step(id: number): number {
    const tag = this.list[id]
    return this.settle(
      tag,
      tag.debts.map((debt) => this.stepDebt(debt)),
    )
  }

  /** Adds the debt of a LOOK state with argument `arg` to a tag that has been stepped. */
  borrow(id: number, arg: number): number {
    return this.owe(id, this.begin(arg))
  }

  /** The debt of a LOOK state with argument `arg` after the character. */
  begin(arg: number): Debt | boolean {
    return this.stepDebt([arg & 1, arg >> 1])
  }

  owe(id: number, debt: Debt | boolean): number {
    const tag = this.list[id]
    return this.settle(tag, [...tag.debts, debt])
  }
}
