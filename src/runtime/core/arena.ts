// Shares out the core's memory for tables. When it is full, those that will be wanted last give way; any of them can be
// written again from its automaton.
//
// Dropping the least recently used would miss every time on a round of lexers that is one too long. So each tenant is
// expected back after the same gap as last time, and one that is overdue, or has come only once, is not expected soon.

import { ARENA } from '../../table/memory.js'
import { type Core, reserve } from './core.js'

const START = ARENA >> 2
/** 64 MiB, unless one table alone is larger. */
const END = START + (16 << 20)
/** 4 MiB. V8 may answer each growth of the memory with a full garbage collection. */
const GROWTH = 1 << 20
const NEVER = 2 ** 50

/** The arena holds nothing else of a lexer, so it keeps none alive. */
export class Tenant {
  /** False once any of its lots has been taken away. */
  isHoused = false
  lastVisit = -NEVER
  gap = 0
}

/** In words. */
interface Lot {
  readonly tenant: Tenant
  readonly from: number
  readonly to: number
}

/** In order of address. */
let lots: Lot[] = []
/** Counts visits. */
let now = 0

/** The core turns to this tenant from another. */
export function visit(tenant: Tenant): void {
  tenant.gap = ++now - tenant.lastVisit
  tenant.lastVisit = now
}

function expectedWait({ lastVisit, gap }: Tenant): number {
  const idle = now - lastVisit
  return gap >= NEVER ? NEVER + idle : idle > gap ? 2 * idle : gap - idle
}

/** Takes away all the lots of these tenants. */
export function evict(...tenants: Tenant[]): void {
  if (!tenants.some(({ isHoused }) => isHoused)) return
  for (const tenant of tenants) tenant.isHoused = false
  lots = lots.filter(({ tenant }) => tenant.isHoused)
}

/** The start of the stretch whose tenants can best be spared, or of one that is empty. */
function bestPlace(newcomer: Tenant, size: number): number {
  const waits = lots.map(({ tenant }) => (tenant === newcomer ? -1 : expectedWait(tenant)))
  let best = START
  let longest = -1
  for (let first = 0; first <= lots.length; first++) {
    const from = lots[first - 1]?.to ?? START
    if (from + size > END) break
    let wait = Infinity
    for (let at = first; lots[at]?.from < from + size && wait > longest; at++) wait = Math.min(wait, waits[at])
    if (wait > longest) [best, longest] = [from, wait]
  }
  return longest < 0 && newcomer.isHoused ? 0 : best
}

/** Returns an address, in words; or 0 if there is no room for a further lot beside the tenant's others. */
export function allot(core: Core, tenant: Tenant, size: number): number {
  const end = lots.at(-1)?.to ?? START
  const from = end + size <= END ? end : bestPlace(tenant, size)
  if (!from) return 0
  const lot = { tenant, from, to: from + size }
  if (from < end) evict(...lots.filter((other) => other.from < lot.to && other.to > from).map(({ tenant }) => tenant))
  lots.splice(lots.findLastIndex((other) => other.from < from) + 1, 0, lot)
  tenant.isHoused = true
  if (4 * lot.to > core.bytes.length) reserve(core, 4 * Math.max(lot.to, Math.min(lot.to + GROWTH, END)))
  return from
}
