// The rows of the file's two lists, read from its index.

import type { Position, Tokens } from 'spanlex'
import type { FileIndex } from 'spanlex/file'
import { clip, stackLabel, visible } from './labels.js'

/** The units shown on each side of a token, and the characters shown of it. */
const CONTEXT = 96
const SHOWN = 200

interface Found extends Position {
  /** Its number among the file's tokens, from 0. */
  index: number
  kind: number
  start: number
  end: number
}

export interface Row extends Found {
  stack: string
  text: string
  /** The rest of its line, cut short. */
  before: string
  after: string
}

/** The list of all tokens, or of the errors alone. */
export type List = 'tokens' | 'errors'

/** Tokens with errors among them: their numbers, and how many errors came before them. */
interface Stretch {
  from: number
  to: number
  errorsBefore: number
}

function found(tokens: Tokens, at: number, index: number): Found {
  return { index, kind: tokens.kind(at), start: tokens.start(at), end: tokens.end(at), ...tokens.position(at) }
}

export class FileRows {
  private readonly stretches: Stretch[] = []
  private tokensSeen = 0
  private errorsSeen = 0

  constructor(readonly index: FileIndex) {}

  /** Must be called often as the index grows, since it numbers its tokens but not its errors. */
  follow(): void {
    const { tokensSeen: from, errorsSeen: errorsBefore } = this
    this.tokensSeen = this.index.length
    this.errorsSeen = this.index.counts.$error
    if (this.errorsSeen > errorsBefore) this.stretches.push({ from, to: this.tokensSeen, errorsBefore })
  }

  async rows(list: List, from: number, count: number): Promise<Row[]> {
    const tokens = await (list === 'errors' ? this.errors(from, count) : this.tokens(from, count))
    const rows: Row[] = []
    for (const token of tokens) rows.push(await this.row(token))
    return rows
  }

  /** The number of the first token that starts on or after a line, or else of the last token. A line may be too long to read. */
  async tokenAtLine(line: number): Promise<number> {
    let low = 0
    for (let high = this.index.length - 1; low < high; ) {
      const middle = Math.floor((low + high) / 2)
      if ((await this.index.slice(middle, middle + 1)).position(0).line < line) low = middle + 1
      else high = middle
    }
    return low
  }

  private async tokens(from: number, count: number): Promise<Found[]> {
    const tokens = await this.index.slice(from, from + count)
    return Array.from({ length: tokens.length }, (_, at) => found(tokens, at, from + at))
  }

  private async errors(first: number, count: number): Promise<Found[]> {
    this.follow()
    const { stretches } = this
    const errors: Found[] = []
    const start = stretches.findLastIndex(({ errorsBefore }) => errorsBefore <= first)
    for (let next = Math.max(start, 0); next < stretches.length && errors.length < count; next++) {
      const { from, to, errorsBefore } = stretches[next]
      const tokens = await this.index.slice(from, to)
      for (let at = 0, number = errorsBefore; at < tokens.length && errors.length < count; at++) {
        if (tokens.type(at) === '$error' && number++ >= first) errors.push(found(tokens, at, from + at))
      }
    }
    return errors
  }

  private async row(token: Found): Promise<Row> {
    const { index } = this
    const { start, end } = token
    // An empty range has the mode and the stack at its place.
    const stack = stackLabel(await index.range(start, start))
    const text = await index.text(start, Math.min(end, start + 4 * SHOWN))
    // A cut at either far end can fall inside a character.
    const before = (await index.text(Math.max(start - CONTEXT, 0), start)).replace(/^[^]*[\r\n]|^[\ufffd\p{Cs}]+/u, '')
    const rest = /[\r\n]$/.test(text) ? '' : await index.text(end, end + CONTEXT)
    const after = rest.replace(/[\r\n][^]*|[\ufffd\p{Cs}]$/u, '')
    return { ...token, stack, text: visible(clip(text, SHOWN)), before: visible(before), after: visible(after) }
  }
}
