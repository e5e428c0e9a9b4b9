// Unicode data, read from the host's RegExp. Shipped tables would be large, and would disagree with a host that has
// another version of Unicode.

import { type CharSet, CODE_POINT_END, intersect, range, subtract, UNIT_END, union } from './charset.js'

/**
 * Stretches that are listed one code point at a time. The surrogates are apart because they would pair up in a string.
 * Planes 4 to 13 are unassigned and 15 and 16 are private, so there a few samples speak for the rest.
 */
const LISTED = [0, 0xd800, 0xdc00, UNIT_END, UNIT_END, 0x20000, 0x20000, 0x30000, 0x30000, 0x40000, 0xe0000, 0xe1000]
const SAMPLED = [0xd800, 0xdb80, 0xdb80, 0xdc00, 0xe1000, 0xefffe]
for (let plane = 4 * UNIT_END; plane < CODE_POINT_END; plane += UNIT_END) {
  if (plane !== 0xe0000) SAMPLED.push(plane, plane + 0xfffe)
  SAMPLED.push(plane + 0xfffe, plane + UNIT_END)
}

function spell(from: number, to: number): string {
  const units = new Uint16Array(from < UNIT_END ? to - from : 2 * (to - from))
  if (from < UNIT_END) for (let i = 0; i < units.length; i++) units[i] = from + i
  else {
    for (let i = 0, offset = from - UNIT_END; i < units.length; offset++) {
      units[i++] = 0xd800 + (offset >> 10)
      units[i++] = 0xdc00 + (offset & 0x3ff)
    }
  }
  let text = ''
  for (let i = 0; i < units.length; i += 8192) {
    text += String.fromCharCode.apply(null, units.subarray(i, i + 8192) as unknown as number[])
  }
  return text
}

/** In place of a literal with `\p{…}`, whose characters V8 would list as it parsed the file, in every new process. */
export function unicodeRegExp(source: string, flags = ''): RegExp {
  return new RegExp(source, `${flags}u`)
}

const spelled = new Map<string, string>()
const listed = new Map<string, CharSet>()
/** Every class that has been listed, and the tests made of them. */
const sources = new Set<string>()
const finders = new Map<string, RegExp>()

export function remember<T>(cache: Map<string, T>, key: string, make: () => T): T {
  const value = cache.get(key) ?? make()
  cache.set(key, value)
  return value
}

function listStretch(runs: RegExp, from: number, to: number): CharSet {
  const width = from < UNIT_END ? 1 : 2
  const text = remember(spelled, `${from}-${to}`, () => spell(from, to))
  const bounds: number[] = []
  for (let run = runs.exec(text); run; run = runs.exec(text)) {
    bounds.push(from + run.index / width, from + runs.lastIndex / width)
  }
  return bounds
}

/** The code points below `limit` that a class such as `\p{L}` matches. What was listed for a lower limit is used again. */
export function listClass(source: string, limit: number): CharSet {
  return remember(listed, `${limit}${source}`, () => {
    const runs = new RegExp(`${source}+`, 'gu')
    sources.add(source)
    const sets: CharSet[] = []
    for (let i = 0; i < LISTED.length && LISTED[i] < limit; i += 2) {
      const to = Math.min(LISTED[i + 1], limit)
      sets.push(remember(listed, `${LISTED[i]}-${to}${source}`, () => listStretch(runs, LISTED[i], to)))
    }
    for (let i = 0; i < SAMPLED.length; i += 2) {
      const isIn = SAMPLED[i] < limit && String.fromCodePoint(SAMPLED[i]).search(runs) === 0
      if (isIn) sets.push(SAMPLED.slice(i, i + 2))
    }
    return union(sets)
  })
}

/**
 * Whether the text has a character from `limit` on that is in some class that has been listed. If not, the lists that stop
 * at `limit` are right for it, as they mostly are for dashes, quotes and emoji.
 */
export function hasListedFrom(text: string, limit: number): boolean {
  const make = (): RegExp =>
    unicodeRegExp(`[\\u{${limit.toString(16)}}-\\u{10ffff}](?<=${[...sources].join('|') || '[]'})`)
  return remember(finders, `${limit} ${sources.size}`, make).test(text)
}

const LOWER = range(0x61, 0x7a)
const UPPER = range(0x41, 0x5a)

/** Closes a set of ASCII characters under case. With the u flag, the Kelvin sign is a k and the long s is an s. */
export function foldAscii(set: CharSet, unicode: boolean): CharSet {
  const lower = union([intersect(set, LOWER), intersect(set, UPPER).map((bound) => bound + 32)])
  const sets = [set, lower, lower.map((bound) => bound - 32)]
  if (unicode && intersect(lower, range(0x6b)).length) sets.push(range(0x212a))
  if (unicode && intersect(lower, range(0x73)).length) sets.push(range(0x17f))
  return union(sets)
}

const CASED = '[\\p{CWCM}\\p{CWCF}]'
/** No later plane has a cased script. */
const CASED_END = 0x20000

/**
 * What the one-character pattern `source` matches under the i flag, given what it matches without. The rules differ
 * with u, v and negation, so the host is asked about each character that has a case; the others are unaffected.
 */
export function foldByHost(set: CharSet, source: string, flags: string, limit: number): CharSet {
  const end = Math.min(limit, flags ? CASED_END : UNIT_END)
  const cased = listClass(CASED, end)
  const text = remember(spelled, `cased ${end}`, () => {
    let all = ''
    for (let i = 0; i < cased.length; i += 2) all += spell(cased[i], cased[i + 1])
    return all
  })
  const matched = Array.from(text.matchAll(new RegExp(source, `gi${flags}`)), ([character]) =>
    range(character.codePointAt(0) as number),
  )
  return union([subtract(set, cased), ...matched])
}
