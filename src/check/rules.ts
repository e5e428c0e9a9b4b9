// The diagnostics about rules that compete: those that never win, and those that win only by coming first.

import type { Diagnostic } from '../contract/spec.js'
import { diagnostic, type Place } from '../spec/diagnostics.js'
import type { FlatPattern, FlatRule } from '../spec/flat.js'
import type { Contest } from './contest.js'
import { exampleOf } from './search.js'
import { showExample, showPattern } from './show.js'

/** A rule is all that one mode writes under one name. */
export function ruleKey({ place }: FlatRule): string {
  return JSON.stringify([place.mode, place.rule])
}

export function rulePlace({ place }: FlatRule): Place {
  return { ...place, path: place.path.slice(0, place.path[0] === 'rules' ? 2 : 3) }
}

function neverWins(pattern: FlatPattern, isWholeRule: boolean, contest: Contest): Diagnostic {
  const code = isWholeRule ? 'unreachable-rule' : 'dead-alternative'
  const place = isWholeRule ? rulePlace(pattern) : pattern.place
  const subject = isWholeRule ? 'the rule' : `the pattern ${showPattern(pattern)}`
  const defeat = contest.explain(pattern)
  if (defeat === 'never') {
    const message = `${subject} matches no input; look for an empty class or an assertion that cannot hold`
    return diagnostic('warning', code, message, place)
  }
  if (!defeat) return diagnostic('warning', code, `${subject} never wins; put it earlier, or remove it`, place)
  const { winner, byLength, example } = defeat
  const other = winner.place.rule as string
  const rival = ruleKey(winner) === ruleKey(pattern) ? `the pattern ${showPattern(winner)}` : `rule "${other}"`
  const how = byLength
    ? `matches more; narrow ${rival}, or remove this one`
    : `matches too and comes first; put this one before it, or remove this one`
  const message = `${subject} never wins: ${example ? `on ${showExample(example)}, ` : ''}${rival} ${how}`
  return { ...diagnostic('warning', code, message, place), other, ...(example && { example: example.text }) }
}

function neverEnds(rule: FlatRule, isWholeRule: boolean, { mode }: Contest): Diagnostic {
  const other = mode.endRules[0].place.rule as string
  const message = `this "atEnd" never wins: a mode gives one token at the end, and that of rule "${other}" comes first; remove one of them`
  return { ...diagnostic('warning', isWholeRule ? 'unreachable-rule' : 'dead-alternative', message, rule.place), other }
}

/** `winners` has what wins in any mode. A loss is explained in the mode where the rule was written. */
export function losers(contest: Contest, winners: ReadonlySet<FlatRule>): Diagnostic[] {
  const { name, patterns, endRules } = contest.mode
  const rules = new Map<string | undefined, FlatRule[]>()
  for (const part of [...patterns, ...endRules]) {
    const { mode, rule } = part.place
    if (mode === name && !rules.get(rule)?.push(part)) rules.set(rule, [part])
  }
  const isPattern = (part: FlatRule): part is FlatPattern => 'parsed' in part
  const tell = (part: FlatRule, isWholeRule: boolean): Diagnostic =>
    isPattern(part) ? neverWins(part, isWholeRule, contest) : neverEnds(part, isWholeRule, contest)
  return [...rules.values()].flatMap((parts) => {
    const dead = parts.filter((part) => !winners.has(part))
    if (dead.length < parts.length) return dead.map((part) => tell(part, false))
    // An earlier pattern of the same rule would be no explanation, and the first that matches anything has none.
    return tell(dead.find((part) => !isPattern(part) || contest.explain(part) !== 'never') ?? dead[0], true)
  })
}

/** One for each winner and loser, in the first mode where they meet. A rule that never wins has its warning already. */
export function overlaps(contests: readonly Contest[], winners: ReadonlySet<FlatRule>): Diagnostic[] {
  const alive = new Set(Array.from(winners, ruleKey))
  const seen = new Set<string>()
  return contests.flatMap(({ ties, mode }) =>
    ties.flatMap(({ winner, loser, state }) => {
      const [first, second] = [ruleKey(winner), ruleKey(loser)]
      if (first === second || !alive.has(second) || seen.size === seen.add(first + second).size) return []
      const example = exampleOf(state)
      const other = winner.place.rule as string
      const message = `rules "${other}" and "${loser.place.rule}" both match ${showExample(example)}, and "${other}" wins because it comes first; if that is wrong, swap them`
      const place = { ...rulePlace(loser), mode: mode.name }
      return { ...diagnostic('info', 'overlap', message, place), other, example: example.text }
    }),
  )
}
