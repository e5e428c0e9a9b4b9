// platform.ts for Node. A Buffer copies UTF-16 several times faster than TextEncoder encodes a string that is not all
// Latin-1.

import type { Core } from './core.js'

/** For each view of a memory, which is replaced when that grows. */
const buffers = new WeakMap<Uint8Array, Buffer>()

export function writeUnits({ bytes }: Core, text: string, address: number): void {
  let buffer = buffers.get(bytes)
  if (!buffer) {
    buffer = Buffer.from(bytes.buffer)
    buffers.set(bytes, buffer)
  }
  buffer.write(text, address, 'utf16le')
}

export function writeAscii(_core: Core, _text: string, _address: number): boolean {
  return false
}
