// Joins one call's rules, with their names and hooks, to a table.

import { type FullRule, fullRule, type Item } from './rules.js'
import { type Table, tableFor } from './table.js'

export interface State {
  readonly table: Table
  readonly mode: number
  /** The rules, by slot. The names of this field and the next are moo's, since packages read them. */
  readonly groups: readonly FullRule[]
  /** The rule for unmatched text. */
  readonly error: FullRule
}

export type States = Readonly<Record<string, State | undefined>>

const INVALID_SYNTAX = /* @__PURE__ */ fullRule('error', { lineBreaks: true, shouldThrow: true })

export function statesOf(lists: ReadonlyMap<string, readonly Item[]>, hasStates: boolean): States {
  const table = tableFor(lists, hasStates)
  const states: Record<string, State> = Object.create(null)
  let mode = 0
  for (const [name, groups] of lists as ReadonlyMap<string, readonly FullRule[]>) {
    const error = groups.find((rule) => rule.error || rule.fallback) ?? INVALID_SYNTAX
    states[name] = { table, mode: mode++, groups, error }
  }
  return states
}
