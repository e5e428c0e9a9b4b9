// A file's bytes -> the units that a lexer reads. UTF-8 and Latin-1 stay bytes, and other encodings become strings. A
// byte-order mark is kept, for the lexer to pass over. Each decoder notes where it first meets malformed bytes.

import { characterLength, decode, textStart, type Units, wholeCharacters } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import { type Decoder, FILE_START, joinBytes, NO_BYTES } from './decoder.js'
import { Transcoder } from './transcode.js'
import type { Malformed } from './types.js'
import { isUtf8 } from './utf8.js'

class Bytes implements Decoder {
  malformed: Decoder['malformed'] = undefined
  /** The start of a character that the last write cut. */
  private rest = NO_BYTES

  constructor(
    public offset: number,
    private readonly watchFrom: number,
  ) {}

  write(bytes: Uint8Array, isLast: boolean): Units {
    const start = this.offset
    this.offset += bytes.length
    if (this.malformed || this.offset < this.watchFrom) return bytes
    let from = Math.max(0, this.watchFrom - start)
    const { rest } = this
    if (rest.length) {
      const joined = joinBytes(rest, bytes.subarray(0, 3))
      const length = characterLength(joined, 0)
      from = length - rest.length
      this.check(joined.subarray(0, length), start - rest.length, isLast || from < bytes.length)
    }
    if (!this.malformed && from < bytes.length) this.check(bytes.subarray(from), start + from, isLast)
    return bytes
  }

  /** `bytes` start with a character, at `offset`. */
  private check(bytes: Uint8Array, offset: number, isWhole: boolean): void {
    const whole = isWhole ? bytes : (wholeCharacters(bytes, false) as Uint8Array)
    this.rest = whole.length < bytes.length ? joinBytes(bytes.subarray(whole.length)) : NO_BYTES
    if (isUtf8(whole)) return
    for (let at = 0; at < whole.length && !this.malformed; ) {
      const byte = whole[at]
      const length = characterLength(whole, at)
      if (length < (byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4))
        this.malformed = { offset: offset + at, byte }
      at += length
    }
  }
}

/** Malformed bytes are looked for only from the unit `watchFrom` on, where a character must start. */
export function decoderFor(encoding: string, restart = FILE_START, watchFrom = 0): Decoder {
  if (encoding === 'latin1') return new Bytes(restart.unit, Infinity)
  return encoding === 'utf-8' ? new Bytes(restart.unit, watchFrom) : new Transcoder(encoding, restart, watchFrom)
}

/** A whole file as text, without its byte-order mark. */
export function decodeWhole(bytes: Uint8Array, encoding: string): { text: string; malformed?: Malformed } {
  const decoder = decoderFor(encoding)
  const units = decoder.write(bytes, true)
  const latin1 = encoding === 'latin1'
  const source = new Source(units, latin1, latin1 ? 0 : Math.max(0, textStart(units, {})))
  const text = decode(source.read(source.begin, source.length), latin1)
  const found = decoder.malformed
  return { text, malformed: found && { ...source.position(found.offset), ...found, encoding } }
}
