// Text, patterns and character sets as people read them.

import { type CharSet, CODE_POINT_END, complement, subtract } from '../pattern/charset.js'
import { parseRegex } from '../pattern/parse.js'
import { unicodeRegExp } from '../pattern/unicode.js'
import type { FlatPattern } from '../spec/flat.js'
import type { Example } from './search.js'

const MAX_TEXT = 60
/** A set with more ranges than the first number shows only the second. */
const MAX_RANGES = 24
const FIRST_RANGES = 8
const ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\v': '\\v', '\f': '\\f', '\r': '\\r' }

/** Escapes what cannot be seen, or could be taken for a space. */
function visible(text: string): string {
  return text.replace(unicodeRegExp(String.raw`[^\p{L}\p{N}\p{P}\p{S} ]`, 'g'), (character) => {
    const hex = (character.codePointAt(0) as number).toString(16)
    if (hex.length > 4) return `\\u{${hex}}`
    return ESCAPES[character] ?? (hex.length > 2 ? `\\u${hex.padStart(4, '0')}` : `\\x${hex.padStart(2, '0')}`)
  })
}

function shorten(text: string): string {
  const characters = Array.from(text.slice(0, 2 * MAX_TEXT + 1))
  return characters.length > MAX_TEXT ? `${characters.slice(0, MAX_TEXT).join('')}…` : text
}

export function showText(text: string): string {
  return `"${visible(shorten(text).replace(/["\\]/g, '\\$&'))}"`
}

export function showRegex(source: string): string {
  return `/${visible(shorten(source))}/`
}

/** A regex as a JSON spec writes it. */
export function showRegexObject(source: string, flags: string): string {
  return `{ "regex": ${JSON.stringify(shorten(source))}${flags && `, "flags": "${flags}"`} }`
}

export function showPattern({ source, isLiteral }: FlatPattern): string {
  return isLiteral ? showText(source) : showRegex(source)
}

export function showExample({ text, after }: Example): string {
  return showText(text) + (after && ` after ${showText(after)}`)
}

function showRanges(set: CharSet): string {
  const member = (codePoint: number): string => visible(String.fromCodePoint(codePoint).replace(/[\\\]^-]/, '\\$&'))
  const shown = set.length > 2 * MAX_RANGES ? 2 * FIRST_RANGES : set.length
  let text = ''
  for (let i = 0; i < shown; i += 2) {
    const size = set[i + 1] - set[i]
    text += member(set[i]) + (size > 2 ? '-' : '') + (size > 1 ? member(set[i + 1] - 1) : '')
  }
  return shown < set.length ? `${text}… ${(set.length - shown) / 2} more ranges` : text
}

let shorthands: [name: string, set: CharSet][] | undefined

function showMembers(set: CharSet): string {
  shorthands ??= ['\\s', '\\w'].flatMap((name) => {
    const { root } = parseRegex(name, '', CODE_POINT_END)
    return root.op === 'char' ? [[name, root.set]] : []
  })
  const inside = shorthands.filter(([, members]) => !subtract(members, set).length)
  const rest = inside.reduce((left, [, members]) => subtract(left, members), set)
  const [plain, short] = [showRanges(set), inside.map(([name]) => name).join('') + showRanges(rest)]
  return short.length < plain.length ? short : plain
}

/** A set as a regex class, negated if that is shorter, and cut short if it is long. */
export function showSet(set: CharSet, unicode = true): string {
  const others = complement(set, unicode)
  return others.length < set.length ? `[^${showMembers(others)}]` : `[${showMembers(set)}]`
}

/** The most readable member of a set that is not empty. */
export function sample(set: CharSet): string {
  for (const least of [0x21, 0]) {
    for (let i = 0; i < set.length; i += 2) {
      if (set[i + 1] > least) return String.fromCodePoint(Math.max(least, set[i]))
    }
  }
  return ''
}
