// Makes the window: one byte for each unit of input, so that nothing after this knows about encodings.
//
// ASCII stays as it is. The first unit of any other character is replaced by the symbol of its class, and its later
// units are tails, so `\p{L}` is one column of the table and offsets need no mapping. UTF-8 has that shape already. If
// the table is UNIFORM, each lead byte is a symbol of the one class, and well-formed text is only checked.

import { FIRST_CLASS_SYMBOL, TAIL_UNIT, UNIFORM } from '../src/table/layout'
import { RAW, UNITS, WIDE_SYMBOLS } from '../src/table/memory'
import { LATIN1, MALFORMED_AT, UTF8 } from '../src/table/protocol'
import { isCached, lookUp, putSymbol } from './symbols'
import { characterSize, decodeUtf8 } from './text'
import { get, opaque, set } from './words'

const REPLACEMENT = 0xfffd
/** The loops over UTF-8 and Latin-1 pass over ASCII in steps of this many bytes. */
const STRIDE = 64

/** Notes the symbols of sixteen units, for those that are WIDE. */
function putSymbols(at: i32, front: v128, back: v128): void {
  v128.store(at << 1, front, WIDE_SYMBOLS)
  v128.store(at << 1, back, WIDE_SYMBOLS + 16)
}

function fromUtf16(length: i32): void {
  const notAscii = opaque(i16x8.splat(-0x80))
  const surrogate = opaque(i16x8.splat(<i16>(0xd800 >> 11)))
  const other = opaque(i16x8.splat(<i16>FIRST_CLASS_SYMBOL))
  const zero = opaque(i16x8.splat(0))
  let at = 0
  while (at < length) {
    const front = v128.load(at << 1, RAW)
    const back = v128.load(at << 1, RAW + 16)
    v128.store(at, i8x16.narrow_i16x8_u(front, back), UNITS)
    const from = at
    at += 16
    if (!v128.any_true(v128.and(v128.or(front, back), notAscii))) continue
    const halves = v128.or(i16x8.eq(i16x8.shr_u(front, 11), surrogate), i16x8.eq(i16x8.shr_u(back, 11), surrogate))
    if (!(get(UNIFORM) | <i32>v128.any_true(halves)) && isCached()) {
      const frontSymbols = inline.always(lookUp(front))
      const backSymbols = inline.always(lookUp(back))
      inline.always(putSymbols(from, frontSymbols, backSymbols))
      v128.store(from, i8x16.narrow_i16x8_u(frontSymbols, backSymbols), UNITS)
      continue
    }
    const frontAscii = i16x8.eq(v128.and(front, notAscii), zero)
    const backAscii = i16x8.eq(v128.and(back, notAscii), zero)
    const units = i8x16.narrow_i16x8_u(v128.bitselect(front, other, frontAscii), v128.bitselect(back, other, backAscii))
    v128.store(from, units, UNITS)
    if (get(UNIFORM) && !v128.any_true(halves)) continue
    for (let rest = i8x16.bitmask(units); rest; rest &= rest - 1) {
      const place = from + ctz(rest)
      let codePoint = <i32>load<u16>(place << 1, RAW)
      if ((load<u32>(place << 1, RAW) & 0xfc00fc00) === 0xdc00d800) {
        codePoint = 0x10000 + ((codePoint & 0x3ff) << 10) + (load<u16>(place << 1, RAW + 2) & 0x3ff)
        store<u8>(place, TAIL_UNIT, UNITS + 1)
        rest &= rest - 1
        at = max(at, place + 2)
      }
      putSymbol(place, codePoint)
    }
  }
}

function isAscii(at: i32): bool {
  const front = v128.or(v128.load(at, UNITS), v128.load(at, UNITS + 16))
  return !i8x16.bitmask(v128.or(front, v128.or(v128.load(at, UNITS + 32), v128.load(at, UNITS + 48))))
}

function fromLatin1(length: i32): void {
  for (let at = 0; at < length; at += 16) {
    for (let rest = i8x16.bitmask(v128.load(at, UNITS)); rest; rest &= rest - 1)
      inline.always(putSymbol(at + ctz(rest), load<u8>(at + ctz(rest), UNITS)))
  }
}

/**
 * Checks UTF-8 from the start of a character, sixteen bytes at a time, until ASCII sets in again. Returns that place, or
 * the complement of the first piece that has a malformed sequence or one of four bytes.
 */
function checkUtf8(from: i32): i32 {
  // Signed comparisons order the bytes 0x80 to 0xff, then ASCII.
  const firstLead = opaque(i8x16.splat(<i8>0xc0))
  const upperTails = opaque(i8x16.splat(<i8>0xa0))
  const ofSurrogates = opaque(i8x16.splat(<i8>0xed))
  const toOverlong = opaque(i8x16.splat(<i8>(0xed ^ 0xe0)))
  // Less one of these, a byte keeps its sign bit only if it leads a sequence at least that long.
  const ofTwo = opaque(i8x16.splat(<i8>(0xc0 - 0x80)))
  const ofThree = opaque(i8x16.splat(<i8>(0xe0 - 0x80)))
  const ofFour = opaque(i8x16.splat(<i8>(0xf0 - 0x80)))
  const one = opaque(i8x16.splat(1))
  let before = one
  let at = from
  for (let end = from + STRIDE; at < end; at += 16) {
    const bytes = v128.load(at, UNITS)
    const last = i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30)
    const lastButOne = i8x16.shuffle(before, bytes, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29)
    const wantsTail = v128.or(i8x16.sub_sat_u(last, ofTwo), i8x16.sub_sat_u(lastButOne, ofThree))
    const badLead = v128.or(i8x16.sub_sat_u(bytes, ofFour), i8x16.eq(v128.andnot(bytes, one), firstLead))
    // A low tail after 0xe0 is overlong, and a high one after 0xed is a surrogate.
    const badSecond = i8x16.eq(v128.xor(last, v128.and(i8x16.lt_s(bytes, upperTails), toOverlong)), ofSurrogates)
    if (i8x16.bitmask(v128.or(v128.xor(wantsTail, i8x16.lt_s(bytes, firstLead)), v128.or(badLead, badSecond))))
      return ~at
    end = select<i32>(at + STRIDE, end, i8x16.bitmask(bytes))
    before = bytes
  }
  return at
}

/** Replaces the leads of well-formed sequences of two and three bytes. Two bytes have at most one lead, so one lookup. */
function replaceLeads(from: i32, to: i32): void {
  const lowSix = opaque(i16x8.splat(0x3f))
  const zero = opaque(i16x8.splat(0))
  const places = opaque(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
  for (let at = from; at < to; at += 16) {
    const bytes = v128.load(at, UNITS)
    let leads = i8x16.lt_s(v128.and(bytes, i8x16.add(bytes, bytes)), zero)
    if (!i8x16.bitmask(leads)) continue
    if (to - at < 16) leads = v128.and(leads, i8x16.lt_s(places, i8x16.splat(<i8>(to - at))))
    // The lead and its first tail, and then its second tail. Without a lead they are 0.
    const isEven = i16x8.shr_s(i16x8.shl(leads, 8), 8)
    const isOdd = i16x8.shr_s(leads, 8)
    const head = v128.or(v128.and(bytes, isEven), v128.and(v128.load(at, UNITS + 1), isOdd))
    const rest = v128.bitselect(v128.load(at, UNITS + 3), v128.load(at, UNITS + 2), isOdd)
    const two = v128.or(i16x8.shr_u(i16x8.shl(head, 11), 5), v128.and(i16x8.shr_u(head, 8), lowSix))
    const three = v128.or(i16x8.shl(two, 6), v128.and(rest, lowSix))
    const symbols = inline.always(lookUp(v128.bitselect(three, two, i16x8.shr_s(i16x8.shl(head, 10), 15))))
    const front = i16x8.shuffle(symbols, symbols, 0, 0, 1, 1, 2, 2, 3, 3)
    const back = i16x8.shuffle(symbols, symbols, 4, 4, 5, 5, 6, 6, 7, 7)
    inline.always(putSymbols(at, front, back))
    v128.store(at, v128.bitselect(i8x16.narrow_i16x8_u(front, back), bytes, leads), UNITS)
  }
}

/** Classifies any one character and returns its size. */
function decode(at: i32): i32 {
  if (load<i8>(at, UNITS) >= 0) return 1
  const codePoint = decodeUtf8(UNITS + at)
  const size = characterSize
  if (codePoint < 0) set(MALFORMED_AT, at)
  putSymbol(at, codePoint < 0 ? REPLACEMENT : codePoint)
  if (size === 4) store<u8>(at, TAIL_UNIT, UNITS + 1)
  return size
}

function fromUtf8(length: i32): void {
  let at = 0
  while (at < length) {
    if (inline.always(isAscii(at))) {
      at += STRIDE
      continue
    }
    const result = checkUtf8(at)
    let sound = result < 0 ? ~result : result
    // The character that runs into the bad piece is in doubt too.
    if (result < 0) while (sound > at && (load<u8>(--sound, UNITS) & 0xc0) === 0x80);
    if (!get(UNIFORM)) {
      while (at < sound && !isCached()) at += decode(at)
      replaceLeads(at, sound)
    }
    at = sound
    while (result < 0 && at < ~result + 16) at += decode(at)
  }
}

/** Classifies `length` units: bytes where they are, in UNITS, or UTF-16 from RAW. */
export function classify(length: i32, encoding: i32): void {
  set(MALFORMED_AT, -1)
  // ASCII padding ends a cut sequence and the loops above.
  const end = encoding <= LATIN1 ? UNITS + length : RAW + (length << 1)
  for (let padding = 0; padding < STRIDE + 48; padding += 16) v128.store(end + padding, i32x4.splat(0))
  if (encoding === UTF8) fromUtf8(length)
  else if (encoding === LATIN1) fromLatin1(length)
  else fromUtf16(length)
}
