// The slow, obvious lexer that every configuration must agree with: a loop over the host's sticky RegExps.
// It shares no code with the library. Offsets are UTF-16 units of a text whose byte-order mark is already gone.

import type { ScanOptions } from '../../src/contract/lexer.js'
import type { Spec } from '../../src/contract/spec.js'
import { type FlatPattern, flatten } from './flatten.js'

/** Generated patterns for long inputs never match this character, which keeps the host's backtracking local. */
export const FENCE = '~'

interface Saved {
  mode: string
  depth: number
  /** A list, so that a push on a deep stack copies nothing. */
  below?: Saved
}

export interface Place {
  at: number
  mode: string
  saved?: Saved
  /** Where pending `more` text starts, after an error. */
  front?: number
  /** Whether the `atEnd` token has come. */
  ended?: boolean
}

export interface Match {
  pattern: FlatPattern
  end: number
  found?: RegExpExecArray
}

export type Step =
  | { is: 'token'; type: string; start: number; end: number; match?: Match; place: Place }
  | { is: 'error'; code: string; at: number; place: Place }
  | { is: 'end'; place: Place }

const wholeCharacter = (text: string, end: number) => ((text.codePointAt(end - 1) ?? 0) > 0xffff ? end + 1 : end)

export function move(
  place: Place,
  { pop, next, push }: Pick<FlatPattern, 'pop' | 'next' | 'push'>,
  at = place.at,
): Place {
  let { mode, saved } = place
  for (let left = Number(pop ?? 0); left > 0 && saved; left--) ({ mode, below: saved } = saved)
  mode = next ?? mode
  if (push !== undefined) saved = { mode, depth: (saved?.depth ?? 0) + 1, below: saved }
  return { ...place, at, mode: push ?? mode, saved }
}

export const stackOf = ({ saved }: Place): string[] => {
  const modes = []
  for (let frame = saved; frame; frame = frame.below) modes.push(frame.mode)
  return modes.reverse()
}

/** Has String.replace fill the text in, from a stand-in for the RegExp whose match is all of `matched`. */
function closerOf(until: string, matched: string, found: RegExpExecArray): string {
  const match = Object.assign([matched, ...found.slice(1)], { index: 0, groups: found.groups })
  return matched.replace(Object.assign(/(?:)/, { exec: () => match }), until)
}

/** Where a token ends, or `undefined` if it does not. */
function endOf(text: string, at: number, { pattern: { until, extend }, end, found }: Match): number | undefined {
  const matched = text.slice(at, end)
  if (extend) {
    const extra = extend(text.slice(end), matched, true)
    return extra === undefined ? undefined : wholeCharacter(text, end + extra)
  }
  const closer = until === undefined ? '' : closerOf(until, matched, found as RegExpExecArray)
  const index = text.indexOf(closer, end)
  return index < 0 ? undefined : wholeCharacter(text, index + closer.length)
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

  begin({ mode = this.start, stack = [] }: ScanOptions): Place {
    const [first, ...rest] = [...stack, mode]
    return rest.reduce<Place>((place, push) => move(place, { push }), { at: 0, mode: first })
  }

  /** Goes to the next token that is reported. */
  step(text: string, from: Place, options: ScanOptions): Step {
    const { unmatched, keepSkipped, only } = options
    for (let place = from; ; ) {
      const step = this.stepOnce(text, place, (unmatched ?? 'throw') === 'throw')
      if (step.is !== 'token') return step
      const isReported = step.match ? !step.match.pattern.skip || keepSkipped : unmatched === 'token'
      if (isReported && (!only || only.includes(step.type))) return step
      place = step.place
    }
  }

  private stepOnce(text: string, from: Place, throws: boolean): Step {
    let place: Place = { ...from, front: undefined }
    const start = from.front ?? from.at
    const error = (code: string, at: number): Step => ({ is: 'error', code, at, place: { ...place, front: start } })
    const token = (end: number, match?: Match): Step => {
      const after = move(place, match?.pattern ?? {}, end)
      return { is: 'token', type: match?.pattern.type ?? '$error', start, end, match, place: after }
    }
    const unfinished = () => (throws ? error('unexpected-end', start) : token(text.length))
    // The specs of the tests have few modes, so peeks that end do so after a few for each saved mode.
    const mostPeeks = () => 100 + 20 * (place.saved?.depth ?? 0)
    let peeksLeft = mostPeeks()
    while (place.at < text.length) {
      const match = this.winner(text, place.at, place.mode)
      if (!match) {
        if (throws) return error('unmatched', place.at)
        let end = place.at
        do end = wholeCharacter(text, end + 1)
        while (end < text.length && !this.winner(text, end, place.mode))
        return token(end)
      }
      const { pattern } = match
      const end = pattern.peek ? place.at : endOf(text, place.at, match)
      if (end === undefined) return pattern.extend ? error('extend', place.at) : unfinished()
      if (!pattern.more && !pattern.peek) return token(end, match)
      place = move(place, pattern, end)
      peeksLeft = pattern.peek ? peeksLeft - 1 : mostPeeks()
      if (!peeksLeft) return error('limit', place.at)
    }
    const pattern = place.ended ? undefined : this.modes.get(place.mode)?.find(({ atEnd }) => atEnd)
    if (!pattern) return start < text.length ? unfinished() : { is: 'end', place }
    place = { ...place, ended: true }
    return token(text.length, { pattern, end: text.length })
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
      if (!best || end > best.end) best = { pattern, end, found }
      if (this.spec.strategy === 'first') break
    }
    return best
  }

  /** Asks again and again for a match that leaves less of the text, so that the host backtracks through every end. */
  private longestOf(regex: RegExp, whole: string, first: RegExpExecArray): RegExpExecArray {
    const fence = this.fenced ? whole.indexOf(FENCE, first.index + first[0].length) : -1
    const text = fence < 0 ? whole : whole.slice(0, fence + 1)
    for (let best = first; ; ) {
      const rest = text.slice(wholeCharacter(text, best.index + best[0].length))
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
