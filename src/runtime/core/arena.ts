// The cache of tables in the core's memory. Tables are placed end to end, and when the arena is full all are dropped;
// any of them can be written again from its automaton.
//
// A table starts plain, so that a short job starts fast. It is tuned as it is used: it gets pairs, open states and
// better guesses for its pops once the input that it has read would have paid for them.

import { MAX_STATES, POP_LOG, TROUBLES } from '../../table/layout.js'
import { ARENA } from '../../table/memory.js'
import { ResidentTable } from '../../table/resident.js'
import type { Automaton, Grammar } from '../../table/types.js'
import { type Core, reserve } from './core.js'

const ARENA_START = ARENA >> 2
/** 64 MiB, unless one table alone is larger. */
const ARENA_WORDS = 16 << 20
/** The units between two looks at a table. */
const PERIOD = 1 << 16
/** Pops are sampled at this many places, since one stretch of a text can mislead. */
const PLACES = 10

interface Placement {
  readonly table: ResidentTable
  readonly epoch: number
  /** Where the table ends, with its pairs if they come right after it. */
  end: number
  generation?: object
  /** The units that the table has read, and their number at the next look. */
  units: number
  due: number
  /** The troubles that would pay for fusing it again, and the units that it had read when they were last cleared. */
  patience: number
  since: number
  /** The wrong guesses at which its pops are next sampled, and the looks until that is over. */
  mostWrong: number
  looks: number
}

const placements = new WeakMap<Automaton, Placement>()
let epoch = 0
let used = 0
let bound: Placement | undefined

/** Returns an address, in words. */
function allot(core: Core, size: number): number {
  if (used && used + size > ARENA_WORDS) {
    epoch++
    used = 0
  }
  used += size
  reserve(core, ARENA + 4 * used)
  return ARENA_START + used - size
}

function place(core: Core, grammar: Grammar, automaton: Automaton, before?: Placement): Placement {
  // A lazy table gets room to grow.
  const { states, cache } = automaton
  const room = cache ? Math.min(2 * states + 31, MAX_STATES) : states
  const table = new ResidentTable(grammar, automaton, room, before?.table.troubled, before?.table.callers)
  // A table that is fused again takes the place of the old one, if nothing else has come after that.
  if (before?.epoch === epoch && before.end === ARENA_START + used) used = before.table.address - ARENA_START
  table.address = allot(core, table.size)
  table.write(core.words, core.halves)
  const patience = before?.patience ?? 4096 + states * automaton.alphabet.classes
  const placement = {
    table,
    epoch,
    end: table.address + table.size,
    generation: cache?.generation,
    units: 0,
    due: PERIOD,
    patience,
    since: 0,
    mostWrong: before?.mostWrong ?? patience / 64,
    looks: 0,
  }
  placements.set(automaton, placement)
  return placement
}

/** Makes the automaton's table the one that the core reads, with a row for each of its states. */
export function bind(core: Core, grammar: Grammar, automaton: Automaton): ResidentTable {
  const generation = automaton.cache?.generation
  let placement = placements.get(automaton)
  if (placement?.epoch !== epoch || placement.table.room < automaton.states)
    placement = place(core, grammar, automaton, placement)
  const { table } = placement
  if (placement.generation !== generation) {
    table.write(core.words, core.halves)
    placement.generation = generation
  } else {
    if (generation) table.update(core.words, core.halves)
    if (placement === bound) return table
  }
  bound = placement
  core.words.copyWithin(0, table.address, table.address + table.headerSize)
  core.call.tableChanged()
  return table
}

/** Adds the states that have given much trouble to the bound table's set, and returns whether there are any new ones. */
function findTroubles({ words }: Core, placement: Placement, isEager: boolean): boolean {
  const { room, troubled } = placement.table
  const { size } = troubled
  const troubles = words.subarray(words[TROUBLES] >> 2, (words[TROUBLES] >> 2) + room)
  const [sum] = troubles
  if (sum <= (isEager ? 0 : placement.patience)) return false
  // Rare troubles cost less than the marks that open states write.
  const least = isEager ? 0 : Math.max(sum / 256, (placement.units - placement.since) / 8192)
  for (let state = 1; state < room; state++) if (troubles[state] > least) troubled.add(state)
  troubles.fill(0)
  placement.since = placement.units
  return troubled.size > size
}

/** Has the bound table's pops sampled if many are guessed wrong, and returns whether that has shown better guesses. */
function findCallers({ words, halves }: Core, placement: Placement, isEager: boolean): boolean {
  const { table } = placement
  if (!placement.looks) {
    if (words[words[POP_LOG] >> 2] <= (isEager ? 0 : placement.mostWrong)) return false
    placement.looks = isEager ? 2 : 2 * PLACES
    placement.mostWrong *= 8
  }
  // The lanes rest while pops are sampled, so every other look ends that, however few have come.
  const wantsMore = --placement.looks % 2 > 0
  table.samplePops(words, halves, wantsMore)
  if (!wantsMore) placement.due += placement.units / 16
  return !placement.looks && table.callers.haveImproved()
}

/** The bound table is about to read `units` more. With `isEager` it is tuned whether or not that pays. */
export function tune(core: Core, grammar: Grammar, automaton: Automaton, units: number, isEager: boolean): void {
  const placement = bound as Placement
  placement.units += units
  if ((placement.units < placement.due && !isEager) || automaton.cache) return
  placement.due = placement.units + PERIOD
  const { table } = placement
  if (findTroubles(core, placement, isEager) || findCallers(core, placement, isEager)) {
    placement.patience *= 2
    place(core, grammar, automaton, placement)
    bind(core, grammar, automaton)
    if (isEager) tune(core, grammar, automaton, 0, isEager)
    return
  }
  const cells = table.pairCells
  if (table.hasPairs || cells === Infinity || (placement.units < 4 * PERIOD + 24 * cells && !isEager)) return
  const address = allot(core, cells)
  if (placement.end === address) placement.end += cells
  if (placement.epoch === epoch) table.addPairs(core.words, address)
  bound = undefined
  bind(core, grammar, automaton)
}
