// Copies input into the core.

import { RAW, UNITS } from '../../table/memory.js'
import { LATIN1, UTF8, UTF16 } from '../../table/protocol.js'
import type { Units } from '../text/encoding.js'
import type { Core } from './core.js'
import { writeAscii, writeUnits } from './platform.js'

/** Puts text at `address` if it goes in as bytes, or else at `wideAddress`. Returns the encoding that it has there. */
export function writeText(core: Core, units: Units, latin1: boolean, address: number, wideAddress: number): number {
  if (typeof units !== 'string') core.bytes.set(units, address)
  else if (!writeAscii(core, units, address)) {
    writeUnits(core, units, wideAddress)
    return UTF16
  }
  return latin1 ? LATIN1 : UTF8
}

/** Makes `units` the window at `start`, for the table that is bound. `edge` says what lies past it. */
export function openWindow(core: Core, units: Units, latin1: boolean, start: number, edge: number): void {
  core.call.openWindow(start, units.length, writeText(core, units, latin1, UNITS, RAW), edge)
}
