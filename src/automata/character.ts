// The character that the determinizer is stepping over, as the NFA's tests see it.
//
// Each test also narrows `alike`, the classes that would have given the same answers so far. Whatever the step yields
// holds for all of those, so a dense row takes one step for each distinct outcome and not for each class.

import { AHEAD } from './nfa.js'
import { type ClassMask, hasClass, type Partition } from './partition.js'

export class Character {
  readonly alike: Int32Array
  /** Whether the step is at the second unit of an astral character. */
  second = false
  private index = 0
  private atEnd = false
  private context = 0

  constructor(private readonly partition: Partition) {
    this.alike = new Int32Array((partition.classes >> 5) + 1)
  }

  /** `index` is a class, or the number of classes for the end of input. */
  reset(context: number, index: number): void {
    this.context = context
    this.index = index
    this.atEnd = index === this.partition.classes
    this.second = false
    for (let word = 0; word < this.alike.length; word++) this.alike[word] = -1
  }

  private isIn(mask: ClassMask): boolean {
    const { alike } = this
    const { bits } = mask
    if (hasClass(mask, this.index)) {
      for (let word = 0; word < alike.length; word++) alike[word] &= bits[word]
      return true
    }
    for (let word = mask.from; word < mask.to; word++) alike[word] &= ~bits[word]
    return false
  }

  matches(set: number): boolean {
    return this.isIn((this.second ? this.partition.seconds : this.partition.firsts)[set])
  }

  isAstral(): boolean {
    return this.isIn(this.partition.astral)
  }

  /** Whether an AHEAD or BEHIND state lets a thread through. */
  passes(op: number, arg: number): boolean {
    const set = arg >> 1
    const orEnd = (arg & 1) === 1
    if (op === AHEAD) return this.atEnd ? orEnd : this.matches(set)
    if (this.second) return this.isIn(this.partition.firsts[set])
    return this.context ? this.partition.contextTests[this.context][set] : orEnd
  }

  /** The context after this character. */
  nextContext(): number {
    const context = this.partition.contextOf[this.index]
    if (context) this.isIn(this.partition.contextMasks[context])
    return context
  }
}
