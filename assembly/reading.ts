// Kernels that turn spans into what a user reads. They work on copies that the wrapper has put in the READING region.

import {
  READING,
  RUN_ENDS,
  RUN_NUMBERS,
  RUN_STARTS,
  RUN_TEXT,
  RUN_TICKETS,
  TICKET,
  TICKET_BITS,
  TICKET_SIZE,
  TICKET_TEXT,
  TICKETS,
} from '../src/table/memory'
import { LATIN1, UTF16 } from '../src/table/protocol'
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
// from the first start on, is at RUN_TEXT. Each writes a double for a token.

/** Makes bytes of the first units of the text. One that is too large becomes 0 or 255. */
function narrow(size: i32): void {
  for (let at = 0; at < size; at += 16)
    v128.store(at, i8x16.narrow_i16x8_u(v128.load(2 * at, RUN_TEXT), v128.load(2 * at, RUN_TEXT + 16)), RUN_TEXT)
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
 * Reads each token that is a minus sign, if any, and up to 16 digits and points, with at most one point. Any other gives
 * NaN. With a point, the digits and the divisor are both exact, so either way the result is rounded only once.
 */
export function readNumbers(encoding: i32, count: i32): void {
  const first = load<i32>(RUN_STARTS)
  if (encoding === UTF16) narrow(load<i32>(4 * count, RUN_ENDS - 4) - first)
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

const MIXER: i64 = ((<i64>0x2545f491) << 32) | 0x4f6cdd1d

/**
 * Gives each short token a ticket, and a long one NaN. Tokens with one ticket have one text, in this run and in any
 * other. A ticket is a slot of a cache of recent texts, plus the slot's serial, which grows by the number of slots when
 * another text takes it. So texts that collide only get new tickets more often.
 */
export function giveTickets(encoding: i32, count: i32): void {
  const origin = load<i32>(RUN_STARTS)
  if (encoding === UTF16) {
    // As Latin-1, twice as many names are short.
    const size = load<i32>(4 * count, RUN_ENDS - 4) - origin
    let seen = i8x16.splat(0)
    v128.store(2 * size, seen, RUN_TEXT)
    for (let at = 0; at < 2 * size; at += 16) seen = v128.or(seen, v128.load(at, RUN_TEXT))
    if (!v128.any_true(i16x8.shr_u(seen, 8))) {
      narrow(size)
      encoding = LATIN1
    }
  }
  const shift = i32(encoding === UTF16)
  const first = opaque(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
  const second = opaque(i8x16.add(first, i8x16.splat(16)))
  for (let at = 0; at < 4 * count; at += 4) {
    const start = load<i32>(at, RUN_STARTS)
    const length = (load<i32>(at, RUN_ENDS) - start) << shift
    let ticket: f64 = NaN
    if (length <= TICKET_TEXT) {
      const address = (start - origin) << shift
      const lengths = i8x16.splat(<i8>length)
      const a = v128.and(v128.load(address, RUN_TEXT), i8x16.gt_s(lengths, first))
      const b = v128.and(v128.load(address, RUN_TEXT + 16), i8x16.gt_s(lengths, second))
      const mixed = i32x4.add(a, b)
      const hash = (i64x2.extract_lane(mixed, 0) * MIXER + i64x2.extract_lane(mixed, 1)) * MIXER
      const slot = <i32>(hash >>> (64 - TICKET_BITS))
      const entry = slot << 6
      // The 1 tells an empty text from an entry that was never used.
      const size = ((length + 1) << 8) | encoding
      const unlike = v128.or(v128.xor(a, v128.load(entry, TICKETS)), v128.xor(b, v128.load(entry, TICKETS + 16)))
      if (v128.any_true(unlike) || load<i32>(entry, TICKETS + TICKET_SIZE) !== size) {
        v128.store(entry, a, TICKETS)
        v128.store(entry, b, TICKETS + 16)
        store<i32>(entry, size, TICKETS + TICKET_SIZE)
        const last = max(load<f64>(entry, TICKETS + TICKET), <f64>slot)
        store<f64>(entry, last + <f64>(1 << TICKET_BITS), TICKETS + TICKET)
      }
      ticket = load<f64>(entry, TICKETS + TICKET)
    }
    store<f64>(at << 1, ticket, RUN_TICKETS)
  }
}
