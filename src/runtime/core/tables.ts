// Keeps each automaton's table in the arena, and binds one at a time for the core to read.

import { MAX_STATES } from '../../table/layout.js'
import { ResidentTable } from '../../table/resident.js'
import type { Automaton, Grammar } from '../../table/types.js'
import { allot, evict, Tenant, visit } from './arena.js'
import type { Core } from './core.js'

export interface Placement {
  readonly tenant: Tenant
  readonly table: ResidentTable
  /** That of the lazy automaton, when the table was last written. */
  generation?: object
}

const placements = new WeakMap<Automaton, Placement>()
let bound: Placement | undefined

/** Writes the automaton's table afresh, with what has been learnt of it. */
export function place(core: Core, grammar: Grammar, automaton: Automaton): Placement {
  const { states, cache } = automaton
  const { tenant = new Tenant(), table: before } = placements.get(automaton) ?? {}
  // A lazy table gets room to grow.
  const room = cache ? Math.min(2 * states + 31, MAX_STATES) : states
  const table = new ResidentTable(grammar, automaton, room, before?.troubled, before?.callers)
  evict(tenant)
  table.address = allot(core, tenant, table.size)
  table.write(core.words, core.halves)
  const placement = { tenant, table, generation: cache?.generation }
  placements.set(automaton, placement)
  return placement
}

/** Has the core read a table's header, which is new or has changed. */
export function readHeader(core: Core, { address, headerSize }: ResidentTable): void {
  core.words.copyWithin(0, address, address + headerSize)
  core.call.tableChanged()
}

/** Makes the automaton's table the one that the core reads, with a row for each of its states. */
export function bind(core: Core, grammar: Grammar, automaton: Automaton): Placement {
  const generation = automaton.cache?.generation
  let placement = placements.get(automaton)
  if (!placement?.tenant.isHoused || placement.table.room < automaton.states)
    placement = place(core, grammar, automaton)
  const { table, tenant } = placement
  if (placement.generation !== generation) {
    table.write(core.words, core.halves)
    placement.generation = generation
  } else {
    if (generation) table.update(core.words, core.halves)
    if (placement === bound) return placement
  }
  if (tenant !== bound?.tenant) visit(tenant)
  bound = placement
  readHeader(core, table)
  return placement
}
