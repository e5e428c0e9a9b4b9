// Runs lists of numbers through the kernels of assembly/reading.ts. Copying in and out costs far less than a loop in
// JavaScript does. The kernels touch no state of a scan, so they can run at any time.

import {
  LIST,
  READING,
  RUN_ENDS,
  RUN_NUMBERS,
  RUN_STARTS,
  RUN_TEXT,
  RUN_TICKETS,
  TICKET,
  TICKET_BITS,
  TICKET_SIZE,
  TICKET_TEXT,
  TICKETS,
} from '../../table/memory.js'
import { UTF16 } from '../../table/protocol.js'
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

/** The ticket or the number of each of a run of tokens. The result is good until the next call for the same kernel. */
export function readRun(
  givesTickets: boolean,
  { units, latin1 }: Source,
  starts: Int32Array,
  ends: Int32Array,
): Float64Array {
  const core = getCore()
  const { bytes, words, call } = core
  const count = starts.length
  const encoding = writeText(core, cut(units, starts[0], ends[count - 1]), latin1, RUN_TEXT, RUN_TEXT)
  words.set(starts, RUN_STARTS >> 2)
  words.set(ends, RUN_ENDS >> 2)
  if (givesTickets) call.giveTickets(encoding, count)
  else call.readNumbers(encoding, count)
  return new Float64Array(bytes.buffer, givesTickets ? RUN_TICKETS : RUN_NUMBERS, count)
}

let doubles: Float64Array = /* @__PURE__ */ new Float64Array()

/**
 * Copies the text of a ticket to `keys`, with zeros after it up to TICKET_TEXT + 16 bytes, and returns its length. Returns
 * -1 if the text is not ASCII, or the core has forgotten it.
 */
export function copyTicketText(ticket: number, keys: Int32Array, to: number): number {
  const { words } = getCore()
  // The view is empty once the memory has grown.
  if (!doubles.length) doubles = new Float64Array(words.buffer)
  const entry = TICKETS + ((ticket & ((1 << TICKET_BITS) - 1)) << 6)
  const size = words[(entry + TICKET_SIZE) >> 2]
  if (doubles[(entry + TICKET) >> 3] !== ticket || (size & 0xff) === UTF16) return -1
  let seen = 0
  for (let at = 0; at < (TICKET_TEXT + 16) >> 2; at++) {
    const word = words[(entry >> 2) + at]
    keys[to + at] = word
    seen |= word
  }
  return seen & 0x80808080 ? -1 : (size >> 8) - 1
}
