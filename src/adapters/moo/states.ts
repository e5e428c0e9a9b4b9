// Joins one call's rules, with their names and hooks, to a table.

import { type FullRule, fullRule, type Item } from './rules.js'
import { type Table, tableFor, UNMATCHED } from './table.js'

/** A rule as it is met in one state, with its options reduced to the few tests that each token can afford. */
export class Step {
  readonly name: string
  readonly countsLines: boolean
  readonly hasHooks: boolean
  /** Whether there is more to do once the token is made. */
  readonly hasSequel: boolean

  constructor(
    readonly state: State,
    readonly rule: FullRule,
    readonly isUnmatched: boolean,
  ) {
    this.name = rule.defaultType
    this.countsLines = Boolean(rule.lineBreaks)
    this.hasHooks = typeof rule.type === 'function' || typeof rule.value === 'function'
    this.hasSequel = Boolean(rule.shouldThrow || rule.pop || rule.push || rule.next)
  }
}

export interface State {
  readonly mode: number
  /** The rules, by slot. The names of this field and the next are moo's, since packages read them. */
  readonly groups: readonly FullRule[]
  /** The rule for unmatched text. */
  readonly error: FullRule
  readonly table: Table
  /** By action, for all the states. */
  readonly steps: readonly Step[]
  toJSON(): unknown
}

export type States = Readonly<Record<string, State | undefined>>

const INVALID_SYNTAX = /* @__PURE__ */ fullRule('error', { lineBreaks: true, shouldThrow: true })

/** A state and its steps refer to each other, but a lexer must survive `JSON.stringify`, as in a logger. */
function toJSON(this: State): unknown {
  return { groups: this.groups, error: this.error }
}

export function statesOf(lists: ReadonlyMap<string, readonly Item[]>, hasStates: boolean): States {
  const table = tableFor(lists, hasStates)
  // `Object.create(null)` would be a hash table, which is slower to read at each change of state.
  const byName: Record<string, State> = Object.setPrototypeOf({}, null)
  const byMode: State[] = []
  const steps: Step[] = []
  for (const [name, groups] of lists as ReadonlyMap<string, readonly FullRule[]>) {
    const error = groups.find((rule) => rule.error || rule.fallback) ?? INVALID_SYNTAX
    byName[name] = { mode: byMode.length, groups, error, table, steps, toJSON }
    byMode.push(byName[name])
  }
  for (const { mode, slot } of table.places) {
    const state = byMode[mode]
    steps.push(new Step(state, slot === UNMATCHED ? state.error : state.groups[slot], slot === UNMATCHED))
  }
  return byName
}
