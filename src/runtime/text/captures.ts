// The groups of a match by the host's RegExp, for a backreference and for tables of formats 1 and 2.

import { advance } from './encoding.js'
import type { Source } from './source.js'

type Regex = readonly [source: string, flags: string]

const compiled = new WeakMap<Regex, Record<string, RegExp>>()

/** The match from `start` to `end`. `more` is 'd' for its indices, or ''. */
export function execExactly(
  regex: Regex,
  more: string,
  source: Source,
  start: number,
  end: number,
): RegExpExecArray | null {
  const regexps = compiled.get(regex) ?? {}
  compiled.set(regex, regexps)
  regexps[more] ??= new RegExp(regex[0], `${regex[1] + more}y`)
  const regexp = regexps[more]
  const { text } = source
  const from = source.index(start)
  const to = source.index(end)
  regexp.lastIndex = from
  const match = regexp.exec(text)
  if (match && advance(text, from, match[0].length, false) === to) return match
  // The posix strategy can take more than the RegExp would, and so can a RegExp that sees only a part of the input. So
  // the match is made to end at `to`, counted from the character before it.
  const first = Math.max(from - 2, 0)
  // Without `u`, a match that stops half way through the last character gives the same token.
  const least = to - first - Number(advance(text, to - 2, 1, false) === to)
  const count = /[uv]/.test(regex[1]) ? [...text.slice(first, to)].length : `${least},${to - first}`
  const anchored = new RegExp(`(?:${regex[0]})(?<=(?<![^])[\\s\\S]{${count}})`, regexp.flags)
  anchored.lastIndex = from - first
  return anchored.exec(text.slice(first)) ?? match
}
