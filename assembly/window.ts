// The part of the input that is in memory, as symbols. Positions count from the wrapper's origin, not from the window.

import { CONTEXT_COUNT, CONTEXTS, STARTS, TAIL, TAIL_UNIT } from '../src/table/layout'
import { COLUMN, INPUT_START, LINE, MARGIN, SYMBOLS } from '../src/table/protocol'
import { element, get, opaque, set } from './words'

export let windowStart = 0
export let windowEnd = -1
/** MORE_INPUT, PAUSE or END. */
export let edge = 0
/** The first position with enough history behind it. */
let firstUsable = 0

export function placeWindow(start: i32, end: i32, beyond: i32): void {
  windowStart = start
  windowEnd = end
  edge = beyond
  firstUsable = start <= get(INPUT_START) ? start : start + MARGIN
}

export function covers(position: i32): bool {
  return position >= firstUsable && position <= windowEnd
}

export function symbolAt(position: i32): i32 {
  return load<u16>((position - windowStart) << 1, SYMBOLS)
}

export function isTail(symbol: i32): bool {
  return (symbol | 4) === TAIL_UNIT
}

export function previousCharacter(position: i32): i32 {
  let previous = position - 1
  while (previous > windowStart && isTail(symbolAt(previous))) previous--
  return max(previous, windowStart)
}

/** Four times the state in which a token starts. */
export function startState(entry: i32, position: i32): i32 {
  const contexts = get(CONTEXT_COUNT)
  let context = 0
  if (contexts > 1 && position > get(INPUT_START))
    context = element(CONTEXTS, symbolAt(previousCharacter(position)) >> 2)
  return element(STARTS, entry * contexts + context) << 2
}

/**
 * Sets LINE to the number of line ends in a range, and COLUMN to the UTF-16 units after the last of them. A CR that ends
 * the range is judged by the symbol after it, which must be in the window. Returns false if the range is not.
 */
export function measure(from: i32, to: i32): bool {
  if (!covers(from) || !covers(to)) return false
  const end = (to - windowStart) << 1
  const lineFeed = opaque(i16x8.splat(10 << 2))
  const carriageReturn = opaque(i16x8.splat(13 << 2))
  const tail = opaque(i16x8.splat(<i16>TAIL))
  // Masks have two bits for each symbol.
  let lines = 0
  let lineStart = (from - windowStart) << 1
  for (let at = lineStart; at < end; at += 16) {
    const symbols = v128.load(at, SYMBOLS)
    const bare = v128.andnot(i16x8.eq(symbols, carriageReturn), i16x8.eq(v128.load(at, SYMBOLS + 2), lineFeed))
    const ends = i8x16.bitmask(v128.or(i16x8.eq(symbols, lineFeed), bare)) & ((1 << min(end - at, 16)) - 1)
    lines += popcnt(ends)
    lineStart = select<i32>(at + 32 - clz(ends), lineStart, ends)
  }
  let units = end - lineStart
  for (let at = lineStart; at < end; at += 16) {
    units -= popcnt(i8x16.bitmask(i16x8.eq(v128.load(at, SYMBOLS), tail)) & ((1 << min(end - at, 16)) - 1))
  }
  set(LINE, lines >> 1)
  set(COLUMN, units >> 1)
  return true
}
