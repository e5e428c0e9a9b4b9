// Counts lines and columns for streams, which let go of text that a later position depends on.

import { TAIL } from '../src/table/layout'
import { SYMBOLS } from '../src/table/memory'
import { COLUMN, LINE } from '../src/table/protocol'
import { covers, windowStart } from './window'
import { opaque, set } from './words'

/** Sixteen symbols as bytes. Those of line ends fit; large ones saturate. */
function narrowAt(at: i32): v128 {
  return i8x16.narrow_i16x8_u(v128.load(at << 1, SYMBOLS - 32), v128.load(at << 1, SYMBOLS - 16))
}

/**
 * Sets LINE to the number of line ends in a range, and COLUMN to the UTF-16 units after the last of them. A CR that ends
 * the range is judged by the symbol after it, which must be in the window. Returns false if the range is not.
 */
export function measure(from: i32, to: i32): bool {
  if (!covers(from) || !covers(to)) return false
  const lineFeed = opaque(i8x16.splat(10 << 2))
  const carriageReturn = opaque(i8x16.splat(13 << 2))
  const tail = opaque(i16x8.splat(<i16>TAIL))
  const start = from - windowStart
  let lines = 0
  let units = 0
  // Backwards, so that units are counted only until the first line end.
  for (let at = to - windowStart; at > start; at -= 16) {
    const symbols = narrowAt(at)
    const bare = v128.andnot(i8x16.eq(symbols, carriageReturn), i8x16.eq(narrowAt(at + 1), lineFeed))
    const inside = 0xffff << max(16 - at + start, 0)
    const ends = i8x16.bitmask(v128.or(i8x16.eq(symbols, lineFeed), bare)) & inside
    if (!lines) {
      const tails = i8x16.narrow_i16x8_s(
        i16x8.eq(v128.load(at << 1, SYMBOLS - 32), tail),
        i16x8.eq(v128.load(at << 1, SYMBOLS - 16), tail),
      )
      units += popcnt(~i8x16.bitmask(tails) & inside & 0xffff & (-1 << (32 - clz(ends))))
    }
    lines += popcnt(ends)
  }
  set(LINE, lines)
  set(COLUMN, units)
  return true
}
