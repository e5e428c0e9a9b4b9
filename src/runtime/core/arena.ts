// The cache of tables in the core's memory. Tables are placed end to end, and when the arena is full all are dropped;
// any of them can be written again from its automaton.

import { MAX_STATES } from '../../table/layout.js'
import { ARENA } from '../../table/memory.js'
import { ResidentTable } from '../../table/resident.js'
import type { Automaton, Grammar } from '../../table/types.js'
import { type Core, reserve } from './core.js'

/** 32 MiB, unless one table alone is larger. */
const ARENA_WORDS = 8 << 20

interface Placement {
  readonly table: ResidentTable
  readonly epoch: number
  generation?: object
}

const placements = new WeakMap<Automaton, Placement>()
let epoch = 0
let used = 0
let bound: Placement | undefined

function place(core: Core, grammar: Grammar, automaton: Automaton): Placement {
  // A lazy table gets room to grow.
  const { states, cache } = automaton
  const table = new ResidentTable(grammar, automaton, cache ? Math.min(2 * states + 31, MAX_STATES) : states)
  if (used && used + table.size > ARENA_WORDS) {
    epoch++
    used = 0
  }
  table.address = (ARENA >> 2) + used
  used += table.size
  reserve(core, ARENA + 4 * used)
  table.write(core.words, core.halves)
  const placement = { table, epoch, generation: cache?.generation }
  placements.set(automaton, placement)
  return placement
}

/** Makes the automaton's table the one that the core reads, with a row for each of its states. */
export function bind(core: Core, grammar: Grammar, automaton: Automaton): ResidentTable {
  const generation = automaton.cache?.generation
  let placement = placements.get(automaton)
  if (placement?.epoch !== epoch || placement.table.room < automaton.states) placement = place(core, grammar, automaton)
  const { table } = placement
  if (placement.generation !== generation) {
    table.write(core.words, core.halves)
    placement.generation = generation
  } else {
    table.writeModes(core.words)
    if (placement === bound) return table
  }
  bound = placement
  core.words.copyWithin(0, table.address, table.address + table.headerSize)
  core.call.tableChanged()
  return table
}
