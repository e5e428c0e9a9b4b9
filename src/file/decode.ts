// A file's bytes -> the units that a lexer reads. UTF-8 and Latin-1 stay bytes, and other encodings become strings. A
// byte-order mark is kept, for the lexer to pass over. Each decoder notes where it first meets malformed bytes.

import { join } from '../runtime/text/backlog.js'
import { characterLength, decode, textStart, type Units, wholeCharacters } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import type { Malformed } from './types.js'
import { isUtf8 } from './utf8.js'

export const NO_BYTES: Uint8Array = new Uint8Array()

/** A place where a fresh decoder can start: its offset in the file and in the units, and what to feed it first. */
export interface Restart {
  readonly byte: number
  readonly unit: number
  readonly primer: string
}

export const FILE_START: Restart = { byte: 0, unit: 0, primer: '' }

export interface Decoder {
  /** The units that have been returned, counted from the start of the file. */
  readonly offset: number
  readonly malformed?: Pick<Malformed, 'offset' | 'byte'>
  /** The bytes may be overwritten afterwards. */
  write(bytes: Uint8Array, isLast: boolean): Units
}

export function bytesOf(ascii: string): Uint8Array {
  return Uint8Array.from(ascii, (character) => character.charCodeAt(0))
}

export function joinBytes(...pieces: Uint8Array[]): Uint8Array {
  return join(pieces) as Uint8Array
}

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

/**
 * Node's decoder throws if a write gives more than two units for each of its bytes. In these encodings a malformed
 * sequence can, so a write of fewer than LEAST_WRITE bytes waits for the next.
 */
const LONG_SEQUENCES = ['gb18030', 'euc-jp', 'iso-2022-jp']
export const LEAST_WRITE = 4

/** How the encodings that can hold U+FFFD write it. There it is a character like any other. */
const REPLACEMENTS: Readonly<Record<string, readonly number[] | undefined>> = {
  'utf-16le': [0xfd, 0xff],
  'utf-16be': [0xff, 0xfd],
  gb18030: [0x84, 0x31, 0xa4, 0x37],
  gbk: [0x84, 0x31, 0xa4, 0x37],
}

export class Transcoder implements Decoder {
  offset: number
  /** The bytes that have been decoded, counted from the start of the file, and those of the last write. */
  byte: number
  taken = NO_BYTES
  malformed: Decoder['malformed'] = undefined
  private readonly decoder: TextDecoder
  private waiting = NO_BYTES
  /** The last bytes before `taken`, with which a character may have started. */
  private tail = NO_BYTES

  constructor(
    readonly encoding: string,
    { byte, unit, primer }: Restart,
    private readonly watchFrom: number,
  ) {
    this.offset = unit
    this.byte = byte
    this.decoder = new TextDecoder(encoding, { ignoreBOM: true })
    this.decoder.decode(bytesOf(primer), { stream: true })
  }

  write(chunk: Uint8Array, isLast: boolean): Units {
    const { decoder } = this
    // Browsers refuse to decode memory that is shared or can be resized.
    const isPlain = chunk.buffer instanceof ArrayBuffer && !Object(chunk.buffer).resizable
    const bytes = this.waiting.length || !isPlain ? joinBytes(this.waiting, chunk) : chunk
    const isShort = bytes.length < LEAST_WRITE && LONG_SEQUENCES.includes(this.encoding)
    this.waiting = isShort && !isLast ? joinBytes(bytes) : NO_BYTES
    this.taken = isShort && !isLast ? NO_BYTES : bytes
    if (isShort && !isLast) return ''
    // Without `stream`, some versions of Node decode windows-1252 as Latin-1.
    const text = decoder.decode(bytes, { stream: !isShort }) + (isLast ? decoder.decode() : '')
    if (!this.malformed) this.watch(text, bytes)
    this.offset += text.length
    this.byte += bytes.length
    return text
  }

  private watch(text: string, bytes: Uint8Array): void {
    const { offset, tail } = this
    const replacement = REPLACEMENTS[this.encoding]
    let index = text.indexOf('\ufffd', this.watchFrom - offset)
    if (replacement && index >= 0) {
      const around = joinBytes(tail, bytes)
      const isWrittenAt = (at: number): boolean => replacement.every((byte, i) => around[at + i] === byte)
      if (this.encoding.startsWith('utf-16')) {
        const first = 2 * offset - this.byte + tail.length
        while (index >= 0 && isWrittenAt(first + 2 * index)) index = text.indexOf('\ufffd', index + 1)
      } else {
        // Offsets in the text do not tell those in the bytes here, so the two are only compared by their counts.
        const written = around.filter((_, at) => isWrittenAt(at)).length
        if (text.split('\ufffd').length - 1 <= written) index = -1
      }
    }
    if (index >= 0) this.malformed = { offset: offset + index }
    if (replacement) this.tail = joinBytes(tail, bytes.subarray(-3)).subarray(-3)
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
