// The symbol of a non-ASCII character: by binary search at first, and from a flat table once that would pay.

import { BOUND_COUNT, BOUND_SYMBOLS, BOUNDS, TRIE, WIDE } from '../src/table/layout'
import { LETTERS, SYMBOL_CACHE, UNITS, WIDE_SYMBOLS } from '../src/table/memory'
import { element, get } from './words'

/** After this many searches it pays to fill SYMBOL_CACHE, the symbol of every BMP character. */
const MOST_SEARCHES = 128

let searches = 0

export function forgetSymbols(): void {
  // The trie needs each character's code point, and only `putSymbol` notes that. So it goes without the cache.
  searches = get(TRIE) ? MOST_SEARCHES + 1 : 0
}

export function isCached(): bool {
  return searches === MOST_SEARCHES
}

function fillCache(): void {
  for (let run = 0, code = 0; code < 0x10000; run++) {
    const end = run + 1 < get(BOUND_COUNT) ? min(load<i32>(get(BOUNDS) + (run << 2), 4), 0x10000) : 0x10000
    const symbols = i16x8.splat(<i16>element(BOUND_SYMBOLS, run))
    for (; code < end; code += 8) v128.store(code << 1, symbols, SYMBOL_CACHE)
    code = end
  }
  for (let code = 0; code < 0x80; code++) store<u16>(code << 1, code, SYMBOL_CACHE)
}

function search(codePoint: i32): i32 {
  if (searches < MOST_SEARCHES && ++searches === MOST_SEARCHES) fillCache()
  let low = 0
  let count = get(BOUND_COUNT)
  while (count > 1) {
    const half = count >> 1
    low = select<i32>(low + half, low, load<i32>(get(BOUNDS) + ((low + half) << 2)) <= codePoint)
    count -= half
  }
  return element(BOUND_SYMBOLS, low)
}

/** Writes a character's symbol over its first unit. */
export function putSymbol(at: i32, codePoint: i32): void {
  if (!isCached()) store<i32>(at << 2, codePoint, LETTERS)
  const symbol = isCached() && codePoint < 0x10000 ? <i32>load<u16>(codePoint << 1, SYMBOL_CACHE) : search(codePoint)
  store<u8>(at, min(symbol, WIDE), UNITS)
  if (symbol > WIDE) store<u16>(at << 1, symbol, WIDE_SYMBOLS)
}

/** The symbols of eight BMP characters, from the cache. */
export function lookUp(codes: v128): v128 {
  let symbols = v128.load_splat<u16>((<i32>i16x8.extract_lane_u(codes, 0)) << 1, SYMBOL_CACHE)
  symbols = v128.load_lane<u16>((<i32>i16x8.extract_lane_u(codes, 1)) << 1, symbols, 1, SYMBOL_CACHE)
  symbols = v128.load_lane<u16>((<i32>i16x8.extract_lane_u(codes, 2)) << 1, symbols, 2, SYMBOL_CACHE)
  symbols = v128.load_lane<u16>((<i32>i16x8.extract_lane_u(codes, 3)) << 1, symbols, 3, SYMBOL_CACHE)
  symbols = v128.load_lane<u16>((<i32>i16x8.extract_lane_u(codes, 4)) << 1, symbols, 4, SYMBOL_CACHE)
  symbols = v128.load_lane<u16>((<i32>i16x8.extract_lane_u(codes, 5)) << 1, symbols, 5, SYMBOL_CACHE)
  symbols = v128.load_lane<u16>((<i32>i16x8.extract_lane_u(codes, 6)) << 1, symbols, 6, SYMBOL_CACHE)
  return v128.load_lane<u16>((<i32>i16x8.extract_lane_u(codes, 7)) << 1, symbols, 7, SYMBOL_CACHE)
}
