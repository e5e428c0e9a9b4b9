// Splits all code points into the classes that an NFA's sets can tell apart.
//
// The DFA steps once for each code point, but a pattern without the u flag sees an astral character as two units. Each
// of its sets is therefore taken twice: as the characters whose first unit is in it, and whose second unit is.

import { type CharSet, CODE_POINT_END, EMPTY, intersect, shift, subtract, UNIT_END, union } from '../pattern/charset.js'
import type { Alphabet } from '../table/types.js'
import type { NfaSet } from './nfa.js'

const ASTRAL: CharSet = [UNIT_END, CODE_POINT_END]

/** A set of classes, one bit each. Only the words from `from` up to `to` have any set. */
export interface ClassMask {
  readonly bits: Int32Array
  readonly from: number
  readonly to: number
}

export interface Partition extends Alphabet {
  /** For each NFA set, the classes whose only or first unit is in it, and those whose second unit is. */
  readonly firsts: readonly ClassMask[]
  readonly seconds: readonly ClassMask[]
  readonly astral: ClassMask
  /** For each context, its classes, and for each NFA set whether the last unit of those is in it. */
  readonly contextMasks: readonly ClassMask[]
  readonly contextTests: readonly (readonly boolean[])[]
}

/** An extra class, for the characters of class `base` at which just these long lookbehinds match (see behind.ts). */
export interface Badge {
  readonly base: number
  /** Twice the index of each, plus one if its match ends between the halves of the character. */
  readonly matched: readonly number[]
}

export function hasClass({ bits }: Pick<ClassMask, 'bits'>, index: number): boolean {
  return ((bits[index >> 5] >>> index) & 1) === 1
}

function byFirstUnit(set: CharSet): CharSet {
  if (!(set[set.length - 1] > 0xd800)) return set
  return union([set, intersect(set, [0xd800, 0xdc00]).map((bound) => UNIT_END + (bound - 0xd800) * 0x400)])
}

function bySecondUnit(set: CharSet): CharSet {
  const lows = set[set.length - 1] > 0xdc00 ? intersect(set, [0xdc00, 0xe000]) : EMPTY
  if (!lows.length) return EMPTY
  if (lows[1] - lows[0] === 0x400) return ASTRAL
  return union(Array.from({ length: 0x400 }, (_, high) => shift(lows, UNIT_END + high * 0x400 - 0xdc00)))
}

/** The characters whose only or first unit is in a set, and those whose second is, in the order in which they are read. */
function byUnits({ set, unicode, backward }: NfaSet): CharSet[] {
  if (unicode) return [set, EMPTY]
  const [first, second] = [byFirstUnit(set), bySecondUnit(set)]
  return backward ? [union([subtract(first, ASTRAL), second]), intersect(first, ASTRAL)] : [first, second]
}

/** Runs of code points that no set splits. */
class Runs {
  readonly bounds: number[]
  private readonly indexes = new Map<number, number>()

  constructor(sets: readonly CharSet[]) {
    this.bounds = Array.from(Int32Array.from(new Set([0, CODE_POINT_END, ...sets.flat()])).sort())
    for (let index = 0; index < this.bounds.length; index++) this.indexes.set(this.bounds[index], index)
    this.bounds.pop()
  }

  /** The set with the indexes of runs for its bounds. */
  of(set: CharSet): CharSet {
    return set.map((bound) => this.indexes.get(bound) as number)
  }
}

/** The class of each run, numbered in order of first appearance. */
function classify(runs: Runs, sets: readonly CharSet[]): number[] {
  const parts = new Array<number>(runs.bounds.length).fill(0)
  // For each part, the last one that was split off it.
  const moved = [0]
  for (const set of sets) {
    const firstNew = moved.length
    const ends = runs.of(set)
    for (let i = 0; i < ends.length; i += 2) {
      for (let run = ends[i]; run < ends[i + 1]; run++) {
        if (moved[parts[run]] < firstNew) moved[parts[run]] = moved.push(0) - 1
        parts[run] = moved[parts[run]]
      }
    }
  }
  const order = new Map([...new Set(parts)].map((part, index) => [part, index]))
  return parts.map((part) => order.get(part) as number)
}

function maskOf(indexes: readonly number[], classes: number): ClassMask {
  const bits = new Int32Array((classes >> 5) + 1)
  let from = classes
  let to = 0
  for (let i = 0; i < indexes.length; i++) {
    const word = indexes[i] >> 5
    bits[word] |= 1 << indexes[i]
    if (word < from) from = word
    if (word >= to) to = word + 1
  }
  return { bits, from, to }
}

/** Joins neighbouring runs of one class. */
export function joinRuns(
  starts: readonly number[],
  classes: readonly number[],
): Pick<Alphabet, 'bounds' | 'boundClasses'> {
  const isFirst = (_: number, run: number): boolean => run === 0 || classes[run] !== classes[run - 1]
  return { bounds: starts.filter(isFirst), boundClasses: classes.filter(isFirst) }
}

export function partition(sets: readonly NfaSet[], badges: readonly Badge[] = []): Partition {
  const unitSets = sets.map(byUnits)
  const seesHalves = sets.some(({ set, unicode }) => !unicode && set[set.length - 1] > 0xd800)
  const astralSet = seesHalves ? ASTRAL : EMPTY
  const all = [...unitSets.flat(), astralSet].filter((set) => set.length)
  const runs = new Runs(all)
  const runClasses = classify(runs, all)
  const plain = runClasses.reduce((most, index) => Math.max(most, index + 1), 0)
  const classes = plain + badges.length

  const none = maskOf([], classes)
  const setMask = (set: CharSet): ClassMask => {
    if (!set.length) return none
    const ends = runs.of(set)
    const indexes: number[] = []
    for (let i = 0; i < ends.length; i += 2)
      for (let run = ends[i]; run < ends[i + 1]; run++) indexes.push(runClasses[run])
    for (let i = 0; i < badges.length; i++) if (indexes.includes(badges[i].base)) indexes.push(plain + i)
    return maskOf(indexes, classes)
  }
  const astral = setMask(astralSet)
  const unitMasks = (unit: number): ClassMask[] =>
    sets.map(({ behind, unicode }, id) => {
      if (behind === undefined) return setMask(unitSets[id][unit])
      const fails = behind % 2
      const indexes: number[] = []
      for (let index = fails ? 0 : plain; index < classes; index++) {
        const half = !unit && !unicode && hasClass(astral, index) ? 1 : 0
        const matches = index >= plain && badges[index - plain].matched.includes(behind - fails + half)
        if (matches !== fails > 0) indexes.push(index)
      }
      return maskOf(indexes, classes)
    })
  const firsts = unitMasks(0)
  const seconds = unitMasks(1)

  const behind = sets.flatMap(({ looksBehind }, id) => (looksBehind ? [id] : []))
  const contextTests: boolean[][] = [[]]
  const members: number[][] = [[]]
  const contextIds = new Map<string, number>(behind.length ? [] : [['', 0]])
  const contextOf = Array.from({ length: classes }, (_, index) => {
    const tests: boolean[] = []
    for (const id of behind)
      tests[id] = hasClass((!sets[id].unicode && hasClass(astral, index) ? seconds : firsts)[id], index)
    const key = behind.map((id) => tests[id]).join()
    if (!contextIds.has(key)) contextIds.set(key, contextTests.push(tests) - 1)
    const context = contextIds.get(key) as number
    members[context] ??= []
    members[context].push(index)
    return context
  })
  return {
    classes,
    ...joinRuns(runs.bounds, runClasses),
    contexts: contextTests.length,
    contextOf,
    firsts,
    seconds,
    astral,
    contextMasks: members.map((indexes) => maskOf(indexes, classes)),
    contextTests,
  }
}
