// A step of the NFA that keeps what the scanner's step (automata/step.ts) throws away: the matches that lose, and the
// way that each thread came.
//
// Each pattern runs as if it were alone. A thread that matches stays in the list as a finished thread, and cuts off the
// later threads of its pattern once it has no lookahead left to satisfy. So after the step over the end of input, the
// list is exactly the patterns that match, and the strategy has only to choose among them.

import { Character } from '../automata/character.js'
import { BAD, Tags } from '../automata/lookahead.js'
import { AHEAD, buildNfa, CHAR, ENTER, LEAVE, LOOK, MATCH, type Nfa, SPLIT } from '../automata/nfa.js'
import { type Partition, partition } from '../automata/partition.js'
import type { Strategy } from '../contract/spec.js'
import { EMPTY } from '../pattern/charset.js'
import type { Node, ParsedPattern } from '../pattern/ir.js'

export interface Marks {
  readonly id: number
  readonly rest?: Marks
}

export interface Thread {
  readonly state: number
  readonly tag: number
  /** 0 while it runs. Of two finished threads, the one with the higher `end` matched more. */
  end: number
  /** The index of its parent in the list before the step, and the marks that it passed in the step. */
  readonly from: number
  readonly marks?: Marks
}

/** A node that always passes and is noted by the threads that pass it. No real set has a negative bound. */
export function mark(id: number): Node {
  return { op: 'peek', behind: false, set: [~id], orEnd: true }
}

/** A stack of the ways on from a thread that are still to be followed. */
interface Path {
  readonly state: number
  readonly tag: number
  readonly consumed: number
  readonly marks?: Marks
  readonly below?: Path
}

/** An `end` above all that have been numbered. */
const JUST_NOW = 1 << 20
/** Stepping a lookahead costs about as much as visiting this many states. */
const TAG_WORK = 50

export class Tracer {
  readonly nfa: Nfa
  readonly partition: Partition
  readonly character: Character
  /** NFA states visited so far. */
  work = 0
  private readonly tags: Tags
  private readonly met = new Set<number>()

  constructor(
    readonly patterns: readonly ParsedPattern[],
    readonly strategy: Strategy,
  ) {
    this.nfa = buildNfa(patterns)
    this.partition = partition(this.nfa.sets.map((set) => (set.set[0] < 0 ? { ...set, set: EMPTY } : set)))
    this.character = new Character(this.partition)
    this.tags = new Tags(this.nfa, this.character)
  }

  start(patterns: readonly number[]): Thread[] {
    return patterns.map((pattern) => ({ state: this.nfa.starts[pattern], tag: 0, end: 0, from: 0 }))
  }

  owner({ state }: Thread): number {
    return this.nfa.owners[state]
  }

  /** The threads after a character of class `index`, or after the end of input if that is the number of classes. */
  step(threads: readonly Thread[], context: number, index: number): Thread[] {
    this.character.reset(context, index)
    let out: Thread[] = []
    this.met.clear()
    for (let from = 0; from < threads.length; from++) this.advance(threads[from], from, undefined, out)

    const isWhole = (thread: Thread): boolean => this.patterns[this.owner(thread)].unicode
    if (!out.every(isWhole) && this.character.isAstral()) {
      const halfway = out
      this.character.second = true
      out = []
      this.met.clear()
      for (const thread of halfway) {
        if (isWhole(thread)) out.push(thread)
        else this.advance(thread, thread.from, thread.marks, out)
      }
    }
    if (!out.some(({ end }) => end)) return out
    out = this.cut(out)
    return index === this.partition.classes ? out : this.renumber(out)
  }

  private isNew(state: number, tag: number, slot: number): boolean {
    return this.met.size !== this.met.add(4 * (state + this.nfa.ops.length * tag) + slot).size
  }

  private advance(thread: Thread, from: number, passed: Marks | undefined, out: Thread[]): void {
    const { ops, nexts, args, sets } = this.nfa
    const { character, tags } = this
    let path: Path | undefined = {
      state: thread.state,
      tag: thread.tag && tags.step(thread.tag),
      consumed: 1,
      marks: passed,
    }
    while (path) {
      let { state, tag, consumed, marks, below }: Path = path
      const op = ops[state]
      path = below
      this.work += tag ? TAG_WORK : 1
      if (tag === BAD) continue
      if (op === CHAR) {
        const goesOn = character.matches(args[state]) && this.isNew(nexts[state], tag, 2)
        if (goesOn) out.push({ state: nexts[state], tag, end: 0, from, marks })
      } else if (op === MATCH) {
        // A match between the halves of a character takes the second half too, so it finishes in the next step.
        const end = thread.end || (character.second ? 0 : JUST_NOW)
        if (this.isNew(state, tag, end ? 3 : 2)) out.push({ state, tag, end, from, marks })
      } else if (this.isNew(state, tag, consumed)) {
        const arg = args[state]
        if (op === SPLIT) below = { state: arg, tag, consumed, marks, below }
        else if (op === ENTER) consumed = 0
        else if (op === LOOK) tag = tags.borrow(tag, arg)
        else if (op === AHEAD && sets[arg >> 1].set[0] < 0) marks = { id: ~sets[arg >> 1].set[0], rest: marks }
        else if (op === LEAVE ? !consumed : !character.passes(op, arg)) continue
        path = { state: nexts[state], tag, consumed, marks, below }
      }
    }
  }

  /** Drops the threads that their own pattern can no longer prefer. */
  private cut(threads: Thread[]): Thread[] {
    // Under posix, whatever still runs would be longer than whatever has finished.
    const rank = (thread: Thread): number => 2 * this.owner(thread) + Math.sign(thread.end)
    if (this.strategy === 'posix') threads.sort((a, b) => rank(a) - rank(b))
    let settled = -1
    return threads.filter((thread) => {
      if (this.owner(thread) === settled) return false
      if (thread.end && !thread.tag) settled = this.owner(thread)
      return true
    })
  }

  /** Drops the matches that are surely too short, and numbers the ends from 1, so that the lists are finitely many. */
  private renumber(threads: Thread[]): Thread[] {
    const competes = (thread: Thread): boolean => this.strategy !== 'first' && !this.patterns[this.owner(thread)].host
    // A pattern is sure of the shortest of its finished threads, if the last of them waits for nothing.
    let sure = 0
    let shortest = 0
    let owner = -1
    for (const thread of threads) {
      if (!thread.end || !competes(thread)) continue
      shortest = this.owner(thread) === owner ? Math.min(shortest, thread.end) : thread.end
      owner = this.owner(thread)
      if (!thread.tag) sure = Math.max(sure, shortest)
    }
    const kept = threads.filter((thread) => !thread.end || thread.tag || thread.end >= sure || !competes(thread))
    const ends = [...new Set(kept.filter(competes).map(({ end }) => end)).add(0)].sort((a, b) => a - b)
    for (const thread of kept) if (thread.end) thread.end = competes(thread) ? ends.indexOf(thread.end) : 1
    return kept
  }
}
