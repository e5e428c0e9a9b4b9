// A file's bytes -> the units that a lexer reads. UTF-8 and Latin-1 stay bytes, and other encodings become strings. A
// byte-order mark is kept, for the lexer to pass over.

import { decode, textStart, type Units } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import { type Decoder, FILE_START } from './decoder.js'
import { staysBytes } from './encodings.js'
import { firstMalformed } from './malformed.js'
import { Transcoder } from './transcode.js'
import type { Malformed } from './types.js'

class Bytes implements Decoder {
  constructor(public offset: number) {}

  write(bytes: Uint8Array): Units {
    this.offset += bytes.length
    return bytes
  }
}

/** Malformed bytes are looked for only from the unit `watchFrom` on. */
export function decoderFor(encoding: string, restart = FILE_START, watchFrom = 0): Decoder {
  return staysBytes(encoding) ? new Bytes(restart.unit) : new Transcoder(encoding, restart, watchFrom)
}

/** A whole file as text, without its byte-order mark. */
export function decodeWhole(bytes: Uint8Array, encoding: string): { text: string; malformed?: Malformed } {
  const decoder = decoderFor(encoding)
  const units = decoder.write(bytes, true)
  const latin1 = encoding === 'latin1'
  const source = new Source(units, latin1, latin1 ? 0 : Math.max(0, textStart(units, {})))
  const text = decode(source.read(source.begin, source.length), latin1)
  const found = encoding === 'utf-8' ? firstMalformed(bytes, 0) : decoder.malformed
  return { text, malformed: found && { ...source.position(found.offset), ...found, encoding } }
}
