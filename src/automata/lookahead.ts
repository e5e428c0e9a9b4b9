// Short lookahead in a DFA. side.ts has the long kind.
//
// A thread that meets (?=…) or (?!…) goes on at once and carries a debt: the threads of the lookahead's body, stepped
// along with it until the body matches or dies. A thread whose debt goes bad is dropped. One that reaches MATCH in debt
// waits there, and its age says how far back its match ended. A body's threads can have debts in their turn, of any
// length, since it does not matter where a body's match ends.
//
// All that a thread carries is interned as a tag. Tag 0 is no debt and no age, which is every thread of most specs.
// A thread is an NFA state plus its tag times the number of states.

import type { Character } from './character.js'
import { AHEAD, BEHIND, CHAR, LOOK, MATCH, type Nfa, SPLIT } from './nfa.js'

/** 1 if the lookahead is negative and else 0, then its threads in order. */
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

  /** The threads at CHAR and MATCH states that `threads` reach. Without `isAtCharacter`, no assertion is passed. */
  private closure(threads: readonly number[], isAtCharacter: boolean): number[] {
    const { ops, nexts, args } = this.nfa
    const size = ops.length
    const reached = new Set(threads)
    const ends: number[] = []
    for (const thread of reached) {
      const state = thread % size
      const op = ops[state]
      let tag = (thread - state) / size
      if (op === SPLIT) reached.add(args[state] + size * tag)
      else if (op === CHAR || op === MATCH) ends.push(thread)
      else if (op === LOOK) tag = isAtCharacter ? this.borrow(tag, args[state]) : BAD
      else if ((op === AHEAD || op === BEHIND) && !(isAtCharacter && this.character.passes(op, args[state]))) tag = BAD
      if (tag !== BAD && op !== CHAR && op !== MATCH) reached.add(nexts[state] + size * tag)
    }
    return ends
  }

  /** The debt after the character, or whether it has turned out good. */
  stepDebt([negate, ...threads]: Debt): Debt | boolean {
    const { ops, nexts, args } = this.nfa
    const size = ops.length
    const isMatch = (thread: number): boolean => thread < size && ops[thread] === MATCH
    const stepped = threads.flatMap((thread) => {
      const tag = thread < size ? 0 : this.step(Math.floor(thread / size))
      return tag === BAD ? [] : (thread % size) + size * tag
    })
    const before = this.closure(stepped, true)
    if (before.some(isMatch)) return !negate
    const after = before.flatMap((thread) => {
      const state = thread % size
      if (ops[state] === MATCH) return thread
      return this.character.matches(args[state]) ? thread - state + nexts[state] : []
    })
    if (this.closure(after, false).some(isMatch)) return !negate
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
