// Which encoding a file is in.

import { FAULT, Failure } from '../failure.js'
import { tell } from './messages.js'

/** The bytes that tell every byte-order mark from the others. */
export const MARK_BYTES = 4
const SAMPLE_BYTES = 512

/** The standard name for a label, or undefined. `latin1` is the library's, though TextDecoder takes it for windows-1252. */
export function encodingName(label: string): string | undefined {
  if (/^latin-?1$/i.test(label)) return 'latin1'
  try {
    return new TextDecoder(label).encoding
  } catch {
    return undefined
  }
}

export function mayStartMark(byte: number): boolean {
  return byte === 0 || byte === 0xef || byte >= 0xfe
}

/** In UTF-16 every other byte of ASCII text is zero, and text in UTF-8 has no zero bytes. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const pairs = Math.min(head.length, SAMPLE_BYTES) >> 1
  const zeros = [0, 0]
  for (let at = 0; at < 2 * pairs; at++) zeros[at & 1] += Number(!head[at])
  const [even, odd] = zeros
  const most = Math.max(even, odd)
  if (pairs < 2 || 2 * most < pairs || 8 * Math.min(even, odd) > most) return undefined
  return odd > even ? 'utf-16le' : 'utf-16be'
}

/** The encoding that a byte-order mark declares. */
export function markedEncoding(head: Buffer, file: string): string | undefined {
  const start = head.toString('hex', 0, MARK_BYTES)
  if (start === 'fffe0000' || start === '0000feff') {
    throw new Failure(file, 'it is in UTF-32, which spanlex does not read; save it as UTF-8', FAULT)
  }
  if (start.startsWith('efbbbf')) return 'utf-8'
  return start.startsWith('fffe') ? 'utf-16le' : start.startsWith('feff') ? 'utf-16be' : undefined
}

/** For a file with no mark: the encoding that was given, or else a guess, of which the user is told unless it is UTF-8. */
export function unmarkedEncoding(head: Buffer, file: string, given: string | undefined): string {
  const guess = given ? undefined : unmarkedUtf16(head)
  if (guess)
    tell('warning', { file }, `it has no byte-order mark but looks like ${guess}, and is read so; see --encoding`)
  return given ?? guess ?? 'utf-8'
}
