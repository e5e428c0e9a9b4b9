// Reads the cells that the core's own kernels pass over, and that some files have in every row. The spans are at
// COLUMN_STARTS and COLUMN_ENDS.

import { COLUMN_ENDS, COLUMN_STARTS, COLUMN_VALUES, POWERS, QUOTE, SPARE, TEXT } from '../../src/table/rows'
import { get } from '../words'
import { escapedUnit } from './keys'
import { digitsAt, MINUS, splat, unitAt } from './table'

/** Returns the offset after it. */
function putUtf8(at: i32, code: i32): i32 {
  const tails = i32(code > 0x7f) + i32(code > 0x7ff) + i32(code > 0xffff)
  store<u8>(at, tails ? (0xff80 >> tails) | (code >> (6 * tails)) : code, TEXT)
  for (let tail = 1; tail <= tails; tail++) store<u8>(at + tail, 0x80 | ((code >> (6 * (tails - tail))) & 0x3f), TEXT)
  return at + tails + 1
}

/**
 * Writes the texts of cells in UTF-8 from SPARE on, and changes their spans to count from there. `mark` is the quote of CSV
 * or the backslash of JSON. Returns the length, or -1 if a text has half a character.
 */
export function unescapeInRows(count: i32, mark: i32): i32 {
  const marks = splat(mark)
  const first = get(SPARE)
  let to = first
  for (let row = 0; row < 4 * count; row += 4) {
    let at = load<i32>(row, COLUMN_STARTS)
    if (at < 0) continue
    const escapes = load<i32>(row, COLUMN_ENDS) >> 31
    const end = load<i32>(row, COLUMN_ENDS) ^ escapes
    store<i32>(row, to - first, COLUMN_STARTS)
    while (at < end) {
      const units = v128.load(at, TEXT)
      v128.store(to, units, TEXT)
      const plain = min(ctz((i8x16.bitmask(i8x16.eq(units, marks)) & escapes) | 0x10000), end - at)
      at += plain
      to += plain
      if (plain === 16 || at === end) continue
      let code = mark === QUOTE ? QUOTE : inline.always(escapedUnit(at))
      at += unitAt(at + 1) === 0x75 ? 6 : 2
      if ((code & 0xf800) === 0xd800) {
        const low = unitAt(at) === mark ? escapedUnit(at) : 0
        if (code >= 0xdc00 || (low & 0xfc00) !== 0xdc00) return -1
        code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff)
        at += 6
      }
      to = inline.always(putUtf8(to, code))
    }
    store<i32>(row, to - first, COLUMN_ENDS)
    // Malformed bytes must not run on into the next text.
    store<u8>(to++, 0, TEXT)
  }
  return to - first
}

/** Five to this power is under 2^47, so a remainder that is not a tie is far from one. */
const MOST_PLACES = 20

function fiveTo(power: i32): i64 {
  return load<i64>(8 * power, POWERS)
}

function twoTo(power: i32): f64 {
  return reinterpret<f64>((<i64>(1023 + power)) << 52)
}

/** The value of the first 1 to 8 digits at an offset. */
function digitsValue(at: i32, count: i32): i64 {
  let digits = (load<u64>(at, TEXT) << (64 - 8 * count)) & ((u64.MAX_VALUE / 0xff) * 0xf)
  digits = ((digits * 0xa01) >> 8) & ((u64.MAX_VALUE / 0xffff) * 0xff)
  digits = ((digits * 0x640001) >> 16) & ((u64.MAX_VALUE / 0xffffffff) * 0xffff)
  return <i64>((digits * (((<u64>10_000) << 32) | 1)) >> 32)
}

/** Rounded once. The first quotient is within two units of its last place, so its remainder is exact in 64 bits. */
function quotient(whole: i64, divisor: i64): f64 {
  const near = <f64>whole / <f64>divisor
  const bits = reinterpret<i64>(near)
  const exponent = <i32>(bits >> 52) - 1075
  const unit = divisor << max(exponent, 0)
  const scaled = exponent > -64 ? whole << max(-exponent, 0) : 0
  const remainder = scaled - ((bits & (((<i64>1) << 52) - 1)) | ((<i64>1) << 52)) * unit
  return near + (<f64>remainder / <f64>unit) * inline.always(twoTo(exponent))
}

/** NaN unless the span is a minus sign, if any, and up to 18 digits after any zeros, with at most one point. */
function decimalAt(start: i32, end: i32, point: i32): f64 {
  const isNegative = unitAt(start) === MINUS
  let whole: i64 = 0
  let fraction = -1
  for (let at = start + i32(isNegative); at < end; ) {
    const count = min(inline.always(digitsAt(at)), end - at)
    if (count) {
      const scale = fiveTo(count) << count
      if (<f64>whole * <f64>scale > 1e18) return NaN
      whole = whole * scale + inline.always(digitsValue(at, count))
      at += count
    } else if (fraction < 0 && unitAt(at) === point) fraction = ++at
    else return NaN
  }
  const places = fraction < 0 ? 0 : end - fraction
  if (!whole || places > MOST_PLACES) return NaN
  const value = inline.always(quotient(whole, fiveTo(places))) * inline.always(twoTo(-places))
  return isNegative ? -value : value
}

/** Writes the value of each cell that is a decimal as long as a printed double, and NaN for any other. */
export function readDecimalsInRows(count: i32, point: i32): void {
  for (let at = 0, power: i64 = 1; at <= 8 * MOST_PLACES; at += 8, power *= 5) store<i64>(at, power, POWERS)
  for (let row = 0; row < 4 * count; row += 4) {
    const start = load<i32>(row, COLUMN_STARTS)
    const value = start < 0 ? NaN : inline.always(decimalAt(start, load<i32>(row, COLUMN_ENDS), point))
    store<f64>(2 * row, value, COLUMN_VALUES)
  }
}
