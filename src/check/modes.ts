// The diagnostics about whole modes.

import type { Diagnostic } from '../contract/spec.js'
import { diagnostic, type Place } from '../spec/diagnostics.js'
import type { Fields } from '../spec/shape.js'
import type { Contest } from './contest.js'
import { sample, showSet } from './show.js'

/** The modes that some `$include` of a valid spec names. */
function includedModes({ modes = {}, rules = {} }: Fields): Set<unknown> {
  return new Set(([rules, ...Object.values(modes as Fields)].flat() as Fields[]).flatMap(({ $include }) => $include))
}

export function modeDiagnostics(contests: readonly Contest[], start: number, spec: Fields): Diagnostic[] {
  const entered = new Set([start])
  for (const index of entered) {
    for (const { behaviour } of contests[index].winners) {
      for (const mode of [behaviour.next, behaviour.push]) if (mode >= 0) entered.add(mode)
    }
  }
  const included = includedModes(spec)
  return contests.flatMap(({ mode: { name }, isComplete, unmatched }, index) => {
    const place: Place = { mode: name, path: spec.modes === undefined ? ['rules'] : ['modes', name] }
    const found: Diagnostic[] = []
    if (!isComplete) {
      const message =
        'the mode is too large to analyse fully, so unreachable rules, overlaps and unmatched characters may have been missed; smaller counts may help'
      found.push(diagnostic('warning', 'incomplete', message, place))
    }
    if (!entered.has(index) && !included.has(name)) {
      const message = `no input leads to this mode from "${contests[start].mode.name}"; enter it with "push" or "next" in a rule that can win, or remove it`
      found.push(diagnostic('warning', 'unreachable-mode', message, place))
    }
    if (entered.has(index) && unmatched.length) {
      const message = `no rule can start with ${showSet(unmatched)}; add a rule if the input may have these, or choose what happens with the "unmatched" option`
      found.push({ ...diagnostic('info', 'unmatched-characters', message, place), example: sample(unmatched) })
    }
    return found
  })
}
