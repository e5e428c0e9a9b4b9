// What a host can do faster in a way of its own, done with web standards. The Node build uses platform.node.ts instead.

import { RAW, RAW_BYTES } from '../../table/memory.js'
import { ENCODED, UTF16 } from '../../table/protocol.js'
import { type CopyString, type Core, startStrings } from './core.js'

/** Below this length a loop beats a call into the host. */
const SHORT = 48

let copyString: CopyString | null | undefined
const encoder = new TextEncoder()
let raw: Uint8Array = new Uint8Array()

/** Makes a string the core's window. */
export function openText(core: Core, text: string, start: number, edge: number): void {
  if (copyString === undefined) copyString = startStrings(core)
  if (copyString) copyString(text, RAW)
  else {
    // The view is empty once the memory has grown.
    if (!raw.length) raw = core.bytes.subarray(RAW, RAW + RAW_BYTES)
    if (text.length > SHORT && core.call.openWindow(start, encoder.encodeInto(text, raw).written, ENCODED, edge)) return
    const { halves } = core
    for (let i = 0; i < text.length; i++) halves[(RAW >> 1) + i] = text.charCodeAt(i)
  }
  core.call.openWindow(start, text.length, UTF16, edge)
}
