// A grammar and its DFA -> bytes. docs/table-format.md describes the format.

import {
  checksum,
  MAGIC,
  PREFIX_BYTES,
  SAVED_EXTEND,
  SAVED_FAR,
  SAVED_GROUPS,
  SAVED_MORE,
  SAVED_OPENER,
  SAVED_PEEK,
  SAVED_SKIP,
  SAVED_VALUE,
  VERSION,
} from './format.js'
import { ACTION_MASK, FIRST_RULE_ACTION, STATE_SHIFT } from './layout.js'
import type { Captures, Matcher } from './matcher.js'
import { FACTOR_UNITS } from './sieve.js'
import type { Action, Dfa, Grammar } from './types.js'

class Writer {
  readonly bytes: number[] = new Array<number>(PREFIX_BYTES).fill(0)

  number(value: number): void {
    let rest = value
    for (; rest >= 0x80; rest >>>= 7) this.bytes.push((rest & 0x7f) | 0x80)
    this.bytes.push(rest)
  }

  numbers(values: readonly number[]): void {
    for (const value of values) this.number(value)
  }

  string(text: string): void {
    this.number(text.length)
    for (let i = 0; i < text.length; i++) this.number(text.charCodeAt(i))
  }

  strings(texts: readonly string[]): void {
    this.number(texts.length)
    for (const text of texts) this.string(text)
  }
}

function writeCaptures(out: Writer, { names, looksAhead, matcher }: Captures): void {
  const { flags, sets, steps, entry } = matcher as Matcher
  out.strings(names)
  out.numbers([Number(looksAhead), flags, sets.length])
  for (const set of sets) out.numbers([set.length, ...set.map((bound, at) => bound - (set[at - 1] ?? 0))])
  out.numbers([steps.length, ...steps.flat(), entry])
}

/** `written` has the matchers so far. */
function writeAction(out: Writer, action: Action, written: Captures[]): void {
  const { kind, skip, more, peek, pops, next, push, until = '', value, extend, back, groups, opener } = action
  const reports = (skip ? SAVED_SKIP : 0) | (more ? SAVED_MORE : 0) | (peek ? SAVED_PEEK : 0)
  const hooks = (value ? SAVED_VALUE : 0) | (extend ? SAVED_EXTEND : 0)
  const sources = (groups ? SAVED_GROUPS : 0) | (opener ? SAVED_OPENER : 0) | (action.looksFar ? SAVED_FAR : 0)
  out.numbers([kind, reports | hooks | sources, pops, next + 1, push + 1, back])
  out.string(until)
  const captures = groups ?? opener
  if (!captures) return
  out.number(written.indexOf(captures) + 1)
  if (written.includes(captures)) return
  written.push(captures)
  writeCaptures(out, captures)
}

function writeGrammar(out: Writer, { types, modes, start, returns, reach, actions, ends }: Grammar): void {
  out.strings(types.slice(0, -1))
  out.strings(modes)
  out.numbers([start, ...returns, reach, actions.length - FIRST_RULE_ACTION])
  const written: Captures[] = []
  for (const action of actions.slice(FIRST_RULE_ACTION)) writeAction(out, action, written)
  out.numbers(ends)
}

function writeWords(out: Writer, { words }: Grammar): void {
  out.number(words?.lists.length ?? 0)
  if (!words) return
  for (const { root, action, texts } of words.lists) {
    out.numbers([root, action])
    out.strings(texts)
  }
  out.numbers([...words.ranks, Number(words.takesFirst)])
}

function writeSieve(out: Writer, sieve: ArrayLike<number> = []): void {
  const changes: number[] = []
  for (let at = 0, last = 0; at < sieve.length; at++) {
    const change = sieve[at] ^ (sieve[at - FACTOR_UNITS] ?? 0)
    if (!change) continue
    changes.push(at - last, change)
    last = at
  }
  out.numbers([changes.length / 2, ...changes])
}

/** The runs of one value in which a row differs from `model`, as (gap, length, value). */
function differences(row: readonly number[], model: readonly number[]): number[] {
  const runs: number[] = []
  for (let column = 0, done = 0; column < row.length; column++) {
    if (row[column] === model[column]) continue
    const from = column
    while (row[column + 1] === row[from]) column++
    runs.push(from - done, column + 1 - from, row[from])
    done = column + 1
  }
  return runs
}

/** How many earlier rows are tried as the model of a row. */
const MODELS = 4

/** One half of each cell. A row is written as changes to an earlier row, or to the dead state's row of zeros. */
function writePlane(
  out: Writer,
  cells: Int32Array,
  states: number,
  width: number,
  half: (cell: number) => number,
): void {
  const zeros = new Array<number>(width).fill(0)
  const recent: number[][] = []
  for (let state = 1; state < states; state++) {
    const row = zeros.map((_, column) => half(cells[state * width + column]))
    let best = differences(row, zeros)
    let distance = 0
    for (let back = 1; back <= recent.length && best.length > 3; back++) {
      const runs = differences(row, recent[back - 1])
      if (runs.length < best.length) [best, distance] = [runs, back]
    }
    out.numbers([distance, best.length / 3, ...best])
    if (recent.unshift(row) > MODELS) recent.pop()
  }
}

function writeRows(out: Writer, cells: Int32Array, rows: number, width: number): void {
  writePlane(out, cells, rows, width, (cell) => cell >>> STATE_SHIFT)
  writePlane(out, cells, rows, width, (cell) => cell & ACTION_MASK)
}

export function writeTable(grammar: Grammar, dfa: Dfa): Uint8Array<ArrayBuffer> {
  const out = new Writer()
  const { classes, contexts, contextOf, bounds, boundClasses, behind = new Int32Array() } = dfa.alphabet
  writeGrammar(out, grammar)
  writeWords(out, grammar)
  out.numbers([classes, contexts, ...contextOf, bounds.length])
  out.numbers(bounds.slice(1).map((bound, run) => bound - bounds[run]))
  out.numbers([...boundClasses, dfa.states, ...dfa.starts, ...dfa.homes.slice(1)])
  writeRows(out, dfa.cells, dfa.states, classes + 1)
  out.number(dfa.rivals.size)
  for (const [state, kinds] of dfa.rivals) out.numbers([state, kinds.length, ...kinds])
  out.number(behind.length / (classes + 1))
  writeRows(out, behind, behind.length / (classes + 1), classes + 1)
  for (const isUtf8 of [false, true]) writeSieve(out, grammar.sieve?.(isUtf8, Infinity))
  const bytes = Uint8Array.from(out.bytes)
  const prefix = new DataView(bytes.buffer)
  prefix.setUint32(0, MAGIC, true)
  prefix.setUint32(4, VERSION, true)
  prefix.setUint32(8, checksum(bytes.subarray(PREFIX_BYTES)), true)
  return bytes
}
