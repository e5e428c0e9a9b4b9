// Turns raw input into one symbol for each unit, so that nothing after this knows about encodings. ASCII is copied
// sixteen units at a time. Any other character becomes its class followed by tails, so `\p{L}` is one column of the
// table and offsets need no mapping.

import { TAIL, TAIL_UNIT } from '../src/table/layout'
import { RAW, SCRATCH, SYMBOLS } from '../src/table/memory'
import { ENCODED, LATIN1, UTF8, UTF16 } from '../src/table/protocol'
import { isCached, lookUp, symbolOf, TAIL_CODE } from './symbols'
import { opaque } from './words'

const REPLACEMENT = 0xfffd

/** `size` and the other offsets are in bytes. */
function fromUtf16(size: i32): void {
  const notAscii = opaque(i16x8.splat(-0x80))
  const surrogate = opaque(i16x8.splat(<i16>(0xd800 >> 11)))
  let at = 0
  while (at < size) {
    const first = v128.load(at, RAW)
    const second = v128.load(at, RAW + 16)
    v128.store(at, i16x8.shl(first, 2), SYMBOLS)
    v128.store(at, i16x8.shl(second, 2), SYMBOLS + 16)
    const end = at + 32
    if (!v128.any_true(v128.and(v128.or(first, second), notAscii))) {
      at = end
      continue
    }
    const halves = v128.or(i16x8.eq(i16x8.shr_u(first, 11), surrogate), i16x8.eq(i16x8.shr_u(second, 11), surrogate))
    if (isCached() && !v128.any_true(halves)) {
      inline.always(lookUp(RAW + at, at))
      at = end
    }
    for (; at < end; at += 2) {
      const unit = <i32>load<u16>(at, RAW)
      if (unit < 0x80) continue
      const next = <i32>load<u16>(at, RAW + 2)
      if ((unit & 0xfc00) === 0xd800 && (next & 0xfc00) === 0xdc00) {
        store<i32>(at, symbolOf(0x10000 + ((unit & 0x3ff) << 10) + (next & 0x3ff)) | (TAIL_UNIT << 16), SYMBOLS)
        at += 2
      } else store<u16>(at, symbolOf(unit), SYMBOLS)
    }
  }
}

/**
 * Classifies UTF-8 sixteen bytes at a time, for as long as each piece has a non-ASCII character and is well formed and
 * in the BMP. Every byte is decoded as if it were a lead, and the right reading is then selected. Returns the new offset.
 */
function fromDenseUtf8(start: i32): i32 {
  const sixBits = opaque(i16x8.splat(0x3f))
  const lastAscii = opaque(i16x8.splat(0x7f))
  const lastTail = opaque(i16x8.splat(0xbf))
  const lastOfTwo = opaque(i16x8.splat(0xdf))
  const twoBias = opaque(i16x8.splat(<i16>(0xc0 << 6)))
  const tailCode = opaque(i16x8.splat(<i16>TAIL_CODE))
  const firstOfThree = opaque(i16x8.splat(0x800))
  const firstLead = opaque(i8x16.splat(<i8>0xc0))
  const beforeTwo = opaque(i8x16.splat(<i8>0xc1))
  const beforeThree = opaque(i8x16.splat(<i8>0xdf))
  const beforeFour = opaque(i8x16.splat(<i8>0xef))
  let from = start
  for (;;) {
    const bytes = v128.load(from, RAW)
    const high = i8x16.bitmask(bytes)
    if (!high) break
    const leads = i8x16.bitmask(i8x16.gt_s(bytes, beforeTwo)) & high
    const expected = (leads << 1) | ((i8x16.bitmask(i8x16.gt_s(bytes, beforeThree)) & high) << 2)
    const tails = i8x16.bitmask(i8x16.lt_s(bytes, firstLead))
    const spill = (i8x16.bitmask(i8x16.lt_s(v128.load(from, RAW + 2), firstLead)) << 2) & expected
    if (((tails | spill) ^ expected) | ((leads | tails) ^ high) | (i8x16.bitmask(i8x16.gt_s(bytes, beforeFour)) & high))
      break
    let wrong = i32x4.splat(0)
    for (let half = 0; half < 16; half += 8) {
      const lead = v128.load8x8_u(from + half, RAW)
      const two = i16x8.sub(
        v128.or(i16x8.shl(lead, 6), v128.and(v128.load8x8_u(from + half, RAW + 1), sixBits)),
        twoBias,
      )
      const three = v128.or(i16x8.shl(two, 6), v128.and(v128.load8x8_u(from + half, RAW + 2), sixBits))
      const isThree = i16x8.gt_s(lead, lastOfTwo)
      const isForbidden = i16x8.lt_u(i16x8.min_u(three, i16x8.sub(three, tailCode)), firstOfThree)
      wrong = v128.or(wrong, v128.and(isThree, isForbidden))
      const whole = v128.bitselect(v128.bitselect(three, two, isThree), tailCode, i16x8.gt_s(lead, lastTail))
      v128.store(half << 1, v128.bitselect(whole, lead, i16x8.gt_s(lead, lastAscii)), SCRATCH)
    }
    if (v128.any_true(wrong)) break
    inline.always(lookUp(SCRATCH, from << 1))
    store<i32>(from << 1, TAIL | (TAIL << 16), SYMBOLS + 32)
    from += 16 + popcnt(expected >> 16)
  }
  return from
}

/** The length of a malformed sequence: the longest start of a valid one, as `TextDecoder` has it. */
function malformedLength(bytes: i32): i32 {
  const lead = bytes & 0xff
  const second = (bytes >> 8) & 0xff
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf
  if (lead < 0xe0 || lead > 0xf4 || second < low || second > high) return 1
  return lead >= 0xf0 && (bytes & 0xc00000) === 0x800000 ? 3 : 2
}

function fromBytes(length: i32, encoding: i32): i32 {
  const encoded = encoding === ENCODED
  const tails = TAIL | (TAIL << 16)
  let from = 0
  let at = 0
  while (from < length) {
    const chunk = v128.load(from, RAW)
    v128.store(at, i16x8.shl(i16x8.extend_low_i8x16_u(chunk), 2), SYMBOLS)
    v128.store(at, i16x8.shl(i16x8.extend_high_i8x16_u(chunk), 2), SYMBOLS + 16)
    const high = i8x16.bitmask(chunk)
    if (!high) {
      from += 16
      at += 32
      continue
    }
    if (encoding === UTF8 && isCached()) {
      const reached = fromDenseUtf8(from)
      if (reached > from) {
        from = reached
        at = from << 1
        continue
      }
    }
    from += ctz(high)
    at += ctz(high) << 1
    let bytes = load<i32>(from, RAW)
    do {
      const two = ((bytes & 0x1f) << 6) | ((bytes >> 8) & 0x3f)
      const three = ((bytes & 0xf) << 12) | ((bytes >> 2) & 0xfc0) | ((bytes >> 16) & 0x3f)
      let size = 1
      let codePoint = bytes & 0xff
      if (encoding === LATIN1) size = 1
      else if ((bytes & 0xc0e0) === 0x80c0 && two >= 0x80) {
        size = 2
        codePoint = two
      } else if ((bytes & 0xc0c0f0) === 0x8080e0 && three >= 0x800 && (three & 0xf800) !== 0xd800) {
        size = 3
        codePoint = three
        // The encoder writes this for a lone surrogate, so the string must be copied unit by unit instead.
        if (encoded && three === REPLACEMENT) return -1
      } else {
        codePoint = (three << 6) | ((bytes >> 24) & 0x3f)
        if ((bytes & 0xc0c0c0f8) === 0x808080f0 && <u32>(codePoint - 0x10000) < 0x100000) {
          store<i32>(at, symbolOf(codePoint) | (TAIL_UNIT << 16), SYMBOLS)
          store<i32>(at, tails, SYMBOLS + 4)
          from += 4
          at += encoded ? 4 : 8
          bytes = load<i32>(from, RAW)
          continue
        }
        size = malformedLength(bytes)
        codePoint = REPLACEMENT
      }
      store<u16>(at, inline.always(symbolOf(codePoint)), SYMBOLS)
      store<i32>(at, tails, SYMBOLS + 2)
      from += size
      at += select<i32>(1, size, encoded) << 1
      bytes = load<i32>(from, RAW)
    } while (bytes & 0x80)
  }
  return (at >> 1) - (from - length)
}

/** Classifies `length` units of RAW and returns the number of symbols, or -1 for an ENCODED string that lost a character. */
export function classify(length: i32, encoding: i32): i32 {
  // ASCII padding ends a cut sequence and the loops above.
  const end = encoding === UTF16 ? length << 1 : length
  v128.store(end, i32x4.splat(0), RAW)
  v128.store(end, i32x4.splat(0), RAW + 16)
  if (encoding !== UTF16) return fromBytes(length, encoding)
  fromUtf16(end)
  return length
}
