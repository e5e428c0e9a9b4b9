// One step of the subset construction, shared by the dense and the lazy engine.
//
// A DFA state is an ordered list of threads, best first, before their closure: the closure depends on the next
// character. The three strategies differ only in what a match cuts off. `first` drops every later thread, `longest` the
// later threads of that pattern, `posix` none.
//
// A thread is an NFA state plus `size` times its tag (see lookahead.ts).

import type { Strategy } from '../contract/spec.js'
import { Character } from './character.js'
import { BAD, type Debt, Tags } from './lookahead.js'
import { CHAR, ENTER, LEAVE, LOOK, MATCH, type Nfa, SPLIT } from './nfa.js'
import type { Partition } from './partition.js'

export interface PatternTraits {
  readonly unicode: boolean
  readonly host?: unknown
  readonly hasCaptures: boolean
}

export class Stepper {
  readonly character: Character
  /** After `step`: the pattern that matched before the character, or -1, and how many characters ago it ended. */
  winner = -1
  back = 0
  /**
   * After `step`: the tests (see side.ts) that it met and could not settle. If there are any, the step's result is void.
   * A test's number is twice its LOOK state, plus one if it starts between the halves of a character.
   */
  readonly open = new Map<number, Debt>()
  /** After `step`, if the NFA has tests: the threads that did not simply die. */
  active: number[] = []
  readonly tags: Tags

  private known?: ReadonlyMap<number, boolean> = undefined
  /** Counts the times that a thread goes on, matches or meets an open test. */
  private effects = 0
  private readonly size: number
  /** For untagged threads, the pass that last met each state without and with a character consumed, and as output. */
  private readonly met: Int32Array
  private readonly metTagged = new Set<number>()
  private pass = 0
  private out: number[] = []
  /** Indexes in `out` of the matches that wait. */
  private waiting: number[] = []

  constructor(
    private readonly nfa: Nfa,
    partition: Partition,
    private readonly patterns: readonly PatternTraits[],
    private readonly strategy: Strategy,
  ) {
    this.character = new Character(partition)
    this.tags = new Tags(nfa, this.character)
    this.size = nfa.ops.length
    this.met = new Int32Array(3 * this.size)
  }

  /** The threads after a character of class `index`, or after the end of input if that is the number of classes. */
  step(threads: readonly number[], context: number, index: number, known?: ReadonlyMap<number, boolean>): number[] {
    const { ops, args, owners, tests } = this.nfa
    const { size, character } = this
    this.known = known
    if (tests.size) {
      this.open.clear()
      this.active = []
    }
    character.reset(context, index)
    this.winner = -1
    this.beginPass()
    let cut = -1
    for (let i = 0; i < threads.length; i++) {
      const thread = threads[i]
      const owner = owners[thread < size ? thread : thread % size]
      if (owner === cut) continue
      // Most threads wait for one character, and most of those die.
      if (thread < size && ops[thread] === CHAR && !character.matches(args[thread])) continue
      const { effects } = this
      const cuts = this.advance(thread)
      if (this.effects > effects && tests.size) this.active.push(thread)
      if (!cuts) continue
      if (this.patterns[owner].host) {
        this.winner = owner
        return []
      }
      if (this.strategy === 'first') break
      cut = owner
    }
    if (this.waiting.length) this.ageWaiting()

    const halfway = this.out
    if (halfway.every(this.isWhole) || !character.isAstral()) return halfway
    character.second = true
    this.beginPass()
    for (const thread of halfway) {
      if (this.isWhole(thread)) this.out.push(thread)
      else this.advance(thread)
    }
    return this.out
  }

  /** The pattern that has a test. */
  traitsOf(test: number): PatternTraits {
    return this.patterns[this.nfa.owners[test >> 1]]
  }

  private readonly isWhole = (thread: number): boolean => this.patterns[this.nfa.owners[thread % this.size]].unicode

  private beginPass(): void {
    if (++this.pass === 2 ** 30) {
      this.met.fill(0)
      this.pass = 1
    }
    if (this.metTagged.size) this.metTagged.clear()
    if (this.waiting.length) this.waiting = []
    this.out = []
  }

  private isNew(state: number, tag: number, slot: number): boolean {
    const key = 3 * state + slot
    if (tag) return this.metTagged.size !== this.metTagged.add(key + 3 * this.size * tag).size
    if (this.met[key] === this.pass) return false
    this.met[key] = this.pass
    return true
  }

  /** A thread's tag after a LOOK state. An open test is a debt too, so that the step finds all that might follow it. */
  private look(state: number, tag: number): number {
    const { args, tests } = this.nfa
    if (!tests.has(state)) return this.tags.borrow(tag, args[state])
    const test = 2 * state + Number(this.character.second)
    const outcome = this.known?.get(test) ?? this.tags.begin(args[state])
    if (typeof outcome === 'boolean') return outcome ? tag : BAD
    this.effects++
    this.open.set(test, outcome)
    return this.tags.owe(tag, outcome)
  }

  private emit(state: number, tag: number): void {
    this.effects++
    if (this.isNew(state, tag, 2)) this.out.push(state + this.size * tag)
  }

  /** Follows a thread through its closure and over the character. Returns true if a match cuts off what comes later. */
  private advance(thread: number): boolean {
    const { ops, nexts, args } = this.nfa
    let state = thread < this.size ? thread : thread % this.size
    let tag = thread < this.size ? 0 : this.tags.step((thread - state) / this.size)
    let consumed = 1
    let stack: number[] | undefined
    for (;;) {
      const op = ops[state]
      let goesOn = false
      if (tag === BAD) goesOn = false
      else if (op === CHAR) {
        if (this.character.matches(args[state])) this.emit(nexts[state], tag)
      } else if (op === MATCH) {
        // A match between the halves of a character takes the second half too, and is seen by the next step.
        if (this.character.second) this.emit(state, tag)
        else if (this.match(state, tag)) return true
      } else if (this.isNew(state, tag, consumed)) {
        goesOn = true
        if (op === SPLIT) {
          stack ??= []
          stack.push(args[state], tag, consumed)
        } else if (op === ENTER) consumed = 0
        else if (op === LEAVE) goesOn = consumed === 1
        else if (op === LOOK) tag = this.look(state, tag)
        else goesOn = this.character.passes(op, args[state])
      }
      if (goesOn) state = nexts[state]
      else if (stack?.length) {
        consumed = stack.pop() as number
        tag = stack.pop() as number
        state = stack.pop() as number
      } else return false
    }
  }

  private tagAt(index: number): { state: number; tag: Tags['list'][number] } {
    const state = this.out[index] % this.size
    return { state, tag: this.tags.list[(this.out[index] - state) / this.size] }
  }

  /** Handles a thread at MATCH, and says whether it cuts. */
  private match(state: number, id: number): boolean {
    const { debts, age, beaten } = this.tags.list[id]
    const owner = this.nfa.owners[state]
    this.effects++
    if (!debts.length && this.patterns[owner].host) return true
    // A shorter match that the pattern prefers may yet come good, and a report cannot be taken back.
    const blocked =
      this.strategy === 'longest' &&
      this.waiting.some((index) => this.tagAt(index).state === state && this.tagAt(index).tag.age > age)
    if (debts.length || blocked) {
      if (this.isNew(state, id, 2)) this.waiting.push(this.out.push(state + this.size * id) - 1)
    } else if (!beaten && (this.winner < 0 || age < this.back)) {
      this.winner = owner
      this.back = age
    }
    return !debts.length && this.strategy !== 'posix'
  }

  private ageWaiting(): void {
    for (const index of this.waiting) {
      const { state, tag } = this.tagAt(index)
      const owner = this.nfa.owners[state]
      // A pattern's other way to the same end changes only its groups, but a stream must wait for those.
      const tiesLose = owner > this.winner || (owner === this.winner && !this.patterns[owner].hasCaptures)
      const loses = tag.age > this.back || (tag.age === this.back && tiesLose)
      const beaten = tag.beaten || (this.winner >= 0 && this.strategy !== 'first' && loses)
      this.out[index] = state + this.size * this.tags.intern({ debts: tag.debts, age: tag.age + 1, beaten })
    }
  }
}
