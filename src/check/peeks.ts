// Finds `peek` rules that hand one text round for ever, which a scan reports only when it meets that text.
//
// A few texts are followed from mode to mode as a scan would follow them: each single character that the modes tell
// apart, and a shortest text on which each peek wins. So a loop that is reported is real, but one can be missed.

import type { Diagnostic } from '../contract/spec.js'
import { CODE_POINT_END } from '../pattern/charset.js'
import { diagnostic } from '../spec/diagnostics.js'
import type { FlatPattern } from '../spec/flat.js'
import { MAX_PEEKS } from '../table/actions.js'
import { changeMode, type Modes } from '../table/state.js'
import type { Contest } from './contest.js'
import { rulePlace } from './rules.js'
import type { Example } from './search.js'
import { sample, showExample } from './show.js'

/** One character of each run that no mode cuts, the readable ones first. */
function characters(contests: readonly Contest[]): Example[] {
  const bounds = [...new Set(contests.flatMap((contest) => contest.bounds))].sort((a, b) => a - b)
  return bounds
    .map((from, run) => ({ text: sample([from, bounds[run + 1] ?? CODE_POINT_END]), after: '' }))
    .sort((a, b) => Number(a.text <= ' ') - Number(b.text <= ' '))
}

/** The peeks that go round, if they do. Only in the start mode is the stack known to be empty. */
function loopFrom(first: number, start: number, winnerIn: (mode: number) => FlatPattern | undefined): FlatPattern[] {
  const trail: FlatPattern[] = []
  const modes: Modes = { mode: first, stack: undefined }
  while (trail.length < MAX_PEEKS) {
    const winner = winnerIn(modes.mode)
    if (!winner?.behaviour.peek) return []
    if (winner.behaviour.pops > (modes.stack?.depth ?? 0) && first !== start) return []
    changeMode(modes, winner.behaviour)
    trail.push(winner)
  }
  const loop = new Set(trail.slice(MAX_PEEKS / 2))
  return [...new Set(trail)].filter((pattern) => loop.has(pattern))
}

export function peekLoops(contests: readonly Contest[], start: number): Diagnostic[] {
  const peeksOf = ({ mode }: Contest): FlatPattern[] => mode.patterns.filter(({ behaviour }) => behaviour.peek)
  const peeking = contests.filter((contest) => peeksOf(contest).length)
  const singles = characters(peeking)
  const reported = new Set<FlatPattern>()
  const found: Diagnostic[] = []
  for (const contest of peeking) {
    for (const example of [...singles, ...peeksOf(contest).flatMap((peek) => contest.win(peek) ?? [])]) {
      const winners = new Map<number, FlatPattern | undefined>()
      const loop = loopFrom(contests.indexOf(contest), start, (mode) => {
        if (!winners.has(mode)) winners.set(mode, contests[mode].winnerOn(example))
        const winner = winners.get(mode)
        return winner && !reported.has(winner) ? winner : undefined
      })
      if (!loop.length) continue
      for (const pattern of loop) reported.add(pattern)
      const [first, second] = loop
      const through = second ? ` through rule "${second.place.rule}" of mode "${second.place.mode}"` : ''
      const message = `on ${showExample(example)}, this peek goes round for ever${through}, so the scan fails; add a rule that takes the text, or narrow the peek`
      found.push({ ...diagnostic('warning', 'peek-loop', message, rulePlace(first)), example: example.text })
    }
  }
  return found
}
