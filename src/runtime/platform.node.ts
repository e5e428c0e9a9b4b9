// platform.ts for Node. A Buffer can skip the zeroing of fresh memory, and copies UTF-16 several times faster than
// TextEncoder encodes a string that is not all Latin-1.

import { RAW, RAW_BYTES, UTF16 } from '../table/protocol.js'
import type { Core } from './core.js'

let raw: Buffer | undefined

/** Below this size, zeroing costs less than the call that turns it off. */
const LEAST_UNZEROED = 4096

export function allocate(size: number): ArrayBufferLike {
  return size < LEAST_UNZEROED ? new ArrayBuffer(size) : Buffer.allocUnsafeSlow(size).buffer
}

export function openText(core: Core, text: string, start: number, edge: number): void {
  // The view is empty once the memory has grown.
  if (!raw?.length) raw = Buffer.from(core.bytes.buffer, RAW, RAW_BYTES)
  raw.write(text, 'utf16le')
  core.call.openWindow(start, text.length, UTF16, edge)
}
