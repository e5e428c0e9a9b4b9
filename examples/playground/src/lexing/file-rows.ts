// The rows of the file's two lists, read from its index.

import type { Position } from 'spanlex'
import type { FileIndex } from 'spanlex/file'
import { clip, stackLabel, visible } from './labels.js'

/** The units shown on each side of a token, and the characters shown of it. */
const CONTEXT = 96
const SHOWN = 200
/** A row beside a huge token takes long to read. So rows are given as they come, and are kept. */
const ANSWER_MS = 250
const MOST_KEPT = 1000

export interface Row extends Position {
  /** Its number among the file's tokens, from 0. */
  index: number
  kind: number
  start: number
  end: number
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

export class FileRows {
  private readonly stretches: Stretch[] = []
  private readonly kept = new Map<number, Promise<Row>>()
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

  /** Fewer than `count` if they take long, but at least one. */
  async rows(list: List, from: number, count: number): Promise<Row[]> {
    const deadline = performance.now() + ANSWER_MS
    const length = Math.min(count, this.index.length - from)
    const numbers = list === 'errors' ? await this.errors(from, count) : Array.from({ length }, (_, at) => from + at)
    const rows: Row[] = []
    for (const number of numbers) {
      rows.push(await this.row(number))
      if (performance.now() > deadline) break
    }
    return rows
  }

  /** The first token that starts on or after a line, if it is `among` so many. A line may be too long to read. */
  async rowAtLine(line: number, among: number): Promise<Row | undefined> {
    let low = 0
    for (let high = among; low < high; ) {
      const middle = Math.floor((low + high) / 2)
      if ((await this.index.slice(middle, middle + 1)).position(0).line < line) low = middle + 1
      else high = middle
    }
    return low < among ? this.row(low) : undefined
  }

  private async errors(first: number, count: number): Promise<number[]> {
    this.follow()
    const { stretches } = this
    const errors: number[] = []
    const start = stretches.findLastIndex(({ errorsBefore }) => errorsBefore <= first)
    for (let next = Math.max(start, 0); next < stretches.length && errors.length < count; next++) {
      const { from, to, errorsBefore } = stretches[next]
      const tokens = await this.index.slice(from, to)
      for (let at = 0, number = errorsBefore; at < tokens.length && errors.length < count; at++) {
        if (tokens.type(at) === '$error' && number++ >= first) errors.push(from + at)
      }
    }
    return errors
  }

  private row(number: number): Promise<Row> {
    if (this.kept.size > MOST_KEPT) this.kept.clear()
    const row = this.kept.get(number) ?? this.read(number)
    // The rest of the last token's line may not be in the index yet.
    if (number < this.index.length - 1) this.kept.set(number, row)
    return row
  }

  private async read(number: number): Promise<Row> {
    const { index } = this
    const tokens = await index.slice(number, number + 1)
    const token = {
      index: number,
      kind: tokens.kind(0),
      start: tokens.start(0),
      end: tokens.end(0),
      ...tokens.position(0),
    }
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
