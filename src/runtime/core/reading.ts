// Runs lists of numbers through the kernels of assembly/reading.ts. Copying in and out costs far less than a loop in
// JavaScript does. The kernels touch no state of a scan, so they can run at any time.

import {
  LIST,
  MOST_IN_RUN,
  MOST_SPANNED,
  READING,
  RUN_ENDS,
  RUN_STARTS,
  RUN_TEXT,
  RUN_VALUES,
} from '../../table/memory.js'
import { cut } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import { getCore } from './core.js'
import { writeText } from './window.js'

let placed: readonly number[] | undefined

/** The table's entry for each index. The result is good until the next call. */
export function lookedUp(indexes: Uint16Array, table: readonly number[]): Uint16Array {
  const { halves, call } = getCore()
  if (placed !== table) halves.set(table, READING >> 1)
  placed = table
  halves.set(indexes, LIST >> 1)
  call.lookUpAll(LIST, indexes.length)
  return halves.subarray(LIST >> 1, (LIST >> 1) + indexes.length)
}

/** Each offset plus `amount`, modulo 2^32. The result is good until the next call. */
export function shifted(offsets: Int32Array, amount: number): Int32Array {
  if (!amount) return offsets
  const { words, call } = getCore()
  words.set(offsets, LIST >> 2)
  call.addToAll(LIST, offsets.length, amount)
  return words.subarray(LIST >> 2, (LIST >> 2) + offsets.length)
}

/** Stretches of a source, mostly in order. One with a negative offset is passed over. */
export interface Stretches {
  readonly starts: Int32Array
  readonly ends: Int32Array
}

/** Text is taken in this far round the spans, for lookaround and for the next column. */
const AROUND = 512

// The text that is at RUN_TEXT. The source is not held, since that would keep it alive.
let loadedSerial = 0
let loadedFrom = 0
let loadedTo = 0

/** Brings a range of at most MOST_SPANNED units to RUN_TEXT. A caller may overwrite none of it. */
export function loadText({ units, latin1, serial }: Source, from: number, to: number): void {
  if (serial === loadedSerial && from === loadedFrom && to === loadedTo) return
  const core = getCore()
  const wideAddress = RUN_TEXT + MOST_SPANNED + 64
  core.call.openText(
    from,
    to,
    writeText(core, cut(units, from, to), latin1, RUN_TEXT, wideAddress),
    RUN_TEXT,
    wideAddress,
  )
  loadedSerial = serial
  loadedFrom = from
  loadedTo = to
}

/** Fills `values` with the spans' numbers, where `point` is the decimal point; or with none, with their tickets. */
export function readSpans(source: Source, { starts, ends }: Stretches, values: Float64Array, point?: number): void {
  const { words, call } = getCore()
  let last = starts.length - 1
  while ((starts[last] | ends[last]) < 0) last--
  let at = 0
  while ((starts[at] | ends[at]) < 0) values[at++] = Number.NaN
  for (let done = 1; at < starts.length; at += done) {
    const start = starts[at]
    if (!done || source.serial !== loadedSerial || start >= loadedTo) {
      const from = Math.max(start - AROUND, 0)
      loadText(source, from, Math.min(Math.max(ends[last], start) + AROUND, from + MOST_SPANNED, source.length))
    }
    const count = Math.min(starts.length - at, MOST_IN_RUN)
    words.set(starts.subarray(at, at + count), RUN_STARTS >> 2)
    words.set(ends.subarray(at, at + count), RUN_ENDS >> 2)
    done = point ? call.readNumbers(count, point) : call.giveTickets(count)
    values.set(new Float64Array(words.buffer, RUN_VALUES, done), at)
  }
}
