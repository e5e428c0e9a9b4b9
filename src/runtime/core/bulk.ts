// The kernels that only an Interner and spanlex/records need. They are a module of their own over the core's memory, so
// that other bundles do not carry them.

import type { Source } from '../text/source.js'
import { givenCore } from './core.js'
import { BULK } from './core-bytes.js'
import { fromText } from './inline.js'
import { type Bulk, type Kernel, sharedDesk } from './reading.js'

export function startBulk(): Bulk {
  const desk = sharedDesk()
  const { call } = desk.core
  const imports = { env: { memory: call.memory } }
  desk.bulk ??= (givenCore()
    ? call
    : new WebAssembly.Instance(new WebAssembly.Module(fromText(BULK)), imports).exports) as unknown as Bulk
  return desk.bulk
}

/** See assembly/tickets.ts. */
export const giveTickets: Kernel = ({ from, to, encoding, address, wideAddress }, count) =>
  startBulk().giveTicketsInBulk(count, from, to, encoding, address, wideAddress)

let memory: DataView | undefined
let viewed: Uint8Array | undefined

/** Where `coreView` has a byte for each unit of a range, which is the unit if that is ASCII; or 0. */
export function addressOf(source: Source, from: number, to: number): number {
  const desk = sharedDesk()
  return desk.holds(source, from) && to <= desk.to ? desk.address + from - desk.from : 0
}

export function coreView(): DataView {
  const { bytes } = sharedDesk().core
  if (!memory || viewed !== bytes) memory = new DataView(bytes.buffer)
  viewed = bytes
  return memory
}
