// The part of a token that comes after its match: what `until` or `extend` adds.

import { MAX_BACK } from '../../table/actions.js'
import type { Action } from '../../table/types.js'
import { closerOf } from '../../table/until.js'
import type { Session } from '../core/session.js'
import { execExactly, stickyOf } from '../text/captures.js'
import { advance, decode, wholeCharacters } from '../text/encoding.js'
import type { Source } from '../text/source.js'

/** The most units in a character. */
const CHARACTER = 4

/** The text that ends the token which the session has stopped at. A spec with host patterns has a whole `source`. */
export function closerAt(session: Session, action: Action, source?: Source): string {
  const { until = '', opener, looksFar } = action
  if (!until.includes('$')) return until
  const { text, latin1, matchStart: start, bestEnd: end } = session
  const read = (from: number, to: number): string => decode(text.read(from, Math.min(to, text.length)), latin1)
  const matched = read(start, end)
  if (!opener) return closerOf(until, matched)
  if (source && looksFar) return closerOf(until, matched, source.exec(stickyOf(opener), start))
  const before = read(Math.max(session.inputStart, start - CHARACTER), start)
  const after = read(end, (looksFar ? session.readTo : end + MAX_BACK * CHARACTER) + CHARACTER)
  const match = execExactly(opener, before + matched + after, before.length, before.length + matched.length)
  return closerOf(until, matched, match)
}

/** The end of the token after its `extend` hook; -1 if the text ran out; or what is wrong with the hook's answer. */
export function extended(
  { text, latin1, final }: Session,
  { extend }: Action,
  start: number,
  end: number,
): number | string {
  const match = text.read(start, end)
  const matched = decode(match, latin1)
  // Slicing a string is free, but bytes are decoded a little at a time.
  for (let size = typeof match === 'string' ? Infinity : 256; ; size *= 4) {
    const to = Math.min(end + size, text.length)
    const all = text.read(end, to)
    const isEnd = final && to === text.length
    const units = isEnd ? all : wholeCharacters(all, latin1)
    const rest = decode(units, latin1)
    const taken = extend?.(rest, matched, isEnd)
    if (taken !== undefined) {
      if (taken >>> 0 === taken && taken <= rest.length) return end + advance(units, 0, taken, latin1)
      return `"extend" must return undefined or a length from 0 to ${rest.length}, not ${taken}, for the token`
    }
    if (to === text.length) return -1
  }
}
