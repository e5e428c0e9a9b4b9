// What every decoder of a file does: it turns bytes into units a write at a time, and can start in the middle.

import { join } from '../runtime/text/backlog.js'
import type { Units } from '../runtime/text/encoding.js'
import type { Malformed } from './types.js'

export const NO_BYTES: Uint8Array = new Uint8Array()

/** A place where a fresh decoder can start: its offset in the file and in the units, and what to feed it first. */
export interface Restart {
  readonly byte: number
  readonly unit: number
  readonly primer: string
}

export const FILE_START: Restart = { byte: 0, unit: 0, primer: '' }

export type BadBytes = Pick<Malformed, 'offset' | 'byte'>

export interface Decoder {
  /** The units that have been returned, counted from the start of the file. */
  readonly offset: number
  /** The first that it has met. UTF-8 is not decoded, and malformed.ts watches it. */
  readonly malformed?: BadBytes
  /** The bytes may be overwritten afterwards. */
  write(bytes: Uint8Array, isLast: boolean): Units
}

export function bytesOf(ascii: string): Uint8Array {
  return Uint8Array.from(ascii, (character) => character.charCodeAt(0))
}

export function joinBytes(...pieces: Uint8Array[]): Uint8Array {
  return join(pieces) as Uint8Array
}
