// Copies input into the core.

import { UNITS } from '../../table/memory.js'
import { LATIN1, UTF8 } from '../../table/protocol.js'
import type { Units } from '../text/encoding.js'
import type { Core } from './core.js'
import { openText } from './platform.js'

/** Makes `units` the window at `start`, for the table that is bound. `edge` says what lies past it. */
export function openWindow(core: Core, units: Units, latin1: boolean, start: number, edge: number): void {
  if (typeof units === 'string') openText(core, units, start, edge)
  else {
    core.bytes.set(units, UNITS)
    core.call.openWindow(start, units.length, latin1 ? LATIN1 : UTF8, edge)
  }
}
