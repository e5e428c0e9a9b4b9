// Turns raw input into one symbol for each unit, so that nothing after this knows about encodings. ASCII is copied
// sixteen units at a time. Any other character becomes its class followed by tails, so `\p{L}` is one column of the
// table and offsets need no mapping.

import { BOUND_CLASSES, BOUND_COUNT, BOUNDS, FIRST_CLASS_SYMBOL, TAIL, TAIL_UNIT, WIDE } from '../src/table/layout'
import { ENCODED, LATIN1, RAW, SYMBOL_CACHE, SYMBOLS, UTF16, WIDE_CLASSES } from '../src/table/protocol'
import { element, get } from './words'

const REPLACEMENT = 0xfffd

/** SYMBOL_CACHE holds the symbols of the BMP characters met so far, and 0 for the others. */
let cacheUsed = false

export function forgetSymbols(): void {
  if (cacheUsed) memory.fill(SYMBOL_CACHE, 0, 0x10000)
  cacheUsed = false
}

export function classOf(codePoint: i32): i32 {
  let low = 0
  let count = get(BOUND_COUNT)
  while (count > 1) {
    const half = count >> 1
    low = select<i32>(low + half, low, load<i32>(get(BOUNDS) + ((low + half) << 2)) <= codePoint)
    count -= half
  }
  return element(BOUND_CLASSES, low)
}

function searchSymbol(codePoint: i32, at: i32): i32 {
  const index = classOf(codePoint)
  const symbol = FIRST_CLASS_SYMBOL + index
  if (symbol >= WIDE) {
    store<u16>(at << 1, index, WIDE_CLASSES)
    return WIDE
  }
  if (codePoint < 0x10000) {
    store<u8>(codePoint, symbol, SYMBOL_CACHE)
    cacheUsed = true
  }
  return symbol
}

function bmpSymbol(codePoint: i32, at: i32): i32 {
  const symbol = <i32>load<u8>(codePoint, SYMBOL_CACHE)
  return symbol ? symbol : searchSymbol(codePoint, at)
}

function fromUtf16(length: i32): i32 {
  let at = 0
  while (at < length) {
    const first = v128.load(at << 1, RAW)
    const second = v128.load(at << 1, RAW + 16)
    v128.store(at, i8x16.narrow_i16x8_u(first, second), SYMBOLS)
    if (!v128.any_true(v128.and(v128.or(first, second), i16x8.splat(-0x80)))) {
      at += 16
      continue
    }
    const end = min(at + 16, length)
    for (; at < end; at++) {
      const unit = <i32>load<u16>(at << 1, RAW)
      if (unit < 0x80) continue
      const next = <i32>load<u16>(at << 1, RAW + 2)
      if ((unit & 0xfc00) === 0xd800 && (next & 0xfc00) === 0xdc00) {
        const codePoint = 0x10000 + ((unit & 0x3ff) << 10) + (next & 0x3ff)
        store<u16>(at, searchSymbol(codePoint, at) | (TAIL_UNIT << 8), SYMBOLS)
        at++
      } else store<u8>(at, inline.always(bmpSymbol(unit, at)), SYMBOLS)
    }
  }
  return length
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
  const tails = (TAIL << 8) | (TAIL << 16)
  let from = 0
  let at = 0
  while (from < length) {
    const chunk = v128.load(from, RAW)
    v128.store(at, chunk, SYMBOLS)
    const high = i8x16.bitmask(chunk)
    if (!high) {
      from += 16
      at += 16
      continue
    }
    from += ctz(high)
    at += ctz(high)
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
          store<i32>(at, searchSymbol(codePoint, at) | (TAIL_UNIT << 8) | (tails << 8), SYMBOLS)
          from += 4
          at += encoded ? 2 : 4
          bytes = load<i32>(from, RAW)
          continue
        }
        size = malformedLength(bytes)
        codePoint = REPLACEMENT
      }
      store<i32>(at, inline.always(bmpSymbol(codePoint, at)) | tails, SYMBOLS)
      from += size
      at += select<i32>(1, size, encoded)
      bytes = load<i32>(from, RAW)
    } while (bytes & 0x80)
  }
  return at - (from - length)
}

/** Classifies `length` units of RAW and returns the number of symbols, or -1 for an ENCODED string that lost a character. */
export function classify(length: i32, encoding: i32): i32 {
  // ASCII padding ends a cut sequence and the loops above.
  const end = encoding === UTF16 ? length << 1 : length
  v128.store(end, i32x4.splat(0), RAW)
  v128.store(end, i32x4.splat(0), RAW + 16)
  return encoding === UTF16 ? fromUtf16(length) : fromBytes(length, encoding)
}
