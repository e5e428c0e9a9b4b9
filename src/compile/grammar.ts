// A flat spec -> its grammar. Patterns that do the same thing share an action, so that their states can merge.

import { SpecError } from '../contract/errors.js'
import { maxLength } from '../pattern/ir.js'
import { diagnostic } from '../spec/diagnostics.js'
import type { FlatMode, FlatSpec } from '../spec/flat.js'
import { NEXT, PUSH } from '../table/actions.js'
import { FIRST_RULE_ACTION, MAX_ACTIONS } from '../table/layout.js'
import { type Action, actionRank, fixedActions, type Grammar } from '../table/types.js'

export interface Numbering {
  readonly grammar: Grammar
  /** For each pattern of each mode in turn, its action by how many characters late the match is reported. */
  readonly actions: readonly (readonly number[])[]
  /** For each action, how many host patterns come before its pattern in the mode. */
  readonly hostsBefore: readonly number[]
}

/**
 * The mode that a `pop` in each mode most likely returns to. A mode that pushes itself mostly returns to itself;
 * otherwise it is the mode with the most rules that push it, or that push a mode from which `next` leads to it.
 */
function guessReturns(modes: readonly FlatMode[]): number[] {
  const targets = (op: number): number[][] =>
    modes.map(({ patterns }) => patterns.flatMap(({ behaviour }) => (behaviour.op === op ? [behaviour.target] : [])))
  const nexts = targets(NEXT)
  const best = modes.map((_, mode) => ({ caller: mode, votes: 0 }))
  targets(PUSH).forEach((pushed, caller) => {
    const reached = new Map<number, number>()
    for (const mode of pushed) reached.set(mode, mode === caller ? Infinity : (reached.get(mode) ?? 0) + 1)
    for (const [mode, votes] of reached) {
      if (votes > best[mode].votes) best[mode] = { caller, votes }
      for (const next of nexts[mode]) if (!reached.has(next)) reached.set(next, votes)
    }
  })
  return best.map(({ caller }) => caller)
}

export function numberActions({ modes, types, start }: FlatSpec): Numbering {
  const found = new Map<string, { action: Action; hostsBefore: number; id: number }>()
  const hookIds = new Map<unknown, number>()
  const hookId = (hook: unknown): number | undefined => hookIds.get(hook) ?? hookIds.set(hook, hookIds.size).get(hook)
  let reach = 1
  const byPattern = modes.flatMap(({ patterns }) => {
    let hosts = 0
    return patterns.map(({ behaviour, parsed, source, flags }) => {
      const { kind, skip, more, op, target, value, extend } = behaviour
      const groups = parsed.hasNamedGroups ? ([source, flags] as const) : undefined
      const hostsBefore = parsed.host ? hosts++ : hosts
      const key = [kind, skip, more, op, target, hookId(value), hookId(extend), hostsBefore, groups].join()
      reach = Math.max(reach, maxLength(parsed.root, 1) + parsed.lookahead)
      return Array.from({ length: parsed.host ? 1 : parsed.lookahead + 1 }, (_, back) => {
        const entry = found.get(`${back},${key}`) ?? {
          action: { kind, skip, more, op, target, back, value, extend, groups },
          hostsBefore,
          id: 0,
        }
        found.set(`${back},${key}`, entry)
        return entry
      })
    })
  })
  const sorted = [...found.values()].sort((a, b) => actionRank(a.action) - actionRank(b.action))
  if (sorted.length + FIRST_RULE_ACTION > MAX_ACTIONS) {
    const message = `the limit is ${MAX_ACTIONS - FIRST_RULE_ACTION} distinct rules; give keywords one rule, as an array`
    throw new SpecError([diagnostic('error', 'limit', message, { path: [] })])
  }
  for (const [index, entry] of sorted.entries()) entry.id = FIRST_RULE_ACTION + index
  const fixed = fixedActions(types.length)
  return {
    grammar: {
      types: [...types, '$error'],
      modes: modes.map(({ name }) => name),
      start,
      returns: guessReturns(modes),
      actions: fixed.concat(sorted.map(({ action }) => action)),
      reach,
    },
    actions: byPattern.map((entries) => entries.map(({ id }) => id)),
    hostsBefore: fixed.map(() => 0).concat(sorted.map(({ hostsBefore }) => hostsBefore)),
  }
}
