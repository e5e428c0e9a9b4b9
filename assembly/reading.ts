// Kernels that turn spans into what a user reads. They work on copies that the wrapper has put in the READING region.

import { READING, RUN_ENDS, RUN_STARTS, RUN_TEXT, RUN_VALUES } from '../src/table/memory'
import { textBytes, textFrom, textTo } from './text'
import { opaque } from './words'

export { countLines } from './lines'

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

const MOST_DIGITS = 16
/** The powers of ten, each with its negation after it. */
const DIVISORS = RUN_TEXT - 512
/** Sixteen bytes of zeros, which are never written, and sixteen of ones. */
const EDGE = DIVISORS + 16 * MOST_DIGITS

/** A mask of the last 0 to 16 bytes of a vector. */
function last(count: i32): v128 {
  return v128.load(count, EDGE)
}

/**
 * Reads each span that is a minus sign, if any, and up to 16 digits and points, with at most one point. Any other gives
 * NaN. With a point, the digits and the divisor are both exact, so either way the result is rounded only once.
 *
 * The offsets of the `count` spans are at RUN_STARTS and RUN_ENDS, and the results go to RUN_VALUES. A negative offset gives
 * NaN. It stops at a span that it needs other text for, and returns how many it has done.
 */
export function readNumbers(count: i32, point: i32): i32 {
  const bytes = textBytes
  const from = textFrom
  const to = textTo
  for (let at = 0, power: f64 = 1; at < 16 * MOST_DIGITS; at += 16, power *= 10) {
    store<f64>(at, power, DIVISORS)
    store<f64>(at, -power, DIVISORS + 8)
  }
  v128.store(16, i8x16.splat(-1), EDGE)
  const zeros = opaque(i8x16.splat(48))
  const points = opaque(i8x16.splat(<i8>point))
  const nines = opaque(i8x16.splat(9))
  const tens = opaque(i16x8.splat(0x0a01))
  const hundreds = opaque(i32x4.splat(0x10064))
  const myriads = opaque(i32x4.splat(0x12710))
  for (let at = 0; at < 4 * count; at += 4) {
    const start = load<i32>(at, RUN_STARTS)
    const end = load<i32>(at, RUN_ENDS)
    store<f64>(2 * at, NaN, RUN_VALUES)
    if (((start - from) | (to - end) | end) < 0) {
      if ((start | end | (MOST_DIGITS + 1 + start - end)) < 0) continue
      return at >> 2
    }
    const minus = i32(load<u8>(bytes + start) === 45)
    const length = end - start - minus
    if (<u32>length > <u32>MOST_DIGITS) continue
    const units = v128.load(bytes + end - 16)
    // The units after the last point, which are all of them if there is none. Those before it move up to close the gap.
    const after = clz((i8x16.bitmask(i8x16.eq(units, points)) << 16) | (i32.MIN_VALUE >>> length))
    const pointMask = (after - length) >> 31
    const digitCount = length + pointMask
    const joined = v128.bitselect(units, v128.load(bytes + end - 17), last(after))
    const digits = v128.and(i8x16.sub(joined, zeros), last(digitCount))
    if (!digitCount) continue
    if (v128.any_true(i8x16.sub_sat_u(digits, nines))) continue
    const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds)
    const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriads), 0)
    const whole = (eights & 0xffffffff) * 100_000_000 + (eights >>> 32)
    store<f64>(2 * at, <f64>whole / load<f64>((2 * (after & pointMask) + minus) << 3, DIVISORS), RUN_VALUES)
  }
  return count
}
