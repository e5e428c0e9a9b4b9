// Kernels that turn spans into what a user reads. Each rewrites a list that the wrapper has put in the READING region.

import { READING } from '../src/table/memory'

/** Replaces each 16-bit element by its entry in the table at READING. It runs up to three elements past the end. */
export function lookUpAll(list: i32, count: i32): void {
  for (let at = list, end = list + 2 * count; at < end; at += 8) {
    store<u16>(at, load<u16>((<i32>load<u16>(at)) << 1, READING))
    store<u16>(at, load<u16>((<i32>load<u16>(at, 2)) << 1, READING), 2)
    store<u16>(at, load<u16>((<i32>load<u16>(at, 4)) << 1, READING), 4)
    store<u16>(at, load<u16>((<i32>load<u16>(at, 6)) << 1, READING), 6)
  }
}

/** Adds to each 32-bit element. It runs up to three elements past the end. */
export function addToAll(list: i32, count: i32, amount: i32): void {
  const amounts = i32x4.splat(amount)
  for (let at = list, end = list + 4 * count; at < end; at += 16) v128.store(at, i32x4.add(v128.load(at), amounts))
}
