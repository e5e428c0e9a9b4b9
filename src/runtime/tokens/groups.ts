// Named groups. The DFA keeps none, so the host's RegExp matches the token's pattern again when they are asked for.

import { MAX_BACK } from '../../table/actions.js'
import type { Action } from '../../table/types.js'
import type { Source } from '../text/source.js'

const patterns = new WeakMap<Action, RegExp>()

/** The groups of a token that ends at `end`, and whose own match starts at `start`. */
export function groupsOf(
  action: Action,
  source: Source,
  start: number,
  end: number,
): Record<string, string | undefined> | undefined {
  if (!action.groups) return undefined
  const [pattern, flags] = action.groups
  const regexp = patterns.get(action) ?? new RegExp(pattern, `${flags}y`)
  patterns.set(action, regexp)
  const match = source.exec(regexp, start)
  if (action.extend || (match && source.endOf(match, start) === end)) return { ...match?.groups }
  // The posix strategy can take more than the RegExp would, so the match is made to end where the token does.
  const [from, to] = [source.index(start), source.index(end)]
  const whole = source.text
  const after = whole.slice(to, to + 2 * MAX_BACK + 2)
  const left = /[uv]/.test(flags) ? [...after].length : after.length
  const anchored = new RegExp(`(?:${pattern})(?=[\\s\\S]{${left}}(?![^]))`, `${flags}y`)
  anchored.lastIndex = from
  return { ...anchored.exec(whole.slice(0, to + after.length))?.groups }
}
