// Reads a plain decimal straight from the input, to the very double that `Number` would give.
//
// Up to 15 digits make an exact integer, and the powers of ten up to 1e22 are exact too, so one multiplication or
// division rounds as `Number` does. More digits, as a printed double has, are held as the sum of two doubles. Their
// quotient is then corrected by its exact remainder, and is taken unless it lies too near a tie between two doubles.

import { type Units, unitAt } from './encoding.js'

const EXACT_DIGITS = 15
const MOST_POWER = 22
const POWERS = /* @__PURE__ */ Float64Array.from({ length: MOST_POWER + 1 }, (_, power) => Number(`1e${power}`))
/** Far more than the relative error of a correction. */
const DOUBT = 1e-12

/** The leading 26 bits of a double, so that the product of two is exact. */
function upperHalf(value: number): number {
  const spread = value * 0x8000001
  return spread - (spread - value)
}

/** What rounding takes from `a * b`, by Dekker's method. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a)
  const bHigh = upperHalf(b)
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh)
}

/** `(head * scale + tail) / divisor`, rounded once; or NaN if that is in doubt. */
function longQuotient(head: number, scale: number, tail: number, divisor: number): number {
  const whole = head * scale
  const quotient = whole / divisor
  const remainder = whole - quotient * divisor - productError(quotient, divisor)
  const correction = (remainder + (productError(head, scale) + tail)) / divisor
  const value = quotient + correction * (1 - DOUBT)
  return value === quotient + correction * (1 + DOUBT) ? value : Number.NaN
}

/** A sign, digits with at most one point, and an exponent. NaN for any other text, and for what `Number` must round. */
export function readDecimal(units: Units, from: number, to: number): number {
  const first = unitAt(units, from)
  let at = first === 45 || first === 43 ? from + 1 : from
  // The digits are `head`, and then `tail`, which is below `scale`.
  let head = 0
  let tail = 0
  let scale = 1
  let point = -1
  const digitsFrom = at
  for (; at < to; at++) {
    const digit = unitAt(units, at) - 48
    if (digit >>> 0 > 9) {
      if (digit !== -2 || point >= 0) break
      point = at
    } else if (head < 1e14) head = 10 * head + digit
    else {
      tail = 10 * tail + digit
      scale *= 10
    }
  }
  if (at - digitsFrom < (point < 0 ? 1 : 2)) return Number.NaN
  const power = (point < 0 ? 0 : at - point - 1) - (at < to ? readExponent(units, at, to) : 0)
  let value = Number.NaN
  if (power >= 0 && power <= MOST_POWER) {
    if (scale === 1) value = head / POWERS[power]
    else if (scale <= POWERS[EXACT_DIGITS]) value = longQuotient(head, scale, tail, POWERS[power])
  } else if (power < 0 && power >= -MOST_POWER && scale === 1) value = head * POWERS[-power]
  return first === 45 ? -value : value
}

/** As in `e-7`; NaN for anything else. */
function readExponent(units: Units, from: number, to: number): number {
  const sign = unitAt(units, from + 1)
  let at = sign === 45 || sign === 43 ? from + 2 : from + 1
  if ((unitAt(units, from) | 32) !== 101 || at >= to) return Number.NaN
  let exponent = 0
  for (; at < to; at++) {
    const digit = unitAt(units, at) - 48
    if (digit >>> 0 > 9) return Number.NaN
    exponent = 10 * exponent + digit
  }
  return sign === 45 ? -exponent : exponent
}
