// Named groups. The DFA keeps none, so the host's RegExp matches the token's pattern again when they are asked for.

import type { Action } from '../../table/types.js'
import { execExactly } from '../text/captures.js'
import type { Source } from '../text/source.js'

/** The groups of a token whose pattern matched from `start` to `end`. */
export function groupsOf(
  { groups }: Action,
  source: Source,
  start: number,
  end: number,
): Record<string, string | undefined> | undefined {
  return groups && { ...execExactly(groups, source.text, source.index(start), source.index(end))?.groups }
}
