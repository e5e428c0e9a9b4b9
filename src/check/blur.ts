// The analyses and the drawings know one character before a token. So they take a pattern with a long lookbehind as they
// do a host pattern: as a superset of itself, which may match or fail.

import { CODE_POINT_END } from '../pattern/charset.js'
import { parseRegex } from '../pattern/parse.js'
import type { FlatPattern, FlatSpec } from '../spec/flat.js'
import { readsGroups } from '../spec/until.js'

export interface Blurred {
  readonly flat: FlatSpec
  /** The stand-in for a pattern of the true spec. */
  readonly blurred: (pattern: FlatPattern) => FlatPattern
}

export function blur(flat: FlatSpec): Blurred {
  const known = new Map<FlatPattern, FlatPattern>()
  const blurred = (pattern: FlatPattern): FlatPattern => {
    const { source, flags, parsed, behaviour } = pattern
    if (parsed.behind && !known.has(pattern)) {
      const superset = parseRegex(source, flags, CODE_POINT_END, readsGroups(behaviour.until), false)
      known.set(pattern, { ...pattern, parsed: { ...superset, behind: parsed.behind } })
    }
    return known.get(pattern) ?? pattern
  }
  const modes = flat.modes.map((mode) => ({ ...mode, patterns: mode.patterns.map(blurred) }))
  return { flat: { ...flat, modes }, blurred }
}
