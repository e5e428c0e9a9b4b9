// Which encoding a file is in. The first of these that applies decides: `latin1` was asked for, which is how binary data
// is read; a byte-order mark; the encoding that was asked for; a look of UTF-16; and otherwise UTF-8.

import { isLatin1 } from '../runtime/scan/settings.js'

/** The bytes that tell every byte-order mark from the others. */
const MARK_BYTES = 4
const SAMPLE_BYTES = 512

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

/** Whether a lexer reads this encoding as it is. The others are decoded first. */
export function staysBytes(encoding: string): boolean {
  return encoding === 'utf-8' || encoding === 'latin1'
}

/** Whether more bytes could change what mark these start with. */
export function mayStartMark(head: Uint8Array): boolean {
  return head.length < MARK_BYTES && MARKS.some(([, mark]) => head.every((byte, at) => byte === mark[at]))
}

/** The encoding that a byte-order mark declares, which may be 'utf-32'. */
export function markedEncoding(head: Uint8Array): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, at) => byte === head[at]))?.[0]
}

/** In UTF-16 every other byte of ASCII text is zero, and text in UTF-8 has no zero bytes. */
export function guessUtf16(head: Uint8Array): string | undefined {
  const pairs = Math.min(head.length, SAMPLE_BYTES) >> 1
  const zeros = [0, 0]
  for (let at = 0; at < 2 * pairs; at++) zeros[at & 1] += Number(!head[at])
  const [even, odd] = zeros
  const most = Math.max(even, odd)
  if (pairs < 2 || 2 * most < pairs || 8 * Math.min(even, odd) > most) return undefined
  return odd > even ? 'utf-16le' : 'utf-16be'
}

/** `given` is a standard name. */
export function chooseEncoding(head: Uint8Array, given: string | undefined): { encoding: string; isGuess: boolean } {
  const known = given === 'latin1' ? given : (markedEncoding(head) ?? given)
  const guess = known ? undefined : guessUtf16(head)
  return { encoding: known ?? guess ?? 'utf-8', isGuess: guess !== undefined }
}
