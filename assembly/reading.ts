// Kernels that turn spans into what a user reads. They work on copies that the wrapper has put in the READING region.

import {
  READING,
  RUN_ENDS,
  RUN_STARTS,
  RUN_TEXT,
  RUN_VALUES,
  TICKET_BITS,
  TICKET_BYTES,
  TICKET_HEAD,
  TICKET_SIZE,
  TICKET_TEXT,
  TICKETS,
} from '../src/table/memory'
import { UTF16 } from '../src/table/protocol'
import { textBytes, textEncoding, textFrom, textHalves, textTo } from './text'
import { opaque } from './words'

export { countLines } from './lines'
export { matchSpans } from './match'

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

// The next two kernels work on a run of `count` spans, whose offsets are at RUN_STARTS and RUN_ENDS. Each writes a double
// for a span, which is NaN if an offset is negative. It stops at a span that it needs other text for, and returns its index.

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
 */
export function readNumbers(count: i32, point: i32): i32 {
  const bytes = textBytes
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
    if ((start | end | (MOST_DIGITS + 1 + start - end)) < 0) continue
    if (((start - textFrom) | (textTo - end)) < 0) return at >> 2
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

const MIXER: i64 = ((<i64>0x2545f491) << 32) | 0x4f6cdd1d
/** The text whose ticket is being looked for. */
const PADDED = EDGE + 32

/**
 * Gives each short span a ticket, and a long one NaN. Spans with one ticket have one text, in this run and in any
 * other. A ticket is a slot of a cache of recent texts, plus the slot's serial, which grows by the number of slots when
 * another text takes it. So texts that collide only get new tickets more often.
 */
export function giveTickets(count: i32): i32 {
  const encoding = textEncoding
  const shift = i32(encoding === UTF16)
  const units = shift ? textHalves : textBytes
  const first = opaque(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
  const second = opaque(i8x16.add(first, i8x16.splat(16)))
  for (let at = 0; at < 4 * count; at += 4) {
    const start = load<i32>(at, RUN_STARTS)
    const end = load<i32>(at, RUN_ENDS)
    const length = (end - start) << shift
    let ticket: f64 = NaN
    if ((start | end) >= 0 && <u32>length <= <u32>TICKET_TEXT) {
      if (((start - textFrom) | (textTo - end)) < 0) return at >> 2
      const address = units + (start << shift)
      let hash: i64 = 0
      let done = 0
      do {
        const lengths = i8x16.splat(<i8>(length - done))
        const a = v128.and(v128.load(address + done), i8x16.gt_s(lengths, first))
        const b = v128.and(v128.load(address + done, 16), i8x16.gt_s(lengths, second))
        v128.store(done, a, PADDED)
        v128.store(done, b, PADDED + 16)
        const mixed = i32x4.add(a, b)
        hash = (rotl<i64>((hash + i64x2.extract_lane(mixed, 0)) * MIXER, 32) + i64x2.extract_lane(mixed, 1)) * MIXER
        done += 32
      } while (done < length)
      const slot = <i32>(hash >>> (64 - TICKET_BITS))
      const entry = slot * TICKET_BYTES
      // The 1 tells an empty text from an entry that was never used.
      const size = ((length + 1) << 8) | encoding
      let unlike = load<i32>(entry, TICKETS + TICKET_SIZE) ^ size
      do {
        done -= 32
        const a = v128.load(done, PADDED)
        const b = v128.load(done, PADDED + 16)
        const oldA = v128.load(entry + done, TICKETS + TICKET_HEAD)
        const oldB = v128.load(entry + done, TICKETS + TICKET_HEAD + 16)
        unlike |= i32(v128.any_true(v128.or(v128.xor(a, oldA), v128.xor(b, oldB))))
        v128.store(entry + done, a, TICKETS + TICKET_HEAD)
        v128.store(entry + done, b, TICKETS + TICKET_HEAD + 16)
      } while (done)
      ticket = load<f64>(entry, TICKETS)
      if (unlike) {
        ticket = max(ticket, <f64>slot) + <f64>(1 << TICKET_BITS)
        store<f64>(entry, ticket, TICKETS)
        store<i32>(entry, size, TICKETS + TICKET_SIZE)
      }
    }
    store<f64>(at << 1, ticket, RUN_VALUES)
  }
  return count
}
