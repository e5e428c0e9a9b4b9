// Counts lines and columns for streams, which let go of text that a later position depends on.

import { UNITS } from '../src/table/memory'
import { COLUMN, LINE } from '../src/table/protocol'
import { holds, isBadged, windowStart } from './window'
import { opaque, set } from './words'

/** The line ends of this much text can be added up in the bytes of one vector. */
const MOST_IN_BYTES = 16 * 252

/**
 * Sets LINE to the number of line ends in a range, and COLUMN to the UTF-16 units after the last of them. A CR that ends
 * the range is judged by the unit after it, which must be in the window. Returns false if the range is not, or if
 * badges may have taken the place of its line ends.
 */
export function measure(from: i32, to: i32): bool {
  if (isBadged || !holds(from) || !holds(to)) return false
  set(LINE, countLines(UNITS + from - windowStart, UNITS + to - windowStart))
  return true
}

/** Has -1 for each of the sixteen bytes at `address` that ends a line. */
function endsAt(address: i32, lineFeed: v128, carriageReturn: v128): v128 {
  const bytes = v128.load(address)
  const bare = v128.andnot(i8x16.eq(bytes, carriageReturn), i8x16.eq(v128.load(address, 1), lineFeed))
  return v128.or(i8x16.eq(bytes, lineFeed), bare)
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
    if (lines) {
      let counts = i8x16.splat(0)
      for (const stop = max(at - MOST_IN_BYTES, start + 64); at > stop; ) {
        at -= 64
        counts = i8x16.sub(counts, inline.always(endsAt(at, lineFeed, carriageReturn)))
        counts = i8x16.sub(counts, inline.always(endsAt(at + 16, lineFeed, carriageReturn)))
        counts = i8x16.sub(counts, inline.always(endsAt(at + 32, lineFeed, carriageReturn)))
        counts = i8x16.sub(counts, inline.always(endsAt(at + 48, lineFeed, carriageReturn)))
      }
      const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts))
      const halves = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1)
      lines += <i32>(halves + (halves >> 32))
    }
    const inside = 0xffff & (0xffff << max(16 - at + start, 0))
    const ends = i8x16.bitmask(inline.always(endsAt(at - 16, lineFeed, carriageReturn))) & inside
    if (!lines)
      units += popcnt(~i8x16.bitmask(i8x16.lt_s(v128.load(at - 16), pastTails)) & inside & (-1 << (32 - clz(ends))))
    lines += popcnt(ends)
  }
  set(COLUMN, units)
  return lines
}
