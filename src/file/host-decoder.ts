// Decodes any encoding but UTF-8 and Latin-1 to strings, with the host's TextDecoder.

import type { Units } from '../runtime/text/encoding.js'
import { bytesOf, joinBytes, NO_BYTES } from './bytes.js'
import type { BadBytes } from './malformed.js'

/** A place where a fresh decoder can start: its offset in the file and in the units, and what to feed it first. */
export interface Restart {
  readonly byte: number
  readonly unit: number
  readonly primer: string
}

export const FILE_START: Restart = { byte: 0, unit: 0, primer: '' }

/**
 * Node's decoder throws if a write gives more than two units for each of its bytes. In these encodings a malformed
 * sequence can, so a write of fewer than LEAST_WRITE bytes waits for the next.
 */
const LONG_SEQUENCES = ['gb18030', 'euc-jp', 'iso-2022-jp']
const LEAST_WRITE = 4

/** Finds, from `from` on, the first U+FFFD of a write's text that stands for malformed bytes. It must see each write. */
type Sieve = (text: string, from: number, bytes: Uint8Array, isLast: boolean) => number

/** In UTF-16, U+FFFD can be a character like any other. Its place in the bytes tells. */
function utf16Sieve(written: readonly number[]): Sieve {
  /** The bytes that have yet to give their units. */
  let rest = NO_BYTES
  return (text, from, bytes) => {
    const before = rest
    const byteAt = (at: number): number => (at < before.length ? before[at] : bytes[at - before.length])
    let index = text.indexOf('\ufffd', from)
    while (index >= 0 && written.every((byte, at) => byteAt(2 * index + at) === byte))
      index = text.indexOf('\ufffd', index + 1)
    const length = before.length + bytes.length - 2 * text.length
    rest = Uint8Array.from({ length }, (_, at) => byteAt(2 * text.length + at))
    return index
  }
}

/**
 * GB18030 can hold it too, as 84 31 A4 37. A second decoder reads 36 for each 37, which changes no character's length or
 * validity. It is spared most of a write that has no U+FFFD, since a byte below '0' puts it in step again.
 */
function gb18030Sieve(encoding: string): Sieve {
  const second = new TextDecoder(encoding, { ignoreBOM: true })
  return (text, from, bytes, isLast) => {
    const isSuspect = text.includes('\ufffd', from)
    const start = isSuspect ? 0 : Math.max(0, bytes.findLastIndex((byte) => byte < 0x30) - LEAST_WRITE)
    const other = Uint8Array.from(bytes.subarray(start), (byte) => (byte === 0x37 ? 0x36 : byte))
    const again = second.decode(other, { stream: !isLast })
    return isSuspect ? again.indexOf('\ufffd', from) : -1
  }
}

function sieveFor(encoding: string): Sieve {
  if (encoding.startsWith('utf-16')) return utf16Sieve(encoding === 'utf-16le' ? [0xfd, 0xff] : [0xff, 0xfd])
  return encoding.startsWith('gb') ? gb18030Sieve(encoding) : (text, from) => text.indexOf('\ufffd', from)
}

export class HostDecoder {
  readonly encoding: string
  offset: number
  /** The bytes that have been decoded, counted from the start of the file, and those of the last write. */
  byte: number
  taken = NO_BYTES
  malformed?: BadBytes = undefined
  private readonly decoder: TextDecoder
  private waiting = NO_BYTES
  private readonly sieve: Sieve

  constructor(
    name: string,
    { byte, unit, primer }: Restart,
    private readonly watchFrom: number,
  ) {
    // The standard has one decoder for both, but Node's for gbk lacks the characters of four bytes.
    const encoding = name === 'gbk' ? 'gb18030' : name
    this.encoding = encoding
    this.offset = unit
    this.byte = byte
    this.sieve = sieveFor(encoding)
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
    const bad = this.malformed ? -1 : this.sieve(text, this.watchFrom - this.offset, bytes, isLast)
    if (bad >= 0) this.malformed = { offset: this.offset + bad }
    this.offset += text.length
    this.byte += bytes.length
    return text
  }
}
