// Which encoding a file is in. The first of these that applies decides: `latin1` was asked for, which is how binary data
// is read; a byte-order mark; the encoding that was asked for; an XML declaration; a look of UTF-16; and otherwise UTF-8.

import { isLatin1 } from '../runtime/scan/settings.js'

import { decode } from '../runtime/text/encoding.js'
import { guessUtf16, isPlainlyUtf8, SAMPLE_BYTES } from './utf16.js'

/** The bytes that tell every byte-order mark from the others. */
const MARK_BYTES = 4
const XML_START = '<?xml'

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['utf-32', [0xff, 0xfe, 0, 0]],
  ['utf-32', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
]

/** The standard name for a label, or undefined. `latin1` is the library's, though TextDecoder takes it for windows-1252. */
export function encodingName(label: string): string | undefined {
  if (isLatin1(label)) return 'latin1'
  try {
    // Node's own spellings are no standard labels.
    return new TextDecoder(/^(utf16le|ucs2)$/i.test(label) ? 'utf-16le' : label).encoding
  } catch {
    return undefined
  }
}

/** The standard name for the option `encoding`. */
export function givenEncoding(label: string | undefined): string | undefined {
  const name = label === undefined ? undefined : encodingName(label)
  if (name || label === undefined) return name
  throw new RangeError(`encoding must be a label that TextDecoder knows, such as 'windows-1252', not ${label}`)
}

/** The bytes in each unit of the text, or 0 if that varies. */
export function unitBytes(encoding: string): number {
  return encoding.startsWith('utf-16') ? 2 : /^(gb|big5|euc|shift|iso-2022)/.test(encoding) ? 0 : 1
}

/** Whether a lexer reads this encoding as it is. The others are decoded first. */
export function staysBytes(encoding: string): boolean {
  return encoding === 'utf-8' || encoding === 'latin1'
}

/** The encoding that a byte-order mark declares, which may be 'utf-32'. */
export function markedEncoding(head: Uint8Array): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, at) => byte === head[at]))?.[0]
}

/** A declaration that can be read as ASCII is wrong if it says UTF-16, and UTF-8 takes in ASCII. */
function declaredEncoding(head: Uint8Array): string | undefined {
  const start = decode(head.subarray(0, head[0] === 60 ? SAMPLE_BYTES : 0), true)
  const label = /^<\?xml\s[^>]*?\bencoding\s*=\s*(["'])([\w.:-]+)\1/.exec(start)?.[2]
  // TextDecoder would take it for windows-1252.
  if (/^iso-8859-1$/i.test(`${label}`)) return 'latin1'
  const name = label && !/ascii/i.test(label) ? encodingName(label) : undefined
  return name?.startsWith('utf-16') ? undefined : name
}

/** Whether no more bytes could change what `chooseEncoding` says. */
export function isEnoughToChoose(head: Uint8Array, given: string | undefined): boolean {
  if (head.length < MARK_BYTES && MARKS.some(([, mark]) => head.every((byte, at) => byte === mark[at]))) return false
  if (given || markedEncoding(head) || head.length >= SAMPLE_BYTES) return true
  const start = decode(head, true)
  return isPlainlyUtf8(head) && (!XML_START.startsWith(start.slice(0, XML_START.length)) || start.includes('>'))
}

/** `given` is a standard name. */
export function chooseEncoding(head: Uint8Array, given: string | undefined): { encoding: string; isGuess: boolean } {
  const known = given === 'latin1' ? given : (markedEncoding(head) ?? given ?? declaredEncoding(head))
  const guess = known ? undefined : guessUtf16(head)
  return { encoding: known ?? guess ?? 'utf-8', isGuess: guess !== undefined }
}
