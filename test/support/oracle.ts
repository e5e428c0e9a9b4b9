// The slow, obvious lexer that every configuration must agree with: a loop over the host's sticky RegExps.
// It shares no code with the library. Offsets are UTF-16 units of a text whose byte-order mark is already gone.

import type { ScanOptions } from '../../src/contract/lexer.js'
import type { Spec } from '../../src/contract/spec.js'
import { type FlatPattern, flatten } from './flatten.js'

/** Generated patterns for long inputs never match this character, which keeps the host's backtracking local. */
export const FENCE = '~'

export interface Place {
  at: number
  mode: string
  /** The place of the last push. A list, so that a push on a deep stack copies nothing. */
  caller?: Place
  /** Where pending `more` text starts, after an error. */
  front?: number
}

export interface Match {
  pattern: FlatPattern
  end: number
  groups?: Record<string, string | undefined>
}

export type Step =
  | { is: 'token'; type: string; start: number; end: number; match?: Match; place: Place }
  | { is: 'error'; code: string; at: number; place: Place }
  | { is: 'end'; place: Place }

const wholeCharacter = (text: string, end: number) => ((text.codePointAt(end - 1) ?? 0) > 0xffff ? end + 1 : end)

export function move(place: Place, action: { push?: string; pop?: boolean; next?: string }, at = place.at): Place {
  const { mode, caller, front } = place
  if (action.push !== undefined) return { at, front, mode: action.push, caller: place }
  if (action.pop) return { at, front, mode: caller?.mode ?? mode, caller: caller?.caller }
  return { at, front, mode: action.next ?? mode, caller }
}

export class Oracle {
  private readonly modes: Map<string, FlatPattern[]>
  private readonly start: string
  private readonly laterEnds = new Map<string, RegExp>()

  constructor(
    private readonly spec: Spec,
    private readonly fenced = false,
  ) {
    const { modes, start } = flatten(spec)
    this.modes = modes
    this.start = start
  }

  begin(options: ScanOptions): Place {
    return { at: 0, mode: options.mode ?? this.start }
  }

  /** Goes to the next token that is reported. */
  step(text: string, from: Place, { unmatched = 'throw', keepSkipped }: ScanOptions): Step {
    let place: Place = { ...from, front: undefined }
    let start = from.front ?? from.at
    const error = (code: string, at: number): Step => ({ is: 'error', code, at, place: { ...place, front: start } })
    while (place.at < text.length) {
      const match = this.winner(text, place.at, place.mode)
      if (match) {
        const { pattern } = match
        const extra = pattern.extend ? pattern.extend(text.slice(match.end), text.slice(place.at, match.end)) : 0
        if (extra === undefined) return error('extend', place.at)
        const end = wholeCharacter(text, match.end + extra)
        place = move(place, pattern, end)
        if (pattern.more) continue
        if (!pattern.skip || keepSkipped) return { is: 'token', type: pattern.type, start, end, match, place }
      } else {
        if (unmatched === 'throw') return error('unmatched', place.at)
        let end = place.at
        do end = wholeCharacter(text, end + 1)
        while (end < text.length && !this.winner(text, end, place.mode))
        place = { ...place, at: end }
        if (unmatched === 'token') return { is: 'token', type: '$error', start, end, place }
      }
      start = place.at
    }
    if (start === text.length || unmatched === 'skip') return { is: 'end', place }
    if (unmatched === 'throw') return error('unexpected-end', start)
    return { is: 'token', type: '$error', start, end: text.length, place }
  }

  private winner(text: string, at: number, mode: string): Match | undefined {
    let best: Match | undefined
    for (const pattern of this.modes.get(mode) as FlatPattern[]) {
      const { regex } = pattern
      regex.lastIndex = at
      let found = regex.exec(text)
      if (!found) continue
      if (this.spec.strategy === 'posix') found = this.longestOf(regex, text, found)
      const end = wholeCharacter(text, at + found[0].length)
      if (!best || end > best.end) best = { pattern, end, groups: found.groups }
      if (this.spec.strategy === 'first') break
    }
    return best
  }

  /** Asks again and again for a match that leaves less of the text, so that the host backtracks through every end. */
  private longestOf(regex: RegExp, whole: string, first: RegExpExecArray): RegExpExecArray {
    const fence = this.fenced ? whole.indexOf(FENCE, first.index + first[0].length) : -1
    const text = fence < 0 ? whole : whole.slice(0, fence + 1)
    for (let best = first; ; ) {
      const rest = text.slice(best.index + best[0].length)
      const source = `(?:${regex.source})(?![\\s\\S]{${/[uv]/.test(regex.flags) ? [...rest].length : rest.length}})`
      const later = this.laterEnds.get(regex.flags + source) ?? new RegExp(source, regex.flags)
      this.laterEnds.set(regex.flags + source, later)
      later.lastIndex = first.index
      const found = later.exec(text)
      if (!found) return best
      best = found
    }
  }
}
