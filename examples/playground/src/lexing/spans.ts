// The tokens of the editor's text, in typed arrays, which reach the page at little cost however many there are.

import { NAMED_MODES, nameLabel, stackLabel } from './labels.js'
import type { Saved, Tracer } from './tracer.js'

/** The numbers of one token. `saved` is an index of `stack`, or -1. */
const [KIND, SKIP, START, END, LINE, COL, MODE, SAVED, WIDTH] = [0, 1, 2, 3, 4, 5, 6, 7, 8]

export interface Spans {
  types: string[]
  modes: string[]
  /** Matches by kind, skipped ones included. */
  counts: number[]
  /** How many tokens are not skipped. */
  reported: number
  fields: Int32Array
  /** Saved modes, three numbers each: the mode, the depth and the index of the entry below. */
  stack: Int32Array
}

export interface Span {
  kind: number
  skip: boolean
  start: number
  end: number
}

export function spansOf(tracer: Tracer, text: string): Spans {
  const counts = tracer.types.map(() => 0)
  const fields: number[] = []
  const stack: number[] = []
  const indexes = new Map<Saved | undefined, number>([[undefined, -1]])
  let reported = 0
  for (const { kind, skip, start, end, line, col, mode, saved } of tracer.tokens(text)) {
    const fresh: Saved[] = []
    for (let entry = saved; entry && !indexes.has(entry); entry = entry.below) fresh.push(entry)
    for (const entry of fresh.reverse()) {
      indexes.set(entry, stack.length)
      stack.push(entry.mode, entry.depth, indexes.get(entry.below) as number)
    }
    fields.push(kind, Number(skip), start, end, line, col, mode, indexes.get(saved) as number)
    counts[kind]++
    if (!skip) reported++
  }
  const names = { types: tracer.types.map(nameLabel), modes: tracer.modes.map(nameLabel) }
  return { ...names, counts, reported, fields: Int32Array.from(fields), stack: Int32Array.from(stack) }
}

export function spanAt({ fields }: Spans, index: number): Span | undefined {
  const at = index * WIDTH
  if (at < 0 || at >= fields.length) return undefined
  return { kind: fields[at + KIND], skip: fields[at + SKIP] === 1, start: fields[at + START], end: fields[at + END] }
}

/** The index of the last token that starts at or before an offset. */
export function spanIndex({ fields }: Spans, offset: number): number {
  let low = 0
  for (let high = fields.length / WIDTH; high - low > 1; ) {
    const middle = (low + high) >> 1
    if (fields[middle * WIDTH + START] <= offset) low = middle
    else high = middle
  }
  return low
}

export function placeOf({ fields, stack, modes }: Spans, index: number): { line: number; col: number; stack: string } {
  const entry = (at: number, levels: number): Saved | undefined =>
    at < 0 || !levels ? undefined : { mode: stack[at], depth: stack[at + 1], below: entry(stack[at + 2], levels - 1) }
  const at = index * WIDTH
  const state = { mode: fields[at + MODE], saved: entry(fields[at + SAVED], NAMED_MODES) }
  return { line: fields[at + LINE], col: fields[at + COL], stack: stackLabel(state, modes) }
}
