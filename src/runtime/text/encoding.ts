// Strings, UTF-8 and Latin-1: reading the same text from each.

import type { Input } from '../../contract/lexer.js'

export type Units = string | Uint8Array

/** Positions in the core are signed 32-bit integers. */
export const MAX_INPUT = 2 ** 31 - 2 ** 20

export function unitsOf(input: Input): Units {
  if (typeof input === 'string' || input instanceof Uint8Array) return input
  // By tag, so that bytes from another realm are taken too.
  const tag = Object.prototype.toString.call(input)
  if (/Uint8Array/.test(tag)) return input as unknown as Uint8Array
  if (/ArrayBuffer/.test(tag)) return new Uint8Array(input)
  throw new TypeError(`The input must be a string, a Uint8Array or an ArrayBuffer, not ${tag.slice(8, -1)}`)
}

export function cut(units: Units, from: number, to: number): Units {
  return typeof units === 'string' ? units.slice(from, to) : units.subarray(from, to)
}

export function unitAt(units: Units, at: number): number {
  return typeof units === 'string' ? units.charCodeAt(at) : units[at]
}

/** Where the text starts: past a byte-order mark, or -1 if the mark is that of UTF-16. */
export function textStart(units: Units, latin1: boolean, keepBom: boolean): number {
  if (typeof units === 'string') return !keepBom && units.charCodeAt(0) === 0xfeff ? 1 : 0
  if (latin1) return 0
  if (units[0] + units[1] === 0xff + 0xfe) return -1
  return !keepBom && units[0] === 0xef && units[1] === 0xbb && units[2] === 0xbf ? 3 : 0
}

function fullLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4
}

/** The bytes of the UTF-8 character at `at`. A malformed one is the longest start of a valid one. Only 4 is two units. */
export function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]
  if (lead < 0xc2) return 1
  const second = bytes[at + 1]
  if (
    second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0) ||
    second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xff)
  )
    return 1
  const full = fullLength(lead)
  let length = 1
  while (length < full && (bytes[at + length] & 0xc0) === 0x80) length++
  return length
}

/** The code point of a character of that `characterLength`, or U+FFFD if it is malformed. */
export function codePointAt(bytes: Uint8Array, at: number, length: number): number {
  const lead = bytes[at]
  if (lead < 0x80) return lead
  if (length < 2 || length < fullLength(lead)) return 0xfffd
  let code = lead & (0x7f >> length)
  for (let i = 1; i < length; i++) code = (code << 6) | (bytes[at + i] & 0x3f)
  return code
}

/** `units` without a last character that more input could complete. */
export function wholeCharacters(units: Units, latin1: boolean): Units {
  const { length } = units
  if (typeof units === 'string') return (units.charCodeAt(length - 1) & 0xfc00) === 0xd800 ? units.slice(0, -1) : units
  for (let at = length - 1; !latin1 && at >= 0 && at > length - 4; at--) {
    if (fullLength(units[at]) > length - at && characterLength(units, at) === length - at) return units.subarray(0, at)
  }
  return units
}

/** The offset `count` UTF-16 units after `from`, or the next one that is not inside a character. */
export function advance(units: Units, from: number, count: number, latin1: boolean): number {
  let at = from + count
  if (typeof units === 'string') return count && (units.codePointAt(at - 1) as number) > 0xffff ? at + 1 : at
  if (latin1) return at
  at = from
  for (let left = count; left > 0; ) {
    const length = characterLength(units, at)
    at += length
    left -= length === 4 ? 2 : 1
  }
  return at
}

/** The UTF-16 units in a range of UTF-8. */
export function countUnits(bytes: Uint8Array, from: number, to: number): number {
  let count = 0
  for (let at = from; at < to; ) {
    const length = characterLength(bytes, at)
    at += length
    count += length === 4 ? 2 : 1
  }
  return count
}

let decoder: TextDecoder | undefined

/** For a host with no TextDecoder, such as Jest's jsdom. */
function decodeSlowly(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; ) {
    const length = characterLength(bytes, at)
    text += String.fromCodePoint(codePointAt(bytes, at, length))
    at += length
  }
  return text
}

export function decode(units: Units, latin1: boolean): string {
  if (typeof units === 'string') return units
  // TextDecoder's "latin1" is windows-1252.
  if (latin1) return fromUnits(units)
  if (!decoder && typeof TextDecoder === 'undefined') return decodeSlowly(units)
  decoder ??= new TextDecoder('utf-8', { ignoreBOM: true })
  // Browsers refuse to decode memory that is shared or resizable.
  const buffer: ArrayBufferLike & { resizable?: boolean } = units.buffer
  return decoder.decode(buffer instanceof ArrayBuffer && !buffer.resizable ? units : new Uint8Array(units))
}

/** A string with these UTF-16 units. */
export function fromUnits(units: Uint8Array | Uint16Array, from = 0, to = units.length): string {
  let text = ''
  for (let at = from; at < to; ) {
    // Arguments are taken from a plain array several times faster than from a typed one.
    const part = new Array<number>(Math.min(to - at, 8192))
    for (let i = 0; i < part.length; i++) part[i] = units[at++]
    text += String.fromCharCode.apply(null, part)
  }
  return text
}
