// Runs lists of numbers through the kernels of assembly/reading.ts. Copying in and out costs far less than a loop in
// JavaScript does. The kernels touch no state of a scan, so they can run at any time.

import { READING } from '../../table/memory.js'
import { getCore } from './core.js'

/** After a table with an entry for each 16-bit number. */
const LIST = READING + 0x20000
/** The longest list. */
export const MOST_LISTED = 1 << 17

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
