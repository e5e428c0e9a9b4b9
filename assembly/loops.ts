// Tests sixteen units at once for those that leave a state. A state that stays as it is on most units, as inside a
// string, a comment or a line, is a loop, and the other units are its exits.
//
// A state's STAYS are a set of symbols in one vector: the low half of a symbol picks a byte, and the high half a bit.
// Some symbols share a bit, which is set only if all of them stay. So a unit may be taken for an exit that is none.

import { FUSED_SHIFT, STAYS, STAYS_FOUND, STAYS_WORDS, WIDE } from '../src/table/layout'
import { SYMBOL_BITS, UNITS } from '../src/table/memory'
import { fusedCell, get, opaque } from './words'

/** The address of a state's stays. They are empty until `findStays` has been asked. */
export function staysAt(state: i32): i32 {
  return get(STAYS) + state * STAYS_WORDS
}

function findStays(state: i32): v128 {
  const stays = staysAt(state)
  if (!load<i32>(stays, STAYS_FOUND)) {
    // The control characters share a bit, as do the symbols from 0xc0 on. Tails stay in every state, and need none.
    v128.store(0, i8x16(1, 1, 2, 4, 8, 16, 32, 64, 0, 0, 0, 0, -128, -128, -128, -128), SYMBOL_BITS)
    v128.store(stays, i8x16.splat(-1))
    store<i32>(stays, 1, STAYS_FOUND)
    for (let symbol = 0; symbol <= WIDE; symbol++) {
      if (fusedCell(state, symbol) === state << FUSED_SHIFT) continue
      store<u8>(stays + (symbol & 15), load<u8>(stays + (symbol & 15)) & ~load<u8>(symbol >> 4, SYMBOL_BITS))
    }
  }
  return v128.load(stays)
}

/** One bit for each of the sixteen units from `at` that is among `stays`. `bits` is SYMBOL_BITS, and `low` is all 15. */
export function staysIn(at: i32, stays: v128, bits: v128, low: v128): i32 {
  const units = v128.load(at, UNITS)
  const bit = v128.swizzle(bits, v128.and(i16x8.shr_u(units, 4), low))
  return i8x16.bitmask(i8x16.eq(v128.and(v128.swizzle(stays, v128.and(units, low)), bit), bit))
}

/** The first unit from `from` on that may leave `state`, or `end`. */
export function nextExit(state: i32, from: i32, end: i32): i32 {
  const stays = findStays(state)
  const bits = v128.load(0, SYMBOL_BITS)
  const low = opaque(i8x16.splat(15))
  for (let at = from; at < end; at += 16) {
    const staying = inline.always(staysIn(at, stays, bits, low))
    if (staying !== 0xffff) return min(at + ctz(~staying), end)
  }
  return end
}
