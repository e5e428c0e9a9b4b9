// regexpp's syntax tree -> the steps of a matcher, built from the last to the first.
//
// A JavaScript loop refuses a turn that consumes nothing. So that no step need know where its turn began, each place in
// a pattern is a pair of steps: one for when the turn has consumed something, and one for when it has not. Outside loops
// they are the same. No path then comes back to a step without consuming.

import type { AST } from '@eslint-community/regexpp'
import { type CharSet, CODE_POINT_END, complement, EMPTY } from '../pattern/charset.js'
import {
  characterSet,
  classSet,
  classStrings,
  type Flags,
  hasPropertyOfStrings,
  LINE_ENDS,
  wordSet,
} from '../pattern/classes.js'
import { scoped } from '../pattern/parse.js'
import { BACK, CHAR, CLEAR, END, LOOK, LOOK_AGAINST, LOOK_AND_KEEP, MATCH, RUN, SAVE, SPLIT } from '../table/steps.js'

export interface Draft {
  op: number
  next: number
  other: number
  /** A RUN with none stands at the head of a loop, and guards.ts finds its set. */
  set?: CharSet
}

export type Place = readonly [consumed: number, fresh: number]
/** Makes the steps of a part of a pattern, which go on to `next`. */
export type Part = (next: Place) => Place

export const ANY: CharSet = [0, CODE_POINT_END]
export const MATCHED: Place = [0, 0]
const FAILED = 1

export function sequence(parts: readonly Part[]): Part {
  return (next) => parts.reduceRight((rest, part) => part(rest), next)
}

function both([consumed, fresh]: Place, make: (next: number, side: number) => number): Place {
  const first = make(consumed, 0)
  return [first, fresh === consumed ? first : make(fresh, 1)]
}

export class Lowering {
  readonly drafts: Draft[] = []
  readonly names: string[] = []
  /** Whether the pattern has what only the host's RegExp can match. */
  needsHost = false
  /** A bound on the parts that will be made. */
  size = 0
  /** The group of each capture that has been met. */
  private readonly groups: number[] = []
  /** For each part that takes one character going forward, its set. */
  private readonly singles = new Map<Part, CharSet>()

  /** If each span `isAlone`, its end is that of the input. Unnamed groups are kept if `readsNumbered`. */
  constructor(
    private readonly isAlone: boolean,
    private readonly readsNumbered: boolean,
  ) {
    this.add(MATCH, 0)
    this.add(CHAR, 0, 0, EMPTY)
  }

  private add(op: number, next: number, other = 0, set?: CharSet): number {
    return this.drafts.push({ op, next, other, set }) - 1
  }

  /** A step that consumes nothing. */
  plain(op: number, other?: number): Part {
    return (next) => both(next, (step) => this.add(op, step, other))
  }

  character(set: CharSet, back = false): Part {
    const part: Part = ([next]) => both([next, next], () => this.add(back ? BACK : CHAR, next, 0, set))
    if (!back) this.singles.set(part, set)
    return part
  }

  private fork(first: Place, second: Place): Place {
    const consumed = this.add(SPLIT, first[0], second[0])
    return [
      consumed,
      first[0] === first[1] && second[0] === second[1] ? consumed : this.add(SPLIT, first[1], second[1]),
    ]
  }

  choice(parts: readonly Part[]): Part {
    if (parts.length === 1) return parts[0]
    return (next) => parts.map((part) => part(next)).reduceRight((rest, first) => this.fork(first, rest))
  }

  look(op: number, body: Part): Part {
    return (next) => this.plain(op, body(MATCHED)[0])(next)
  }

  group(group: number, body: Part, back = false): Part {
    return sequence([this.plain(SAVE, 2 * group + Number(back)), body, this.plain(SAVE, 2 * group + Number(!back))])
  }

  repeat(body: Part, min: number, max: number, greedy: boolean): Part {
    const { drafts } = this
    const set = greedy && this.singles.get(body)
    const turn = (next: number): number => body([next, FAILED])[1]
    const either = (again: number, exit: Place): Place =>
      greedy ? this.fork([again, again], exit) : this.fork(exit, [again, again])
    return (exit) => {
      let first = exit
      if (max < Infinity) for (let count = min; count < max; count++) first = either(turn(first[0]), exit)
      else {
        const split = set ? exit[0] : this.add(SPLIT, exit[0], exit[0])
        const head = this.add(RUN, split, 0, set || undefined)
        first = [head, head]
        if (!set || exit[0] !== exit[1]) {
          const again = turn(head)
          if (!set) drafts[split][greedy ? 'next' : 'other'] = again
          if (exit[0] !== exit[1]) first = [head, either(again, [exit[1], exit[1]])[0]]
        }
      }
      for (let count = 0; count < min; count++) first = body(first)
      return first
    }
  }

  /** Inside a lookbehind, a pattern is matched from its end `back` to its start. */
  alternatives(alternatives: readonly Pick<AST.Alternative, 'elements'>[], flags: Flags, back = false): Part {
    const lists = alternatives.map(({ elements }) => elements.map((element) => this.element(element, flags, back)))
    return this.options(lists, back)
  }

  private options(lists: Part[][], back: boolean): Part {
    return this.choice(lists.map((parts) => (parts.length === 1 ? parts[0] : sequence(back ? parts.reverse() : parts))))
  }

  private element(node: AST.Element, flags: Flags, back: boolean): Part {
    const { names, groups } = this
    const size = this.size++
    const before = groups.length
    switch (node.type) {
      case 'Character':
        return this.character(characterSet(node.value, flags), back)
      case 'Group':
        return this.alternatives(node.alternatives, scoped(flags, node.modifiers), back)
      case 'CapturingGroup': {
        const name = node.name ?? ''
        const group = this.readsNumbered ? names.push(name) : name && (names.indexOf(name) + 1 || names.push(name))
        if (group) groups.push(group)
        const body = this.alternatives(node.alternatives, flags, back)
        return group ? this.group(group, body, back) : body
      }
      case 'Quantifier': {
        const { min, max } = node
        const body = this.element(node.element, flags, back)
        const clears = max > 1 ? groups.slice(before).map((group) => this.plain(CLEAR, 2 * group)) : []
        this.size += (this.size - size) * (max < Infinity ? max - 1 : min)
        return this.repeat(clears.length ? sequence([...clears, body]) : body, min, max, node.greedy)
      }
      case 'Assertion': {
        if (!('alternatives' in node)) return this.assertion(node, flags)
        const body = this.alternatives(node.alternatives, flags, node.kind === 'lookbehind')
        return this.look(node.negate ? LOOK_AGAINST : groups.length > before ? LOOK_AND_KEEP : LOOK, body)
      }
      default: {
        if (node.type === 'Backreference' || hasPropertyOfStrings(node)) {
          this.needsHost = true
          return sequence([])
        }
        // A class tries its longest strings first.
        const strings = [...classStrings(node, flags), [classSet(node, flags)]].sort((a, b) => b.length - a.length)
        return this.options(
          strings.map((sets) => sets.map((set) => this.character(set, back))),
          back,
        )
      }
    }
  }

  private assertion(node: AST.BoundaryAssertion, flags: Flags): Part {
    const peek = (set: CharSet, back: boolean, isIn: boolean): Part =>
      this.look(isIn ? LOOK : LOOK_AGAINST, this.character(set, back))
    if (node.kind === 'word') {
      const word = wordSet(flags)
      const side = (isWord: boolean): Part[] => [peek(word, true, isWord), peek(word, false, isWord === node.negate)]
      return this.options([side(true), side(false)], false)
    }
    if (node.kind === 'end' && this.isAlone && !flags.multiline) return this.plain(END)
    return peek(flags.multiline ? complement(LINE_ENDS, true) : ANY, node.kind === 'start', false)
  }
}
