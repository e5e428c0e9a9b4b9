// units.ts for Node.

import type { Core } from './core.js'

let memory: Buffer | undefined

export function writeUnits(core: Core, text: string, address: number): void {
  // The view is empty once the memory has grown.
  if (!memory?.length) memory = Buffer.from(core.bytes.buffer)
  memory.write(text, address, 'utf16le')
}
