// A table starts empty and plain, so that a short job starts fast. It is filled and tuned as it is used: it gets pairs,
// open states and better guesses for its pops once the input that it has read would have paid for them. Each window
// writes cells in proportion to its length, so none takes much longer than another.

import { POP_LOG, TROUBLES } from '../../table/layout.js'
import { TRACE } from '../../table/memory.js'
import type { ResidentTable } from '../../table/resident.js'
import type { Automaton, Grammar } from '../../table/types.js'
import { allot } from './arena.js'
import type { Core } from './core.js'
import { bind, place, readHeader } from './tables.js'

/** The units between two looks at a table. */
const PERIOD = 1 << 16
/** What is written for each unit of a window, until all is. */
const CELLS_PER_UNIT = 1 / 16
const PAIRS_PER_UNIT = 2
/** Shorter windows save up, since cells are written by the row. */
const LEAST_SPENT = 1 << 15
/** Pops are sampled at this many places, since one stretch of a text can mislead. */
const PLACES = 10
/** Source code passes through some 200 different cells in 4,096 units, and text full of keywords through over 1,000. */
const MOST_CELLS_SEEN = 700

/** What a table has done since it was written. */
interface Usage {
  readonly table: ResidentTable
  /** The units that it has read, and their number at the next look. */
  units: number
  due: number
  /** The troubles that would pay for fusing it again, and the units that it had read when they were last cleared. */
  patience: number
  since: number
  /** The wrong guesses at which its pops are next sampled, and the looks until that is over. */
  mostWrong: number
  looks: number
}

/** The units of short windows. They go to the table whose window fills the measure, which is fair on average. */
let saved = 0
const usages = new WeakMap<Automaton, Usage>()

function usageOf(automaton: Automaton, table: ResidentTable): Usage {
  const before = usages.get(automaton)
  if (before?.table === table) return before
  const { patience = 4096 + automaton.states * automaton.alphabet.classes, mostWrong = patience / 64 } = before ?? {}
  const usage = { table, units: 0, due: PERIOD, patience, since: 0, mostWrong, looks: 0 }
  usages.set(automaton, usage)
  return usage
}

/** Adds the states that have given much trouble to the bound table's set, and returns whether there are any new ones. */
function findTroubles({ words }: Core, usage: Usage, isEager: boolean): boolean {
  const { room, troubled } = usage.table
  const { size } = troubled
  const troubles = words.subarray(words[TROUBLES] >> 2, (words[TROUBLES] >> 2) + room)
  const [sum] = troubles
  if (sum <= (isEager ? 0 : usage.patience)) return false
  // Rare troubles cost less than the marks that open states write.
  const least = isEager ? 0 : Math.max(sum / 256, (usage.units - usage.since) / 8192)
  for (let state = 1; state < room; state++) if (troubles[state] > least) troubled.add(state)
  troubles.fill(0)
  usage.since = usage.units
  return troubled.size > size
}

/** Has the bound table's pops sampled if many are guessed wrong, and returns whether that has shown better guesses. */
function findCallers({ words, halves }: Core, usage: Usage, isEager: boolean): boolean {
  const { table } = usage
  if (!usage.looks) {
    if (words[words[POP_LOG] >> 2] <= (isEager ? 0 : usage.mostWrong)) return false
    usage.looks = isEager ? 2 : 2 * PLACES
    usage.mostWrong *= 8
  }
  // The lanes rest while pops are sampled, so every other look ends that, however few have come.
  const wantsMore = --usage.looks % 2 > 0
  table.samplePops(words, halves, wantsMore)
  if (!wantsMore) usage.due += usage.units / 16
  return !usage.looks && table.callers.haveImproved()
}

/** Whether the last block ranged over so many states that their pairs would not stay in the processor's cache. */
function isScattered({ words }: Core): boolean {
  return new Set(words.subarray(TRACE >> 2, (TRACE >> 2) + 4096)).size > MOST_CELLS_SEEN
}

/** The bound table is about to read `units` more. With `isEager` it is tuned whether or not that pays. */
export function tune(core: Core, grammar: Grammar, automaton: Automaton, units: number, isEager: boolean): void {
  if (automaton.cache) return
  saved += units
  if (saved < LEAST_SPENT && !isEager) return
  const { table, tenant } = bind(core, grammar, automaton)
  const usage = usageOf(automaton, table)
  const unspent = isEager ? Infinity : saved
  usage.units += saved
  saved = 0
  if (!table.fillRows(core.words, core.halves, CELLS_PER_UNIT * unspent) && !isEager) return
  if (table.pairsAt && table.addPairs(core.words, PAIRS_PER_UNIT * unspent)) readHeader(core, table)
  if (usage.units < usage.due && !isEager) return
  usage.due = usage.units + PERIOD
  if (findTroubles(core, usage, isEager) || findCallers(core, usage, isEager)) {
    usage.patience *= 2
    place(core, grammar, automaton)
    bind(core, grammar, automaton)
    tune(core, grammar, automaton, 0, isEager)
    return
  }
  const cells = table.pairCells
  if (table.pairsAt || cells === Infinity || (usage.units < 4 * PERIOD + 24 * cells && !isEager)) return
  if (!isEager && isScattered(core)) {
    usage.units = usage.since = usage.due = 0
    return
  }
  table.pairsAt = allot(core, tenant, cells)
  if (isEager && table.pairsAt) tune(core, grammar, automaton, 0, isEager)
}
