// platform.ts for Node. A Buffer copies UTF-16 several times faster than TextEncoder encodes a string that is not all
// Latin-1.

import { RAW, WINDOW } from '../../table/memory.js'
import { UTF16 } from '../../table/protocol.js'
import type { Core } from './core.js'

let raw: Buffer | undefined

export function openText(core: Core, text: string, start: number, edge: number): void {
  // The view is empty once the memory has grown.
  if (!raw?.length) raw = Buffer.from(core.bytes.buffer, RAW, 2 * WINDOW)
  raw.write(text, 'utf16le')
  core.call.openWindow(start, text.length, UTF16, edge)
}
