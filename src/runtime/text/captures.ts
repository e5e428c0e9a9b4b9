// The groups of a match that the DFA has found, which only the host's RegExp can tell.

import { advance } from './encoding.js'

type Regex = readonly [source: string, flags: string]

const compiled = new WeakMap<Regex, RegExp>()

export function stickyOf(regex: Regex): RegExp {
  if (!compiled.has(regex)) compiled.set(regex, new RegExp(regex[0], `${regex[1]}dy`))
  return compiled.get(regex) as RegExp
}

/** The match from `from` to `to`. `text` must hold all that the match looked at. */
export function execExactly(regex: Regex, text: string, from: number, to: number): RegExpExecArray | null {
  const regexp = stickyOf(regex)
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
