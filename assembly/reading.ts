// Kernels that turn spans into what a user reads. They work on copies that the wrapper has put in the READING region.

import {
  READING,
  RUN_ENDS,
  RUN_NUMBERS,
  RUN_STARTS,
  RUN_TEXT,
  RUN_TICKETS,
  TICKET_BITS,
  TICKETS,
} from '../src/table/memory'
import { opaque } from './words'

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

// The next two kernels work on a run of `count` tokens. Their offsets are at RUN_STARTS and RUN_ENDS, and their text,
// from the first start on, is at RUN_TEXT. `shift` is 1 for UTF-16 and 0 for bytes. Each writes a double for a token.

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
 * Reads each token that is a minus sign, if any, and up to 16 digits and points, with at most one point. Any other gives
 * NaN. With a point, the digits and the divisor are both exact, so either way the result is rounded only once.
 */
export function readNumbers(shift: i32, count: i32): void {
  const first = load<i32>(RUN_STARTS)
  // A unit that is too large for a byte becomes 0 or 255, and so no digit.
  for (let at = 0, size = shift * (load<i32>(4 * count, RUN_ENDS - 4) - first); at < size; at += 16)
    v128.store(at, i8x16.narrow_i16x8_u(v128.load(2 * at, RUN_TEXT), v128.load(2 * at, RUN_TEXT + 16)), RUN_TEXT)
  for (let at = 0, power: f64 = 1; at < 16 * MOST_DIGITS; at += 16, power *= 10) {
    store<f64>(at, power, DIVISORS)
    store<f64>(at, -power, DIVISORS + 8)
  }
  v128.store(16, i8x16.splat(-1), EDGE)
  const zeros = opaque(i8x16.splat(48))
  const points = opaque(i8x16.splat(46))
  const nines = opaque(i8x16.splat(9))
  const tens = opaque(i16x8.splat(0x0a01))
  const hundreds = opaque(i32x4.splat(0x10064))
  const myriads = opaque(i32x4.splat(0x12710))
  for (let at = 0; at < 4 * count; at += 4) {
    const start = load<i32>(at, RUN_STARTS) - first
    const end = load<i32>(at, RUN_ENDS) - first
    const minus = i32(load<u8>(start, RUN_TEXT) === 45)
    const length = end - start - minus
    store<f64>(2 * at, NaN, RUN_NUMBERS)
    if (<u32>length > <u32>MOST_DIGITS) continue
    const units = v128.load(end, RUN_TEXT - 16)
    // The units after the last point, which are all of them if there is none. Those before it move up to close the gap.
    const after = clz((i8x16.bitmask(i8x16.eq(units, points)) << 16) | (i32.MIN_VALUE >>> length))
    const pointMask = (after - length) >> 31
    const digitCount = length + pointMask
    const joined = v128.bitselect(units, v128.load(end, RUN_TEXT - 17), last(after))
    const digits = v128.and(i8x16.sub(joined, zeros), last(digitCount))
    if (!digitCount) continue
    if (v128.any_true(i8x16.sub_sat_u(digits, nines))) continue
    const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds)
    const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), myriads), 0)
    const whole = (eights & 0xffffffff) * 100_000_000 + (eights >>> 32)
    store<f64>(2 * at, <f64>whole / load<f64>((2 * (after & pointMask) + minus) << 3, DIVISORS), RUN_NUMBERS)
  }
}

// An entry of TICKETS:   | the bytes of a text, padded with zeros | their length and encoding | serial |
const KEY_BYTES = 48
const ENTRY_SERIAL = 56
const MIXER: i64 = ((<i64>0x2545f491) << 32) | 0x4f6cdd1d

/**
 * Gives each short token a ticket, and a long one NaN. Tokens with one ticket have one text, in this run and in any
 * other. A ticket is a slot of a cache of recent texts, plus the slot's serial, which grows by the number of slots when
 * another text takes it. So texts that collide only get new tickets more often. `encoding` is not 0.
 */
export function giveTickets(shift: i32, count: i32, encoding: i32): void {
  const origin = load<i32>(RUN_STARTS)
  const first = opaque(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
  const second = opaque(i8x16.add(first, i8x16.splat(16)))
  const third = opaque(i8x16.add(first, i8x16.splat(32)))
  for (let at = 0; at < 4 * count; at += 4) {
    const start = load<i32>(at, RUN_STARTS)
    const length = (load<i32>(at, RUN_ENDS) - start) << shift
    let ticket: f64 = NaN
    if (length <= KEY_BYTES) {
      const address = (start - origin) << shift
      const lengths = i8x16.splat(<i8>length)
      const a = v128.and(v128.load(address, RUN_TEXT), i8x16.gt_s(lengths, first))
      const b = v128.and(v128.load(address, RUN_TEXT + 16), i8x16.gt_s(lengths, second))
      const c = v128.and(v128.load(address, RUN_TEXT + 32), i8x16.gt_s(lengths, third))
      const mixed = i32x4.add(i32x4.add(a, i32x4.shl(b, 7)), i32x4.sub(c, b))
      const hash = (i64x2.extract_lane(mixed, 0) * MIXER + i64x2.extract_lane(mixed, 1)) * MIXER
      const slot = <i32>(hash >>> (64 - TICKET_BITS))
      const entry = TICKETS + (slot << 6)
      const size = 4 * length + encoding
      const unlike = v128.or(
        v128.or(v128.xor(a, v128.load(entry)), v128.xor(b, v128.load(entry, 16))),
        v128.xor(c, v128.load(entry, 32)),
      )
      if (v128.any_true(unlike) || load<i32>(entry, KEY_BYTES) !== size) {
        v128.store(entry, a)
        v128.store(entry, b, 16)
        v128.store(entry, c, 32)
        store<i32>(entry, size, KEY_BYTES)
        store<f64>(entry, load<f64>(entry, ENTRY_SERIAL) + <f64>(1 << TICKET_BITS), ENTRY_SERIAL)
      }
      ticket = load<f64>(entry, ENTRY_SERIAL) + <f64>slot
    }
    store<f64>(at << 1, ticket, RUN_TICKETS)
  }
}
