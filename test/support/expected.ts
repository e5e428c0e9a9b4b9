// What a lexer must report for an input: the oracle's spans, with decoding, offsets, lines and columns around them.

import type { ScanOptions } from '../../src/contract/lexer.js'
import type { Position, Token } from '../../src/contract/tokens.js'
import { type Oracle, type Step, stackOf } from './oracle.js'

export type Source = string | Uint8Array

export interface ExpectedToken extends Token {
  groups?: Record<string, string | undefined>
  /** Of each group that took part. */
  groupSpans: Record<string, number[] | undefined>
  endPosition: Position
}

export interface ExpectedError extends Position {
  code: string
  offset: number
  mode: string
}

export interface Expected {
  tokens: ExpectedToken[]
  error?: ExpectedError
  mode: string
  stack: string[]
  /** Of a reported offset, if a character starts there. */
  positionOf(offset: number): Position | undefined
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

/** The byte offset of each UTF-16 index. A U+FFFD stands for the most bytes that TextDecoder reads as just one. */
function byteOffsets(bytes: Uint8Array, text: string): number[] {
  const offsets: number[] = []
  let at = 0
  for (const character of text) {
    const code = character.codePointAt(0) as number
    let size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4
    while (code === 0xfffd && (at + size > bytes.length || decoder.decode(bytes.subarray(at, at + size)) !== character))
      size--
    for (let unit = 0; unit < character.length; unit++) offsets.push(at)
    at += size
  }
  offsets.push(at)
  return offsets
}

/** An input as the oracle sees it, and the way back to the offsets and positions that a lexer reports. */
export class Reading {
  readonly text: string
  private readonly mark: number
  private readonly offsets?: number[]
  private readonly lines: Uint32Array
  private readonly lineStarts = [0]

  constructor(source: Source, options: ScanOptions) {
    let text: string
    if (typeof source === 'string') text = source
    else if (options.encoding === 'latin1') text = Array.from(source, (byte) => String.fromCharCode(byte)).join('')
    else {
      text = decoder.decode(source)
      this.offsets = byteOffsets(source, text)
    }
    this.mark = text[0] === '\ufeff' && !options.keepBom ? 1 : 0
    this.text = text.slice(this.mark)
    for (const { index, 0: end } of this.text.matchAll(/\r\n|\r|\n/g)) this.lineStarts.push(index + end.length)
    this.lines = new Uint32Array(this.text.length + 1)
    for (const [line, start] of this.lineStarts.entries()) this.lines.fill(line, start, this.lineStarts[line + 1])
  }

  token({ type, start, end, match }: Extract<Step, { is: 'token' }>): ExpectedToken {
    const text = this.text.slice(start, end)
    const value = match?.pattern.value ? match.pattern.value(text) : text
    const { line, col } = this.position(start)
    const groupSpans = Object.fromEntries(
      Object.entries(match?.found?.indices?.groups ?? {}).map(([name, span]) => [
        name,
        span?.map((at) => this.groupOffset(at)),
      ]),
    )
    const more = { groups: match?.found?.groups, groupSpans, endPosition: this.position(end) }
    return { type, text, value, start: this.offset(start), end: this.offset(end), line, col, ...more }
  }

  error({ code, at, place }: Extract<Step, { is: 'error' }>): ExpectedError {
    return { code, offset: this.offset(at), ...this.position(at), mode: place.mode }
  }

  positionOf(offset: number): Position | undefined {
    const index = (this.offsets?.indexOf(offset) ?? offset) - this.mark
    return index >= 0 && index <= this.text.length ? this.position(index) : undefined
  }

  /** In UTF-8, a place between the halves of a character is shown as its end. */
  private groupOffset(index: number): number {
    return this.offset(this.offsets && (this.text.codePointAt(index - 1) ?? 0) > 0xffff ? index + 1 : index)
  }

  private offset(index: number): number {
    return this.offsets ? this.offsets[index + this.mark] : index + this.mark
  }

  private position(index: number): Position {
    return { line: this.lines[index] + 1, col: index - this.lineStarts[this.lines[index]] + 1 }
  }
}

function isUtf16(source: Source, options: ScanOptions): boolean {
  if (typeof source === 'string' || options.encoding === 'latin1') return false
  return [0xfffe, 0xfeff].includes(source[0] * 256 + source[1])
}

export function expectedOf(oracle: Oracle, source: Source, options: ScanOptions): Expected {
  let place = oracle.begin(options)
  const tokens: ExpectedToken[] = []
  const reading = new Reading(source, options)
  const outcome = (error?: ExpectedError): Expected => {
    const positionOf = (offset: number) => reading.positionOf(offset)
    return { tokens, error, mode: place.mode, stack: stackOf(place), positionOf }
  }
  if (isUtf16(source, options)) return outcome({ code: 'utf-16', offset: 0, line: 1, col: 1, mode: place.mode })
  for (;;) {
    const step = oracle.step(reading.text, place, options)
    place = step.place
    if (step.is !== 'token') return outcome(step.is === 'error' ? reading.error(step) : undefined)
    tokens.push(reading.token(step))
  }
}
