// Finishes a matcher: gives each branch the ASCII characters that its ways can start with.
//
// With those guards, the core keeps a way for later only where the next character leaves it in doubt. They also show
// which characters can only take a loop round once more, as all but a quote and a backslash do in (?:[^"\\]|\\.)*".
// The core passes over those sixteen at a time.

import { type CharSet, EMPTY, intersect, subtract, union } from '../pattern/charset.js'
import type { Matcher } from '../table/matcher.js'
import { BACK, CHAR, END, MATCH, RUN, SPLIT } from '../table/steps.js'
import type { Draft } from './lower.js'

const ASCII: CharSet = [0, 128]

function guardsOf(drafts: readonly Draft[]): CharSet[] {
  const guards = drafts.map(() => EMPTY)
  // Only a loop leads to a later step. That one consumes before it reaches the loop, so one pass has settled it.
  for (let pass = 0; pass < 2; pass++) {
    drafts.forEach(({ op, next, other, set }, index) => {
      const own = op === SPLIT ? guards[other] : set && intersect(set, ASCII)
      if (op === MATCH || op === BACK) guards[index] = ASCII
      else if (op === CHAR || op === END) guards[index] = own ?? EMPTY
      else guards[index] = own ? union([own, guards[next]]) : guards[next]
    })
  }
  return guards
}

/** The characters whose only way from the head of a loop leads straight back to it. */
function forcedSet(drafts: readonly Draft[], guards: readonly CharSet[], head: number): CharSet {
  const returning: CharSet[] = []
  const leaving: CharSet[] = []
  const reached = new Set([drafts[head].next])
  for (const index of reached) {
    const { op, next, other } = drafts[index]
    if (op === SPLIT) reached.add(next).add(other)
    else (op === CHAR && next === head ? returning : leaving).push(guards[index])
  }
  return subtract(union(returning), union(leaving))
}

export function withGuards(drafts: readonly Draft[]): Pick<Matcher, 'steps' | 'sets'> {
  const guards = guardsOf(drafts)
  const sets: CharSet[] = []
  const ids = new Map<string, number>()
  const idOf = (set: CharSet = EMPTY): number => {
    const key = set.join()
    if (!ids.has(key)) ids.set(key, sets.push(set) - 1)
    return ids.get(key) as number
  }
  const stepOf = (index: number): number[] => {
    const { op, next, other, set } = drafts[index]
    if (op === SPLIT) return [op, next, other, idOf(guards[next]), idOf(guards[other])]
    if (op === CHAR) return [op, next, Number(drafts[next].op === RUN && drafts[next].set === set), idOf(set), 0]
    if (op !== RUN) return [op, next, other, idOf(set), 0]
    if (set) return [op, next, Number(intersect(set, guards[next]).length > 0), idOf(set), idOf(guards[next])]
    const forced = forcedSet(drafts, guards, index)
    return forced.length ? [op, next, 0, idOf(forced), idOf()] : stepOf(next)
  }
  return { steps: drafts.map((_, index) => stepOf(index)), sets }
}
