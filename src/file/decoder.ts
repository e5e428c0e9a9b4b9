// A file's bytes -> the units that a lexer reads, a write at a time. UTF-8 and Latin-1 stay bytes, and other encodings
// become strings. A byte-order mark is kept, for the lexer to pass over.

import type { Units } from '../runtime/text/encoding.js'
import { staysBytes } from './encodings.js'
import { FILE_START, HostDecoder } from './host-decoder.js'
import type { BadBytes } from './malformed.js'

export interface Decoder {
  /** The units that have been returned, counted from the start of the file. */
  readonly offset: number
  /** The first that it has met. UTF-8 is not decoded, and malformed.ts watches it. */
  readonly malformed?: BadBytes
  /** The bytes may be overwritten afterwards. */
  write(bytes: Uint8Array, isLast: boolean): Units
}

class Bytes implements Decoder {
  constructor(public offset: number) {}

  write(bytes: Uint8Array): Units {
    this.offset += bytes.length
    return bytes
  }
}

/** Malformed bytes are looked for only from the unit `watchFrom` on. */
export function decoderFor(encoding: string, restart = FILE_START, watchFrom = 0): Decoder {
  return staysBytes(encoding) ? new Bytes(restart.unit) : new HostDecoder(encoding, restart, watchFrom)
}
