// Named groups. The DFA keeps none, so the host's RegExp matches the token's pattern again when they are asked for.

import type { Action } from '../../table/types.js'
import { execExactly, stickyOf } from '../text/captures.js'
import type { Source } from '../text/source.js'

/** The groups of a token that ends at `end`, and whose own match starts at `start`. */
export function groupsOf(
  action: Action,
  source: Source,
  start: number,
  end: number,
): Record<string, string | undefined> | undefined {
  const { groups, until, extend } = action
  if (!groups) return undefined
  if (until || extend) return { ...source.exec(stickyOf(groups), start)?.groups }
  return { ...execExactly(groups, source.text, source.index(start), source.index(end))?.groups }
}
