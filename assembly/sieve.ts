// The sieve: lists the stretches of a window in which a match can start, so that a search passes over the rest. It never
// decides a token. src/table/sieve.ts draws its tables.
//
// It reads the window before that is classified, as one byte for each unit. Three probes rule out sixteen places at once
// (Teddy, in Hyperscan). What they let through is walked by shift-and, for all buckets at once. From each factor that
// is found, it goes back as far as the start of its match could be.

import { LAST_HITS, RAW, SIEVE, STRETCHES, UNITS } from '../src/table/memory'
import { CROSSED, END, SIFTED_FROM, SIFTED_MODE, STRETCH, UTF16 } from '../src/table/protocol'
import {
  BUCKETS,
  FACTOR_UNITS,
  PROBE_PLACE,
  PROBE_SIZE,
  PROBES,
  REACH_AHEAD,
  REACH_BUDGET,
  REACH_SIZE,
  REACHES,
  STEPS,
} from '../src/table/sieve'
import { get, opaque, set } from './words'

/** The offset of the last stretch (stretches.ts), and the position that the places in the window count from. */
let lastStretch = 0
let origin = 0

function addStretch(first: i32, last: i32): void {
  for (; lastStretch && load<i32>(lastStretch, STRETCHES + 4) >= first - 1; lastStretch -= 8) {
    first = min(first, load<i32>(lastStretch, STRETCHES))
    last = max(last, load<i32>(lastStretch, STRETCHES + 4))
  }
  lastStretch += 8
  store<i32>(lastStretch, first, STRETCHES)
  store<i32>(lastStretch, last, STRETCHES + 4)
}

/** Lists the starts of the matches whose factor is at `hit`. The way back ends at the bucket's last hit, so time is linear. */
function addHit(hit: i32, buckets: i32): void {
  for (; buckets; buckets &= buckets - 1) {
    const bucket = ctz(buckets)
    const reach = SIEVE + 2 * REACHES + 2 * REACH_SIZE * bucket
    let first = hit
    let left = <i32>load<u16>(reach, 2 * REACH_BUDGET)
    for (; first > load<i32>(bucket << 2, LAST_HITS); first--) {
      left -= load<u16>(reach + ((<i32>load<u8>(first, UNITS - 1)) << 1))
      if (left < 0) break
    }
    store<i32>(bucket << 2, hit, LAST_HITS)
    addStretch(origin + first, origin + hit + <i32>load<u16>(reach, 2 * REACH_AHEAD))
  }
}

/** A unit of a string as a byte: ASCII stays apart, and the rest keep their low seven bits. */
function narrow(length: i32): void {
  const high = opaque(i16x8.splat(0x80))
  const low = opaque(i16x8.splat(0xff))
  for (let at = 0; at < length; at += 16) {
    const front = v128.load(at << 1, RAW)
    const back = v128.load(at << 1, RAW + 16)
    const bytes = i8x16.narrow_i16x8_u(
      i16x8.min_u(front, v128.and(v128.or(front, high), low)),
      i16x8.min_u(back, v128.and(v128.or(back, high), low)),
    )
    v128.store(at, bytes, UNITS)
  }
}

function probe(index: i32, block: i32, nibble: v128): v128 {
  const table = SIEVE + 2 * (PROBES + index * PROBE_SIZE)
  const units = v128.load(block + <i32>load<u8>(table + 2 * PROBE_PLACE), UNITS)
  return v128.and(
    v128.swizzle(v128.load(table), v128.and(units, nibble)),
    v128.swizzle(v128.load(table + 16), v128.and(i16x8.shr_u(units, 4), nibble)),
  )
}

function stepAt(at: i32): v128 {
  return v128.load((<i32>load<u16>(at, UNITS) & (STEPS - 1)) << 4, SIEVE)
}

/**
 * Sifts the input that has been copied in from `from`, for `mode` and `position` on. Returns its hits: how often it has found
 * a factor, and one for every sixteen units that it let through the last time.
 */
export function sift(from: i32, position: i32, length: i32, encoding: i32, edge: i32, mode: i32): i32 {
  origin = from
  set(SIFTED_FROM, position)
  set(SIFTED_MODE, mode + 1)
  if (encoding === UTF16) narrow(length)
  memory.fill(LAST_HITS, 0, 4 * BUCKETS)
  lastStretch = 0
  set(STRETCH, 8)
  const nibble = opaque(i8x16.splat(15))
  const all = opaque(i8x16.splat(-1))
  // A factor that the edge cuts, or that lies beyond it, could be any.
  const end = edge === END ? length : max(length - FACTOR_UNITS, 0)
  // For each place in a factor, the buckets that allow the units before `at` up to there.
  let alive = nibble
  let at = -1
  let count = get(CROSSED) >> 4
  set(CROSSED, from + length - position)
  for (let block = 0; block < end; block += 16) {
    const front = v128.and(inline.always(probe(0, block, nibble)), inline.always(probe(1, block, nibble)))
    if (!v128.any_true(v128.and(front, inline.always(probe(2, block, nibble))))) continue
    if (at < block) {
      at = block
      alive = i8x16.splat(0)
    }
    for (; at < block + 22; at += 2) {
      const first = i16x8.shuffle(all, stepAt(at), 7, 8, 9, 10, 11, 12, 13, 14)
      alive = v128.and(i16x8.shuffle(all, alive, 6, 7, 8, 9, 10, 11, 12, 13), v128.and(first, stepAt(at + 1)))
      const hits = i32x4.extract_lane(alive, 3)
      if (!hits) continue
      count++
      addHit(min(at - 6, end), hits >>> 16)
      addHit(min(at - 5, end), hits & 0xffff)
    }
  }
  if (edge !== END) addHit(end, 0xffff)
  addStretch(origin + end, i32.MAX_VALUE)
  return count
}
