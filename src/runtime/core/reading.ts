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
  WORK,
  WORK_BYTES,
} from '../../table/memory.js'
import { HEAD_OWNER } from '../../table/steps.js'
import { cut } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import { type Core, getCore } from './core.js'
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

/** A CR at the end counts as a line end. */
export function countLineEnds(units: Uint8Array): number {
  const { bytes, call } = getCore()
  let count = 0
  for (let at = 0; at < units.length; at += MOST_SPANNED) {
    const length = Math.min(units.length - at, MOST_SPANNED)
    bytes.set(units.subarray(at, at + length), LIST)
    bytes[LIST + length] = units[at + length] ?? 0
    count += call.countLines(LIST, LIST + length)
  }
  return count
}

/** Stretches of a source, mostly in order. One with a negative offset is passed over. */
export interface Stretches {
  readonly starts: Int32Array
  readonly ends: Int32Array
}

/** Text is taken in this far round the spans, for lookaround and for the next column. */
export const AROUND = 512

/** See bulk.ts. */
export interface Bulk {
  sweepInBulk(lists: number, count: number, textBytes: number, from: number, to: number): boolean
  giveTicketsInBulk(count: number, from: number, to: number, encoding: number, bytes: number, halves: number): number
}

/** An instance, and the text that it has been given to read. */
export class Desk {
  /** The source is not held, since that would keep it alive. */
  #serial = 0
  from = 0
  to = 0
  encoding = 0
  wideAddress = 0
  /** The matcher that is at WORK, if the text has not changed since. */
  image?: Int32Array = undefined
  bulk?: Bulk = undefined

  /** The text goes to `address`, and a matcher has `room` bytes. */
  constructor(
    readonly core: Core,
    readonly address: number,
    readonly room: number,
  ) {}

  holds({ serial }: Source, offset: number): boolean {
    return (
      serial === this.#serial && offset >= this.from && offset <= this.to && !this.core.words[(WORK + HEAD_OWNER) >> 2]
    )
  }

  load({ units, latin1, serial }: Source, from: number, to: number): void {
    const { core, address } = this
    const wideAddress = (address + to - from + 64) & -32
    const encoding = writeText(core, cut(units, from, to), latin1, address, wideAddress)
    this.encoding = core.call.openText(from, to, encoding, address, wideAddress)
    core.words[(WORK + HEAD_OWNER) >> 2] = 0
    this.#serial = serial
    this.from = from
    this.to = to
    this.wideAddress = wideAddress
    this.image = undefined
  }

  /** Puts a run of spans where the kernels read it. */
  place({ starts, ends }: Stretches, at: number, count: number): void {
    const { words } = this.core
    words.set(count < starts.length ? starts.subarray(at, at + count) : starts, RUN_STARTS >> 2)
    words.set(count < starts.length ? ends.subarray(at, at + count) : ends, RUN_ENDS >> 2)
  }
}

let shared: Desk | undefined

export function sharedDesk(): Desk {
  shared ??= new Desk(getCore(), RUN_TEXT, WORK_BYTES)
  return shared
}

/** Works out a double for each span of the run that is in place, and returns how many it has done. */
export type Kernel = (desk: Desk, count: number) => number

export function numberKernel(point: number): Kernel {
  return ({ core }, count) => core.call.readNumbers(count, point)
}

/** Fills `values` with the kernel's results. */
export function readSpans(source: Source, spans: Stretches, values: Float64Array, kernel: Kernel): void {
  const { starts, ends } = spans
  const desk = sharedDesk()
  let last = starts.length - 1
  while ((starts[last] | ends[last]) < 0) last--
  let at = 0
  while ((starts[at] | ends[at]) < 0) values[at++] = Number.NaN
  for (let lacks = !desk.holds(source, starts[at]) || !desk.holds(source, ends[last]); at < starts.length; ) {
    const from = Math.max(starts[at] - AROUND, 0)
    if (lacks)
      desk.load(source, from, Math.min(Math.max(ends[last], starts[at]) + AROUND, from + MOST_SPANNED, source.length))
    const count = Math.min(starts.length - at, MOST_IN_RUN)
    desk.place(spans, at, count)
    const done = kernel(desk, count)
    values.set(new Float64Array(desk.core.words.buffer, RUN_VALUES, done), at)
    at += done
    lacks = done < count
  }
}
