// Puts a badge on each character at which a long lookbehind's match ends. src/table/behind.ts describes the table.

import {
  BEHIND_DEPTH,
  BEHIND_TABLE,
  CLASS_COUNT,
  PAIR_COLUMNS,
  STATE_SHIFT,
  TAIL_UNIT,
  WIDE,
} from '../src/table/layout'
import { MARGIN, UNITS, WIDE_SYMBOLS } from '../src/table/memory'
import { INPUT_START } from '../src/table/protocol'
import { isTail, symbolIn, windowEnd, windowStart } from './window'
import { element, get, opaque } from './words'

/** Four times the class of a symbol. For a tail, it is the column of the start of the input. */
function offsetOf(symbol: i32): i32 {
  return element(PAIR_COLUMNS, WIDE + 1 + symbol)
}

/** Gives the character that starts at `at` its badge, if any lookbehind matches after it. The input starts at `first`. */
function putBadge(rows: i32, at: i32, first: i32): void {
  const rowBytes = (get(CLASS_COUNT) + 1) << 2
  const own = rows + offsetOf(symbolIn(at))
  const least = max(first, at - MARGIN)
  let row = <i32>load<u16>(own + rowBytes, STATE_SHIFT >> 3)
  for (let place = at - 1; row && place >= least - 1; place--) {
    const symbol = place < least ? TAIL_UNIT : inline.always(symbolIn(place))
    if (place >= least && inline.always(isTail(symbol))) continue
    const next = <i32>load<u16>(rows + row * rowBytes + offsetOf(symbol), STATE_SHIFT >> 3)
    if (!next) break
    row = next
  }
  const badge = <i32>load<u16>(own + row * rowBytes)
  if (!badge) return
  store<u8>(at, min(badge, WIDE), UNITS)
  store<u16>(at << 1, badge, WIDE_SYMBOLS)
}

/** It goes backwards, so that no walk meets a badge. Those in the first MARGIN units may be wrong, and are not used. */
export function badgeWindow(): void {
  const table = get(BEHIND_TABLE)
  const first = max(get(INPUT_START) - windowStart, 0)
  const nibble = opaque(i8x16.splat(15))
  const bits = opaque(i8x16(1, 2, 4, 8, 16, 32, 64, -128, 2, 2, 2, 2, 2, 2, 2, 2))
  for (let from = windowEnd - windowStart - 16; from > first - 16; from -= 16) {
    let places = 0xffff
    // Near the start of the input, a match may be shorter than the filters take it to be.
    for (let depth = 0; depth < BEHIND_DEPTH && from - BEHIND_DEPTH >= first; depth++) {
      const units = v128.load(from - depth, UNITS)
      const rows = i8x16.swizzle(v128.load(table + 16 * depth), v128.and(units, nibble))
      const bit = i8x16.swizzle(bits, v128.and(i16x8.shr_u(units, 4), nibble))
      places &= i8x16.bitmask(i8x16.eq(v128.and(rows, bit), bit))
    }
    for (; places; places ^= 1 << (31 - clz(places))) {
      const at = from + 31 - clz(places)
      if (at >= first) putBadge(table + 16 * BEHIND_DEPTH, at, first)
    }
  }
}
