// platform.ts for Node. A Buffer copies UTF-16 several times faster than TextEncoder encodes a string that is not all
// Latin-1.

import type { Core } from './core.js'

let memory: Buffer | undefined

export function writeUnits(core: Core, text: string, address: number): void {
  // The view is empty once the memory has grown.
  if (!memory?.length) memory = Buffer.from(core.bytes.buffer)
  memory.write(text, address, 'utf16le')
}

export function writeAscii(_core: Core, _text: string, _address: number): boolean {
  return false
}
