// A flat spec -> its grammar. Patterns that do the same thing share an action, so that their states can merge.

import { tokenPattern } from '../captures/compile.js'
import { SpecError } from '../contract/spec-error.js'
import { looksFar, maxLength } from '../pattern/ir.js'
import { diagnostic } from '../spec/diagnostics.js'
import type { FlatMode, FlatPattern, FlatSpec } from '../spec/flat.js'
import { readsGroups } from '../spec/until.js'
import { FIRST_RULE_ACTION, MAX_ACTIONS } from '../table/layout.js'
import { type Action, actionRank, type Behaviour, fixedActions, type Grammar } from '../table/types.js'

export interface Numbering {
  readonly grammar: Grammar
  /** For each pattern of each mode in turn, its action by how many characters late the match is reported. */
  readonly actions: readonly (readonly number[])[]
  /** For each action, how many host patterns come before its pattern in the mode. In a mode with words, its rank. */
  readonly hostsBefore: readonly number[]
}

/**
 * The mode that a `pop` in each mode most likely returns to. A mode that pushes itself mostly returns to itself.
 * Otherwise it is the mode that the most rules save as they push it, or as they push a mode that leads to it.
 */
function guessReturns(modes: readonly FlatMode[]): number[] {
  // For each mode: those that can follow it at the same depth, and those that are pushed when it is saved.
  const followers = modes.map((): number[] => [])
  const callees = modes.map((): number[] => [])
  modes.forEach(({ patterns }, mode) => {
    for (const { pops, next, push } of patterns.map(({ behaviour }) => behaviour)) {
      if (next >= 0 && !pops) followers[mode].push(next)
      if (push >= 0 && (next >= 0 || !pops)) callees[next < 0 ? mode : next].push(push)
      else if (push >= 0 && pops === 1) followers[mode].push(push)
    }
  })
  const best = modes.map((_, mode) => ({ caller: mode, votes: 0 }))
  callees.forEach((pushed, caller) => {
    const reached = new Map<number, number>()
    for (const mode of pushed) reached.set(mode, (reached.get(mode) ?? 0) + 1)
    for (const [mode, votes] of reached) {
      if (votes > best[mode].votes) best[mode] = { caller, votes }
      for (const next of followers[mode]) if (!reached.has(next)) reached.set(next, votes / 2)
    }
    if (pushed.includes(caller)) best[caller] = { caller, votes: Infinity }
  })
  return best.map(({ caller }) => caller)
}

/** What an action keeps of its pattern. */
type Sources = Pick<Action, 'groups' | 'opener' | 'looksFar'>

const NO_SOURCES: Sources = { groups: undefined, opener: undefined, looksFar: false }

function sourcesOf({ behaviour, parsed, source, flags }: FlatPattern, isPosix: boolean): Sources {
  const isNamed = parsed.hasNamedGroups && !behaviour.peek
  const opens = readsGroups(behaviour.until)
  if (!isNamed && !opens) return NO_SOURCES
  const captures = tokenPattern(source, flags, opens, isPosix)
  return {
    groups: isNamed ? captures : undefined,
    opener: opens ? captures : undefined,
    looksFar: opens && looksFar(parsed.root),
  }
}

interface Entry {
  readonly action: Action
  readonly hostsBefore: number
  id: number
}

export function numberActions({ modes, types, start, strategy }: FlatSpec): Numbering {
  const found = new Map<string, Entry>()
  const hookIds = new Map<unknown, number>()
  const hookId = (hook: unknown): unknown =>
    typeof hook === 'function' ? (hookIds.get(hook) ?? hookIds.set(hook, hookIds.size).get(hook)) : hook
  const keys = new Map<Behaviour, string>()
  const entryOf = (behaviour: Behaviour, back: number, hostsBefore: number, sources = NO_SOURCES): Entry => {
    const { groups, opener } = sources
    if (!keys.has(behaviour)) keys.set(behaviour, JSON.stringify(Object.values(behaviour).map(hookId)))
    const key = [keys.get(behaviour), back, hostsBefore, !groups, (groups ?? opener)?.regex].join()
    if (!found.has(key)) found.set(key, { action: { ...behaviour, back, ...sources }, hostsBefore, id: 0 })
    return found.get(key) as Entry
  }
  let reach = 1
  // A pattern is met again in each mode that includes it.
  const met = new Map<FlatPattern, Entry[]>()
  const byPattern = modes.flatMap(({ patterns }) => {
    let hosts = 0
    return patterns.map((pattern) => {
      const { behaviour, parsed } = pattern
      const hostsBefore = pattern.rank ?? (parsed.host ? hosts++ : hosts)
      const known = met.get(pattern)
      if (known?.[0].hostsBefore === hostsBefore) return known
      const sources = sourcesOf(pattern, strategy === 'posix')
      reach = Math.max(reach, maxLength(parsed.root, 1) + parsed.lookahead)
      const backs = parsed.host ? 1 : parsed.lookahead + 1
      const entries: Entry[] = []
      while (entries.length < backs) entries.push(entryOf(behaviour, entries.length, hostsBefore, sources))
      met.set(pattern, entries)
      return entries
    })
  })
  const ends = modes.map(({ endRules: [rule] }) => rule && entryOf(rule.behaviour, 0, 0))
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
      ends: ends.map((entry) => entry?.id ?? 0),
      actions: fixed.concat(sorted.map(({ action }) => action)),
      reach,
    },
    actions: byPattern.map((entries) => entries.map(({ id }) => id)),
    hostsBefore: fixed.map(() => 0).concat(sorted.map(({ hostsBefore }) => hostsBefore)),
  }
}
