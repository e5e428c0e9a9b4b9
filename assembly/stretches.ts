// Follows the stretches that the sieve has listed (sieve.ts). A stretch is its first position and its last. They are in
// order from offset 8, and the last of them has no end.

import { STRETCHES } from '../src/table/memory'
import { CROSSED, MODE, PROBE, SIFTED_FROM, SIFTED_MODE, STRETCH } from '../src/table/protocol'
import { get, set } from './words'

export function isSifted(position: i32): bool {
  return get(MODE) + 1 === get(SIFTED_MODE) && position >= get(SIFTED_FROM) && !get(PROBE)
}

/** The first position from this one on at which a match can start. */
export function nextStart(position: i32): i32 {
  while (load<i32>(get(STRETCH), STRETCHES + 4) < position) set(STRETCH, get(STRETCH) + 8)
  set(SIFTED_FROM, max(position, load<i32>(get(STRETCH), STRETCHES)))
  set(CROSSED, get(CROSSED) + position - get(SIFTED_FROM))
  return get(SIFTED_FROM)
}
