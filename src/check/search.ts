// A breadth-first subset construction over the tracer's thread lists. Each state keeps a shortest input that leads to it.

import { CODE_POINT_END } from '../pattern/charset.js'
import type { Alphabet } from '../table/types.js'
import type { Thread, Tracer } from './tracer.js'

export interface Letter {
  readonly index: number
  readonly codePoint: number
}

export interface State {
  readonly id: number
  readonly threads: readonly Thread[]
  readonly context: number
  /** The last character read. With no parent, it is the one before the token, and none at the start of the input. */
  readonly letter?: Letter
  readonly parent?: State
}

export interface Visitor {
  /** Receives the matches if the input ends in this state. States come shortest first. Returns true to stop. */
  end(state: State, matches: Thread[]): boolean
  /** During the call, the tracer's `character.alike` holds the classes of the edge. */
  edge?(source: State, target: State, threads: Thread[]): void
}

/** What is left to spend, in NFA states visited. It is counted and not timed, so that results do not vary. */
export interface Budget {
  left: number
}

const STATE_WORK = 150
const THREAD_WORK = 10
/** A search gives up at this many states plus a share for each NFA state: a big spec is no sign of a blow-up. */
const BASE_STATES = 20_000
const STATES_PER_NFA_STATE = 4

/** Ranges in the order in which examples draw on them. The surrogates come last, because they may pair up. */
const PREFERRED = [
  [0x61, 0x7b],
  [0x30, 0x3a],
  [0x41, 0x5b],
  [0x20, 0x7f],
  [0xa, 0xb],
  [0xa1, 0xd800],
  [0, 0xa1],
  [0xe000, CODE_POINT_END],
]
const LOW = [0xdc00, 0xe000]
const HIGH = [0xd800, 0xdc00]

const isIn = ([from, to]: number[], letter?: Letter): boolean =>
  letter !== undefined && letter.codePoint >= from && letter.codePoint < to

/** The most readable character of each class, and a surrogate of each kind that it has. */
export function lettersOf({ bounds, boundClasses }: Alphabet): Letter[] {
  return [PREFERRED, [LOW], [HIGH]].flatMap((ranges) => {
    const found = new Map<number, Letter>()
    for (const [from, to] of ranges) {
      boundClasses.forEach((index, run) => {
        const codePoint = Math.max(from, bounds[run])
        if (codePoint < Math.min(to, bounds[run + 1] ?? to) && !found.has(index)) found.set(index, { index, codePoint })
      })
    }
    return [...found.values()]
  })
}

export class Search {
  private readonly letters: Letter[]

  constructor(
    readonly tracer: Tracer,
    private readonly budget: Budget,
  ) {
    this.letters = lettersOf(tracer.partition)
  }

  /** Visits all that these patterns can do after any character or none. Returns false if that is too much. */
  run(patterns: readonly number[], visitor: Visitor): boolean {
    const { tracer, letters, budget } = this
    const { classes, contextOf } = tracer.partition
    const { alike } = tracer.character
    const most = BASE_STATES + STATES_PER_NFA_STATE * tracer.nfa.ops.length
    const states: State[] = []
    const known = new Map<string, State>()
    const intern = (threads: Thread[], context: number, letter?: Letter, parent?: State): State => {
      const key = [
        context,
        isIn(HIGH, letter),
        ...threads.map(({ state, tag, end }) => `${state} ${tag} ${end}`),
      ].join()
      budget.left -= THREAD_WORK * threads.length
      let state = known.get(key)
      if (!state) {
        state = { id: states.length, threads, context, letter, parent }
        known.set(key, state)
        states.push(state)
      }
      return state
    }

    const first = tracer.start(patterns)
    const contexts = new Set([0])
    intern(first, 0)
    for (const letter of letters) {
      const context = contextOf[letter.index]
      if (contexts.size !== contexts.add(context).size) intern(first, context, letter)
    }

    const covered = new Int32Array(alike.length)
    for (const state of states) {
      if (budget.left < 0 || states.length > most) return false
      if (visitor.end(state, this.step(state.threads, state.context, classes))) break
      budget.left -= STATE_WORK + (letters.length >> 4)
      covered.fill(0)
      const afterHigh = isIn(HIGH, state.letter)
      for (const letter of letters) {
        if ((covered[letter.index >> 5] >>> letter.index) & 1 || (afterHigh && isIn(LOW, letter))) continue
        if (budget.left < 0) return false
        const threads = this.step(state.threads, state.context, letter.index)
        if (threads.length) {
          const target = intern(threads, tracer.character.nextContext(), letter, state)
          visitor.edge?.(state, target, threads)
        }
        for (let word = 0; word < covered.length; word++) covered[word] |= alike[word]
      }
    }
    return true
  }

  /** The matches of some patterns on a whole input. */
  replay(patterns: readonly number[], { text, after }: Example): Thread[] {
    const { classes, contextOf, bounds, boundClasses } = this.tracer.partition
    const classOf = (character: string): number => {
      const codePoint = character.codePointAt(0) as number
      return boundClasses[bounds.findLastIndex((bound) => bound <= codePoint)]
    }
    let threads = this.tracer.start(patterns)
    let context = after ? contextOf[classOf(after)] : 0
    for (const index of Array.from(text, classOf)) {
      threads = this.step(threads, context, index)
      context = contextOf[index]
    }
    return this.step(threads, context, classes)
  }

  private step(threads: readonly Thread[], context: number, index: number): Thread[] {
    const { work } = this.tracer
    const next = this.tracer.step(threads, context, index)
    this.budget.left -= this.tracer.work - work
    return next
  }
}

function trail(last: State): State[] {
  const states: State[] = []
  for (let state: State | undefined = last; state; state = state.parent) states.push(state)
  return states.reverse()
}

export interface Example {
  /** The input from the start of the token. */
  readonly text: string
  /** The character that must come before it, if any. */
  readonly after: string
}

export function exampleOf(state: State): Example {
  const [after, ...text] = trail(state).map(({ letter }) => (letter ? String.fromCodePoint(letter.codePoint) : ''))
  return { text: text.join(''), after }
}
