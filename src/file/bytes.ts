import { join } from '../runtime/text/backlog.js'

export const NO_BYTES: Uint8Array = new Uint8Array()

export function bytesOf(ascii: string): Uint8Array {
  return Uint8Array.from(ascii, (character) => character.charCodeAt(0))
}

export function joinBytes(...pieces: Uint8Array[]): Uint8Array {
  return join(pieces) as Uint8Array
}
