// The symbol of a non-ASCII character: by binary search at first, and from a flat table once that would pay.

import { BOUND_CLASSES, BOUND_COUNT, BOUNDS, FIRST_CLASS_SYMBOL, TAIL } from '../src/table/layout'
import { SYMBOL_CACHE, SYMBOLS } from '../src/table/memory'
import { element, get } from './words'

/** After this many searches it pays to fill SYMBOL_CACHE, the symbol of every BMP character. */
const MOST_SEARCHES = 128
/** No character in UTF-8, so its place in the cache can hold TAIL. */
export const TAIL_CODE = 0xd800

let searches = 0

export function forgetSymbols(): void {
  searches = 0
}

function classOf(codePoint: i32): i32 {
  let low = 0
  let count = get(BOUND_COUNT)
  while (count > 1) {
    const half = count >> 1
    low = select<i32>(low + half, low, load<i32>(get(BOUNDS) + ((low + half) << 2)) <= codePoint)
    count -= half
  }
  return element(BOUND_CLASSES, low)
}

function fillCache(): void {
  for (let run = 0, code = 0; code < 0x10000; run++) {
    const end = run + 1 < get(BOUND_COUNT) ? min(load<i32>(get(BOUNDS) + (run << 2), 4), 0x10000) : 0x10000
    const symbols = i16x8.splat(<i16>(FIRST_CLASS_SYMBOL + (element(BOUND_CLASSES, run) << 2)))
    for (; code < end; code += 8) v128.store(code << 1, symbols, SYMBOL_CACHE)
    code = end
  }
  for (let code = 0; code < 0x80; code++) store<u16>(code << 1, code << 2, SYMBOL_CACHE)
  store<u16>(TAIL_CODE << 1, TAIL, SYMBOL_CACHE)
}

export function isCached(): bool {
  return searches >= MOST_SEARCHES
}

export function symbolOf(codePoint: i32): i32 {
  if (isCached()) {
    if (codePoint < 0x10000 && codePoint !== TAIL_CODE) return load<u16>(codePoint << 1, SYMBOL_CACHE)
  } else if (++searches === MOST_SEARCHES) fillCache()
  return FIRST_CLASS_SYMBOL + (classOf(codePoint) << 2)
}

/** Looks up the sixteen code points at `codes` in the cache. SIMD has no gather, but this has no branch to miss. */
export function lookUp(codes: i32, at: i32): void {
  for (let from = codes, to = at; to < at + 32; from += 8, to += 8) {
    store<u16>(to, load<u16>((<i32>load<u16>(from)) << 1, SYMBOL_CACHE), SYMBOLS)
    store<u16>(to, load<u16>((<i32>load<u16>(from, 2)) << 1, SYMBOL_CACHE), SYMBOLS + 2)
    store<u16>(to, load<u16>((<i32>load<u16>(from, 4)) << 1, SYMBOL_CACHE), SYMBOLS + 4)
    store<u16>(to, load<u16>((<i32>load<u16>(from, 6)) << 1, SYMBOL_CACHE), SYMBOLS + 6)
  }
}
