// Counts lines and columns for streams, which let go of text that a later position depends on.

import { UNITS } from '../src/table/memory'
import { COLUMN, LINE } from '../src/table/protocol'
import { holds, isMarked, windowStart } from './window'
import { opaque, set } from './words'

/**
 * Sets LINE to the number of line ends in a range, and COLUMN to the UTF-16 units after the last of them. A CR that ends
 * the range is judged by the unit after it, which must be in the window. Returns false if the range is not, or if
 * marks may have taken the place of its line ends.
 */
export function measure(from: i32, to: i32): bool {
  if (isMarked || !holds(from) || !holds(to)) return false
  set(LINE, countLines(UNITS + from - windowStart, UNITS + to - windowStart))
  return true
}

/** As `measure`, for the bytes between two addresses. It returns the line ends. */
export function countLines(start: i32, end: i32): i32 {
  const lineFeed = opaque(i8x16.splat(10))
  const carriageReturn = opaque(i8x16.splat(13))
  const pastTails = opaque(i8x16.splat(<i8>0xc0))
  let lines = 0
  let units = 0
  // Backwards, so that units are counted only until the first line end.
  for (let at = end; at > start; at -= 16) {
    const bytes = v128.load(at - 16)
    const bare = v128.andnot(i8x16.eq(bytes, carriageReturn), i8x16.eq(v128.load(at - 15), lineFeed))
    let ends = i8x16.bitmask(v128.or(i8x16.eq(bytes, lineFeed), bare))
    if (!lines || at - start < 16) {
      const inside = 0xffff & (0xffff << max(16 - at + start, 0))
      ends &= inside
      if (!lines) units += popcnt(~i8x16.bitmask(i8x16.lt_s(bytes, pastTails)) & inside & (-1 << (32 - clz(ends))))
    }
    lines += popcnt(ends)
  }
  set(COLUMN, units)
  return lines
}
