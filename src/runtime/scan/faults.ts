// Turns what stopped a scan into a LexError.

import { LexError, type LexErrorCode } from '../../contract/errors.js'
import type { Tokens } from '../../contract/tokens.js'
import { MAX_PEEKS } from '../../table/actions.js'
import { MAX_DEPTH } from '../../table/memory.js'
import { decode } from '../text/encoding.js'
import type { Source } from '../text/source.js'

export interface Fault {
  readonly code: LexErrorCode
  readonly offset: number
  /** With none, the message names the character at the offset. */
  readonly reason?: string
  /** Where the rules that read furthest failed. */
  readonly failure?: { readonly offset: number; readonly rules: string[] }
  /** Whether it is a hook that is wrong, and not the input. */
  readonly isMisuse?: boolean
}

export const UNFINISHED = 'The input ends inside the token that starts'

/** `rule` and `closer` are those of an `until`. */
export function unexpectedEnd(offset: number, rule?: string, closer = ''): Fault {
  const shown = JSON.stringify(closer.length > SHOWN ? `${closer.slice(0, SHOWN)}…` : closer)
  const lack = rule === undefined ? '' : `Rule "${rule}" finds no closing ${visible([shown])}. `
  return { code: 'unexpected-end', offset, reason: lack + UNFINISHED }
}

export function tooDeep(offset: number): Fault {
  return { code: 'limit', offset, reason: `The mode stack is at its limit of ${MAX_DEPTH} (is a "pop" missing?)` }
}

export function tooLong(offset: number, maxPending: number): Fault {
  return { code: 'limit', offset, reason: `The stream's maxPending limit of ${maxPending} is too small for the token` }
}

export function endlessPeeks(offset: number, rule: string): Fault {
  const reason = `Rule "${rule}" is one of the "peek" rules that go round for ever (the limit is ${MAX_PEEKS} in a row; one of their modes must take the text)`
  return { code: 'limit', offset, reason }
}

export const UTF16_FAULT: Fault = {
  code: 'utf-16',
  offset: 0,
  reason:
    "The bytes start with a UTF-16 byte-order mark (decode them with TextDecoder('utf-16le' or 'utf-16be') first)",
}

/** The most characters of the line to show on each side of the caret. */
const SHOWN = 36
/** The most rules that a message names. */
const MOST_NAMED = 5

/** One column for each character, and nothing that a terminal would obey. */
function visible(characters: readonly string[]): string {
  return characters
    .join('')
    .replace(/\t/g, ' ')
    .replace(/[^ -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g, '\ufffd')
}

/** The character at an offset, or '' at the end, and two lines that show its place. */
function excerptAt(source: Source, offset: number): [string, string] {
  const around = (from: number, to: number): string[] => decode(source.read(from, to), source.latin1).split(/[\r\n]/)
  const before = [...(around(Math.max(source.begin, offset - 4 * SHOWN - 4), offset).pop() as string)]
  const after = [...around(offset, Math.min(source.length, offset + 4 * SHOWN + 4))[0]]
  const left = (before.length > SHOWN ? '…' : '') + visible(before.slice(-SHOWN))
  const right = visible(after.slice(0, SHOWN)) + (after.length > SHOWN ? '…' : '')
  const character = after[0] ?? decode(source.read(offset, Math.min(source.length, offset + 1)), true)
  return [character, `:\n  ${left}${right}\n  ${' '.repeat([...left].length)}^`]
}

function nameOf(character: string): string {
  if (character <= '~') return JSON.stringify(character)
  const number = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')
  return `"${visible([character])}" (U+${number})`
}

/** As in `rules "a" and "b" fail at "x"`. */
function causeOf(rules: readonly string[], character: string): string {
  const names = rules.map((rule, index) => (index < MOST_NAMED ? `"${rule}"` : '')).filter(Boolean)
  const last = rules.length > MOST_NAMED ? `${rules.length - MOST_NAMED} more` : names.pop()
  const who = names.length ? `rules ${names.join(', ')} and ${last} fail` : `rule ${last} fails`
  if (!character) return `${who} where the input ends`
  return character === '\n' || character === '\r' ? `${who} where the line ends` : `${who} at ${nameOf(character)}`
}

export function lexError(fault: Fault, source: Source, mode: string, base: number, tokens?: Tokens): LexError {
  const { code, offset } = fault
  const head = source.upTo((fault.failure?.offset ?? offset) + 1)
  const { line, col } = head.position(offset)
  const details = { code, offset: base + offset, line, col, mode }
  const place = `at line ${line}, column ${col}, in mode "${mode}"`
  const [character, excerpt] = excerptAt(source, offset)
  if (!fault.failure) {
    const reason = fault.reason ?? `No rule matches ${nameOf(character)}`
    return new LexError(`${reason} ${place}${code === 'utf-16' ? '' : excerpt}`, details, tokens)
  }
  const { rules } = fault.failure
  const failure = { offset: base + fault.failure.offset, ...head.position(fault.failure.offset), rules }
  const [last, there] = excerptAt(source, fault.failure.offset)
  const cause = `${causeOf(rules, last)}, at line ${failure.line}, column ${failure.col}${there}`
  // What was left open on an earlier line is as likely to be the mistake.
  const start = failure.line > line ? `${excerpt}\nThe ` : ': '
  return new LexError(`No rule matches the text ${place}${start}${cause}`, { ...details, failure }, tokens)
}
