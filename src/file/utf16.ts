// Tells UTF-16 that has no byte-order mark from text of single bytes, in any script.
//
// The answer depends on the first SAMPLE_BYTES alone, and never on how they came. So that a pipe need not wait for that many,
// a start that is plainly not UTF-16 settles it at once, for files too.

import { characterLength, codePointAt, wholeCharacters } from '../runtime/text/encoding.js'

export const SAMPLE_BYTES = 512
/** UTF-16 of Chinese or Japanese can pass for ASCII for a few characters, but seldom for this many bytes. */
const SURE_BYTES = 24
/** The high bytes of scripts that are also common characters: tab, LF and CR for those of India, and `0` for kana. */
const DISGUISES = [0x09, 0x0a, 0x0d, 0x30]

function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13 && code !== 11)
}

/** Coloured logs have escapes. */
function isOddControl(code: number): boolean {
  return code < 32 && code !== 27 && !isSpace(code)
}

function isDisguised(bytes: Uint8Array): boolean {
  return [0, 1].some(
    (side) => DISGUISES.includes(bytes[side]) && bytes.every((b, at) => at % 2 !== side || b === bytes[side]),
  )
}

/** How many bytes at the start are text in UTF-8, and whether that is enough to be sure. */
function plainStart(head: Uint8Array): { length: number; isSure: boolean } {
  const bytes = wholeCharacters(head.subarray(0, SAMPLE_BYTES), false) as Uint8Array
  for (let at = 0; at < bytes.length; ) {
    const length = characterLength(bytes, at)
    const code = codePointAt(bytes, at, length)
    if (code === 0xfffd || isOddControl(code)) return { length: at, isSure: false }
    at += length
    const isEnough = at >= SURE_BYTES || (at >= 3 && isSpace(code))
    if (isEnough && !isDisguised(bytes.subarray(0, at))) return { length: at, isSure: true }
  }
  return { length: Infinity, isSure: false }
}

export function isPlainlyUtf8(head: Uint8Array): boolean {
  return plainStart(head).isSure
}

/** Latin, common punctuation, and the halves of emoji. */
function isCommon(unit: number): boolean {
  const isMark = (unit >= 0x2010 && unit <= 0x2027) || unit === 0x20ac
  return unit < 0x100 ? unit >= 32 || isSpace(unit) : isMark || (unit >= 0xd800 && unit < 0xe000)
}

/** From Greek to the scripts of South-East Asia, and kana. */
function isAlphabetic(unit: number): boolean {
  return (unit >= 0x370 && unit < 0x1b00) || unit >> 8 === 0x30
}

/** Chinese characters, kana, Hangul, and their punctuation. */
function isEastAsian(unit: number): boolean {
  const high = unit >> 8
  return high === 0x30 || high === 0xff || (high >= 0x4e && high <= 0x9f) || (unit >= 0xac00 && unit <= 0xd7a3)
}

function looksWide(bytes: Uint8Array, high: number): boolean {
  const units = Array.from(
    { length: bytes.length >> 1 },
    (_, at) => (bytes[2 * at + high] << 8) | bytes[2 * at + 1 - high],
  )
  const count = (test: (unit: number) => boolean): number => units.filter(test).length
  // Mostly Latin text has a zero in every other byte, whatever else it holds.
  const narrow = count((unit) => unit < 0x100)
  if (2 * narrow >= units.length && 8 * count((unit) => !(unit & 0xff)) <= narrow) return true
  if (count((unit) => isCommon(unit) || isAlphabetic(unit)) >= 0.9 * units.length) return true
  // Any two letters of ASCII make a Chinese character, and any two bytes of GBK or EUC-KR may be Hangul.
  const isMixed = bytes.some(isOddControl) && 10 * bytes.filter((byte) => byte > 0x7f).length >= bytes.length
  const hasKana = 4 * count((unit) => unit > 0x3040 && unit < 0x3100) >= units.length
  return (isMixed || hasKana) && count((unit) => isCommon(unit) || isEastAsian(unit)) >= 0.95 * units.length
}

export function guessUtf16(head: Uint8Array): string | undefined {
  const { length, isSure } = plainStart(head)
  if (isSure || length === Infinity || head.length < 4) return undefined
  const sample = head.subarray(0, SAMPLE_BYTES)
  return looksWide(sample, 1) ? 'utf-16le' : looksWide(sample, 0) ? 'utf-16be' : undefined
}
