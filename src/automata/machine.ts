// Everything that determinization needs, built once from a flat spec.

import { SpecError } from '../contract/spec-error.js'
import { startsByLookingBehind } from '../pattern/ir.js'
import { diagnostic } from '../spec/diagnostics.js'
import type { FlatPattern, FlatSpec } from '../spec/flat.js'
import { MAX_CLASSES } from '../table/layout.js'
import { badgeTable } from './behind.js'
import { buildNfa, type Nfa } from './nfa.js'
import { type Partition, partition } from './partition.js'
import { Stepper } from './step.js'
import type { Work } from './work.js'

/** A set of patterns that a scan can start with. */
export interface Entry {
  readonly mode: number
  readonly patterns: readonly number[]
}

export interface Machine {
  /** The patterns of each mode in turn. Everything else refers to them by index. */
  readonly patterns: readonly FlatPattern[]
  /** For each pattern, its action by how many characters late the match is reported. */
  readonly actions: readonly (readonly number[])[]
  readonly entries: readonly Entry[]
  readonly nfa: Nfa
  readonly partition: Partition
  readonly stepper: Stepper
  readonly startsLookBehind: boolean
}

/**
 * The modes. Under `first`, then for each rank the patterns before it, which alone could beat a word of that rank. Then for
 * each mode with host patterns: its other patterns, and each host pattern alone.
 */
export function entriesOf({ modes, strategy }: FlatSpec): Entry[] {
  const all = modes.flatMap(({ patterns }) => patterns)
  let count = 0
  const entries = modes.map(({ patterns }, mode) => ({ mode, patterns: patterns.map(() => count++) }))
  const probes = entries.flatMap(({ mode, patterns }) => {
    const hosts = patterns.filter((pattern) => all[pattern].parsed.host)
    if (!hosts.length) return []
    const others = patterns.filter((pattern) => !all[pattern].parsed.host)
    return [{ mode, patterns: others }, ...hosts.map((host) => ({ mode, patterns: [host] }))]
  })
  const ranked = [...entries]
  for (const { mode, patterns } of strategy === 'first' ? entries : []) {
    for (const { rank } of modes[mode].patterns)
      if (rank) ranked[rank] ??= { mode, patterns: patterns.filter((pattern) => (all[pattern].rank as number) < rank) }
  }
  return [...ranked, ...probes]
}

export function* buildMachine(flat: FlatSpec, actions: Machine['actions']): Work<Machine> {
  const patterns = flat.modes.flatMap((mode) => mode.patterns)
  const parsed = patterns.map((pattern) => pattern.parsed)
  const nfa = buildNfa(parsed)
  yield
  let classes = partition(nfa.sets)
  yield
  const table = nfa.behinds.length ? badgeTable(nfa, classes, Infinity) : undefined
  if (table) classes = { ...partition(nfa.sets, table.badges), behind: table.cells }
  if (classes.classes > MAX_CLASSES) {
    const message = `the limit is ${MAX_CLASSES} characters or ranges that the patterns tell apart; look words up after lexing`
    throw new SpecError([diagnostic('error', 'limit', message, { path: [] })])
  }
  return {
    patterns,
    actions,
    entries: entriesOf(flat),
    nfa,
    partition: classes,
    stepper: new Stepper(nfa, classes, parsed, flat.strategy),
    startsLookBehind: classes.contexts > 1 && parsed.some(({ root }) => startsByLookingBehind(root)),
  }
}
