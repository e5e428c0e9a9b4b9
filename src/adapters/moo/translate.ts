// What a pattern and a change of state of moo's are in a spec. The playground writes JSON specs with this too.

import type { Pattern } from './check.js'
import type { FullRule } from './rules.js'

export type SpecPattern = string | { regex: string; flags: string }

/** As in moo, `^` and `$` always see lines, and flag `s` has no effect. */
export function specPattern(pattern: Pattern): SpecPattern {
  if (typeof pattern === 'string') return pattern
  const mayHaveAnchor = /[$^]/.test(pattern.source.replaceAll('[^', ''))
  return { regex: pattern.source, flags: pattern.flags.replace('s', '') + (mayHaveAnchor ? 'm' : '') }
}

/** moo makes only one of a rule's moves. */
export function moveOf(
  { pop, push, next }: FullRule,
  modeOf: (state: string) => string,
): { pop?: true; push?: string; next?: string } {
  return pop ? { pop: true } : push ? { push: modeOf(push) } : next ? { next: modeOf(next) } : {}
}
