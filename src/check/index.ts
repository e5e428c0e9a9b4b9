// Everything that can be said about a spec without an input.

import { numberActions } from '../compile/grammar.js'
import type { CompileOptions, Diagnostic } from '../contract/spec.js'
import { SpecError } from '../contract/spec-error.js'
import { diagnostic } from '../spec/diagnostics.js'
import type { FlatSpec } from '../spec/flat.js'
import { readSpec } from '../spec/read.js'
import type { Fields } from '../spec/shape.js'
import { MOST_WORD_CELLS } from '../spec/words.js'
import { blur } from './blur.js'
import { Contest } from './contest.js'
import { mistakes } from './mistakes.js'
import { modeDiagnostics } from './modes.js'
import { peekLoops } from './peeks.js'
import { deadAlternatives, hostPatterns } from './regexes.js'
import { losers, overlaps } from './rules.js'
import { slowPaths } from './speed.js'

/** For the modes together, and again for the alternatives. It is a few seconds' work. */
const BUDGET = 50_000_000

function analyse(exact: FlatSpec, spec: Fields): Diagnostic[] {
  const { flat, blurred } = blur(exact)
  const budget = { left: BUDGET }
  const contests = flat.modes.map((mode) => new Contest(mode, flat.strategy, budget))
  const winners = new Set(contests.flatMap((contest) => [...contest.winners]))
  const patterns = [...new Set(exact.modes.flatMap((mode) => mode.patterns))]
  // Of a list that is in the trie, the contests see only the first word.
  for (const pattern of patterns) if (pattern.words) winners.add(pattern)
  const winning = patterns.filter((pattern) => winners.has(blurred(pattern)))
  const fragments = (spec.fragments ?? {}) as Fields
  const found = [
    ...mistakes(patterns, fragments),
    ...contests.flatMap((contest) => losers(contest, winners)),
    ...deadAlternatives(winning.map(blurred), fragments, flat.strategy, { left: BUDGET }),
    ...hostPatterns(patterns),
    ...modeDiagnostics(contests, flat.start, spec),
    ...peekLoops(contests, flat.start),
    ...overlaps(contests, winners),
    ...slowPaths(spec, exact, winning),
  ]
  return found.sort((a, b) => Number(a.severity === 'info') - Number(b.severity === 'info'))
}

/** A getter or a Proxy in the spec can throw anything, even a value that throws when it is looked at. */
function refusal(error: unknown): Diagnostic[] {
  let message = 'the spec cannot be read'
  try {
    if (error instanceof SpecError) return error.diagnostics
    message += `: ${error}`
  } catch {}
  return [diagnostic('error', 'invalid', message, { path: [] })]
}

/** A spec's errors or, if it has none, its warnings and then its infos. Any value may be given; it never throws. */
export function check(spec: unknown, options: Pick<CompileOptions, 'hostPatterns'> = {}): Diagnostic[] {
  try {
    const { flat, errors } = readSpec(spec, { hostPatterns: options?.hostPatterns, mostWordCells: MOST_WORD_CELLS })
    // With a faulty pattern left out, the analysis would blame the wrong rules.
    if (errors.length) return errors
    numberActions(flat)
    return analyse(flat, spec as Fields)
  } catch (error) {
    return refusal(error)
  }
}
