// Checks on the shape of untrusted values in a spec.

import { type Place, type Report, suggestion, within } from './diagnostics.js'

export type Fields = Readonly<Record<string, unknown>>

/** True for a RegExp of any realm. */
export function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === '[object RegExp]'
}

export function isRecord(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]'
}

export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (Array.isArray(value)) return 'an array'
  if (isRegExp(value)) return 'a RegExp'
  if (typeof value !== 'object') return `a ${typeof value}`
  return isRecord(value) ? 'an object' : `a ${Object.prototype.toString.call(value).slice(8, -1)}`
}

/** For each allowed key, the `typeof` of its value, the strings it may be, or null if the caller checks it. */
export type Shape = Readonly<Record<string, string | readonly string[] | null>>

/** Reports unknown keys and wrong values, and returns the fields that are in order. */
export function checkFields(fields: Fields, shape: Shape, place: Place, report: Report): Fields {
  const good: Record<string, unknown> = {}
  for (const [key, value] of Object.entries(fields)) {
    const wanted = Object.hasOwn(shape, key) ? shape[key] : undefined
    if (wanted === undefined) {
      const known = Object.keys(shape)
      const advice = suggestion(key, known, key.length / 2) || `; the keys here are ${known.join(', ')}`
      report('unknown-key', `unknown key "${key}"${advice}`, within(place, key))
    } else if (value === undefined) continue
    else if (
      wanted === null ||
      (typeof wanted === 'string' ? typeof value === wanted : wanted.includes(value as string))
    ) {
      good[key] = value
    } else {
      const expected = typeof wanted === 'string' ? `a ${wanted}` : `one of "${wanted.join('", "')}"`
      const found = typeof value === 'string' ? `"${value}"` : describe(value)
      report('invalid', `"${key}" must be ${expected}, not ${found}`, within(place, key))
    }
  }
  return good
}
