// The stretch of a source that the kernels which read tokens work on. Positions are offsets in that source.
//
// There is a byte for each unit. UTF-16 is kept beside it, and its bytes say only whether a unit is ASCII.

import { LATIN1, UTF16 } from '../src/table/protocol'
import { opaque } from './words'

export let textFrom = 0
export let textTo = 0
/** UTF-16 that fits in bytes counts as Latin-1. */
export let textEncoding = 0
/** The addresses that position 0 would have. */
export let textBytes = 0
export let textHalves = 0

/** The wrapper has put bytes at `address`, or UTF-16 at `wideAddress`. */
export function openText(from: i32, to: i32, encoding: i32, address: i32, wideAddress: i32): void {
  const size = to - from
  if (encoding === UTF16) {
    const most = opaque(i16x8.splat(0xff))
    let seen = i8x16.splat(0)
    v128.store(wideAddress + 2 * size, seen)
    v128.store(wideAddress + 2 * size, seen, 16)
    for (let at = 0; at < size; at += 16) {
      const front = v128.load(wideAddress + 2 * at)
      const back = v128.load(wideAddress + 2 * at, 16)
      seen = v128.or(seen, v128.or(front, back))
      v128.store(address + at, i8x16.narrow_i16x8_u(i16x8.min_u(front, most), i16x8.min_u(back, most)))
    }
    if (!v128.any_true(i16x8.shr_u(seen, 8))) encoding = LATIN1
  }
  // ASCII ends a cut sequence.
  store<u8>(address + size, 0)
  textFrom = from
  textTo = to
  textEncoding = encoding
  textBytes = address - from
  textHalves = wideAddress - 2 * from
}
