// Turns what stopped a scan into a LexError.

import { LexError, type LexErrorCode } from '../../contract/errors.js'
import type { Tokens } from '../../contract/tokens.js'
import { decode } from '../text/encoding.js'
import type { Source } from '../text/source.js'

export interface Fault {
  readonly code: LexErrorCode
  readonly offset: number
  /** With none, the message names the character at the offset. */
  readonly reason?: string
}

export const UTF16_FAULT: Fault = {
  code: 'utf-16',
  offset: 0,
  reason:
    "The bytes start with a UTF-16 byte-order mark (decode them with TextDecoder('utf-16le' or 'utf-16be') first)",
}

/** The most characters of the line to show on each side of the caret. */
const SHOWN = 36

/** One column for each character, and nothing that a terminal would obey. */
function visible(characters: readonly string[]): string {
  return characters
    .join('')
    .replace(/\t/g, ' ')
    .replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, '\ufffd')
}

export function lexError(fault: Fault, source: Source, mode: string, base: number, tokens?: Tokens): LexError {
  const { code, offset } = fault
  const { line, col } = source.position(offset)
  const around = (from: number, to: number): string[] => decode(source.read(from, to), source.latin1).split(/[\r\n]/)
  const before = [...(around(Math.max(source.begin, offset - 4 * SHOWN - 4), offset).pop() as string)]
  const after = [...around(offset, Math.min(source.length, offset + 4 * SHOWN + 4))[0]]
  const left = (before.length > SHOWN ? '…' : '') + visible(before.slice(-SHOWN))
  const right = visible(after.slice(0, SHOWN)) + (after.length > SHOWN ? '…' : '')
  const character = after[0] ?? source.slice(offset, offset + 1)
  const number = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')
  const name = /[ -~]/.test(character) ? JSON.stringify(character) : `"${visible([character])}" (U+${number})`
  const reason = fault.reason ?? `No rule matches ${character < ' ' ? JSON.stringify(character) : name}`
  const excerpt = code === 'utf-16' ? '' : `:\n  ${left}${right}\n  ${' '.repeat([...left].length)}^`
  const message = `${reason} at line ${line}, column ${col}, in mode "${mode}"${excerpt}`
  return new LexError(message, { code, offset: base + offset, line, col, mode }, tokens)
}
