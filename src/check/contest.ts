// What happens between the patterns of one mode, over all inputs.
//
// A host pattern is known only as a superset of itself. Where that matches, the pattern may win or may fail, and both
// are allowed for, so nothing is claimed that the host could prove wrong.

import type { Strategy } from '../contract/spec.js'
import { type CharSet, CODE_POINT_END, union } from '../pattern/charset.js'
import type { FlatMode, FlatPattern, FlatRule } from '../spec/flat.js'
import { type Budget, type Example, exampleOf, Search, type State } from './search.js'
import { type Thread, Tracer } from './tracer.js'

export interface Defeat {
  readonly winner: FlatPattern
  readonly loser: FlatPattern
  /** Whether the winner's match is longer, so that their order does not matter. */
  readonly byLength: boolean
  /** Whether a host pattern might take the input from both. */
  readonly inDoubt: boolean
  readonly state: State
}

export class Contest {
  /** If not, the search gave up: `winners` has every pattern, `ties` has only some, and `unmatched` is empty. */
  readonly isComplete: boolean
  /** The patterns that win on some input, or may, and the `atEnd` rule that does. */
  readonly winners = new Set<FlatRule>()
  /** For each pair that only their order decides between, its shortest input. Shortest first. */
  readonly ties: Defeat[] = []
  /** The characters that no token starts with. */
  readonly unmatched: CharSet = []

  private readonly search: Search
  private readonly all: number[]
  private readonly defeats = new Map<FlatPattern, Defeat>()
  private readonly wins = new Map<FlatPattern, State>()
  private readonly pairs = new Set<number>()

  constructor(
    readonly mode: FlatMode,
    private readonly strategy: Strategy,
    budget: Budget,
  ) {
    const tracer = new Tracer(
      mode.patterns.map(({ parsed }) => parsed),
      strategy,
    )
    this.search = new Search(tracer, budget)
    this.all = mode.patterns.map((_, index) => index)
    if (mode.endRules.length) this.winners.add(mode.endRules[0])
    const sources: number[][] = []
    const fruitful = new Set<number>()
    const openings: { target: number; classes: Int32Array }[] = []
    this.isComplete = this.search.run(this.all, {
      end: (state, matches) => {
        if (matches.length) fruitful.add(state.id)
        this.judge(state, matches)
        return false
      },
      edge: (source, target) => {
        sources[target.id] ??= []
        sources[target.id].push(source.id)
        if (!source.parent) openings.push({ target: target.id, classes: tracer.character.alike.slice() })
      },
    })
    if (!this.isComplete) {
      for (const pattern of mode.patterns) this.winners.add(pattern)
      return
    }

    for (const id of fruitful) for (const source of sources[id] ?? []) fruitful.add(source)
    const opens = new Int32Array(tracer.character.alike.length)
    for (const { target, classes } of openings) {
      if (fruitful.has(target)) for (let word = 0; word < opens.length; word++) opens[word] |= classes[word]
    }
    const { bounds, boundClasses } = tracer.partition
    this.unmatched = union(
      boundClasses.flatMap((index, run) =>
        (opens[index >> 5] >>> index) & 1 ? [] : [[bounds[run], bounds[run + 1] ?? CODE_POINT_END]],
      ),
    )
  }

  private patternOf(thread: Thread): FlatPattern {
    return this.mode.patterns[this.search.tracer.owner(thread)]
  }

  /** The best match that needs no host, and the host patterns that might beat it. */
  private choose(matches: readonly Thread[]): { best?: Thread; hosts: FlatPattern[]; inDoubt: boolean } {
    const hosts: FlatPattern[] = []
    let best: Thread | undefined
    for (const match of matches) {
      if (best && this.strategy === 'first') break
      if (this.patternOf(match).parsed.host) hosts.push(this.patternOf(match))
      else if (!best || match.end > best.end) best = match
    }
    return { best, hosts, inDoubt: hosts.length > 0 }
  }

  private judge(state: State, matches: readonly Thread[]): void {
    const { tracer } = this.search
    const byOrder = this.strategy === 'first'
    const { best, hosts, inDoubt } = this.choose(matches)
    for (const host of hosts) this.winners.add(host)
    if (!best) return
    const winner = this.patternOf(best)
    this.winners.add(winner)
    if (!this.wins.has(winner)) this.wins.set(winner, state)
    for (const match of matches) {
      const loser = this.patternOf(match)
      if (match === best) continue
      const defeat = { winner, loser, byLength: !byOrder && match.end < best.end, inDoubt, state }
      if (!this.defeats.has(loser)) this.defeats.set(loser, defeat)
      if (defeat.byLength || inDoubt || loser.parsed.host) continue
      const pair = tracer.owner(best) * this.all.length + tracer.owner(match)
      if (this.pairs.size !== this.pairs.add(pair).size) this.ties.push(defeat)
    }
  }

  /** The first code point of each run that no pattern cuts. */
  get bounds(): readonly number[] {
    return this.search.tracer.partition.bounds
  }

  /** A shortest input on which the pattern wins, unless a host pattern does. */
  win(pattern: FlatPattern): Example | undefined {
    const state = this.wins.get(pattern)
    return state && exampleOf(state)
  }

  /** The pattern that wins on a whole input. Undefined if none does, or if a host pattern might. */
  winnerOn(example: Example): FlatPattern | undefined {
    const { best, inDoubt } = this.choose(this.search.replay(this.all, example))
    return best && !inDoubt ? this.patternOf(best) : undefined
  }

  /** For a pattern that never wins: how it loses, 'never' if it matches nothing, or undefined if that is not known. */
  explain(pattern: FlatPattern): (Defeat & { example?: Example }) | 'never' | undefined {
    let matches = this.defeats.has(pattern)
    // The search forgets a match as soon as another has outgrown it.
    const isSettled =
      matches ||
      this.search.run([this.mode.patterns.indexOf(pattern)], {
        end: (state, own) => {
          matches = own.length > 0
          if (matches) this.outgrow(pattern, state)
          return matches
        },
      })
    if (isSettled && !matches) return 'never'
    const defeat = this.defeats.get(pattern)
    return defeat && { ...defeat, example: defeat.inDoubt || pattern.parsed.host ? undefined : exampleOf(defeat.state) }
  }

  private outgrow(loser: FlatPattern, state: State): void {
    const { best, inDoubt } = this.choose(this.search.replay(this.all, exampleOf(state)))
    this.defeats.set(loser, { winner: this.patternOf(best as Thread), loser, byLength: true, inDoubt, state })
  }
}
