// What a host can do faster in a way of its own, done with web standards. The Node build uses platform.node.ts instead.

import { RAW, UNITS } from '../../table/memory.js'
import { UTF8, UTF16 } from '../../table/protocol.js'
import { type CopyString, type Core, startStrings } from './core.js'

/** Below this length a loop beats a call into the host. */
const SHORT = 48

let copyString: CopyString | null | undefined
const encoder = new TextEncoder()

/** Makes a string the core's window. */
export function openText(core: Core, text: string, start: number, edge: number): void {
  if (copyString === undefined) copyString = startStrings(core)
  if (copyString) copyString(text, RAW)
  else {
    // In UTF-8 only ASCII fits in as many bytes as it has units.
    const room = core.bytes.subarray(UNITS, UNITS + text.length)
    if (text.length > SHORT && encoder.encodeInto(text, room).read === text.length) {
      core.call.openWindow(start, text.length, UTF8, edge)
      return
    }
    const { halves } = core
    for (let i = 0; i < text.length; i++) halves[(RAW >> 1) + i] = text.charCodeAt(i)
  }
  core.call.openWindow(start, text.length, UTF16, edge)
}
