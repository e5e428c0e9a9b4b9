// IR -> NFA, by Thompson's construction with ordered splits.
//
// A JavaScript loop refuses a turn that consumes nothing. A loop whose body can be empty is therefore bracketed by
// ENTER and LEAVE, and a thread may pass LEAVE only if it has consumed since the last ENTER (Barrière and Pit-Claudel,
// "Linear matching of JavaScript regular expressions", 2024).
//
// A host pattern is built as a superset of itself. Reaching its MATCH means only that the host is worth asking.

import { type CharSet, EMPTY } from '../pattern/charset.js'
import { children, isNullable, type Node, type ParsedPattern } from '../pattern/ir.js'
import { mirror } from '../pattern/lookaround.js'

export const MAX_NFA_SIZE = 2_000_000

/** Consumes a character of set `arg`. */
export const CHAR = 0
/** Tries `next`, then `arg`. */
export const SPLIT = 1
export const ENTER = 2
export const LEAVE = 3
/** Tests the character ahead or behind against set `arg >> 1`; at an end of the input, passes if `arg & 1`. */
export const AHEAD = 4
export const BEHIND = 5
/** Passes if the sub-automaton at `arg >> 1` matches ahead; `arg & 1` negates. */
export const LOOK = 6
export const MATCH = 7

export interface NfaSet {
  readonly set: CharSet
  /** Whether it holds code points, and not code units. */
  readonly unicode: boolean
  looksBehind: boolean
  /** Whether it is in the body of a long lookbehind, which meets the halves of a character in reverse. */
  readonly backward?: boolean
  /** In place of characters: twice the index of a long lookbehind, plus one for the places where that does not match. */
  readonly behind?: number
}

export interface Nfa {
  readonly ops: number[]
  readonly nexts: number[]
  readonly args: number[]
  /** For each state, its pattern. */
  readonly owners: number[]
  readonly sets: NfaSet[]
  /** For each pattern, its first state. */
  readonly starts: number[]
  /** The LOOK states that are settled by a side scan. */
  readonly tests: Set<number>
  /** The bodies of the long lookbehinds, mirrored. Only behind.ts runs them. */
  readonly behinds: { readonly start: number; readonly unicode: boolean }[]
}

/** An upper bound on the states that a node needs, found without building them. */
export function nfaSize(node: Node): number {
  if (node.op === 'char') return 1
  const size = children(node).reduce((sum, child) => sum + nfaSize(child), node.op === 'alt' ? node.items.length : 1)
  if (node.op !== 'repeat') return size
  return (size + (isNullable(node.body) ? 2 : 0)) * (node.max === Infinity ? node.min + 1 : node.max) || 0
}

class Builder {
  readonly nfa: Nfa = { ops: [], nexts: [], args: [], owners: [], sets: [], starts: [], tests: new Set(), behinds: [] }
  private readonly setIds = new Map<string, number>()
  /** The same by the set itself, for each way of reading it, since a key is dear to make. */
  private readonly seen = [0, 1, 2, 3].map(() => new Map<CharSet, number>())
  private readonly behindIds = new Map<string, number>()
  private unicode = false
  private backward = false
  private match = 0

  add({ root, unicode }: ParsedPattern): void {
    this.unicode = unicode
    this.match = this.state(MATCH, 0, 0)
    this.nfa.starts.push(this.build(root, this.match))
  }

  private state(op: number, next: number, arg: number): number {
    const { ops, nexts, args, owners, starts } = this.nfa
    nexts.push(next)
    args.push(arg)
    owners.push(starts.length)
    return ops.push(op) - 1
  }

  private setId(set: CharSet): number {
    const { unicode, backward } = this
    const way = (unicode ? 1 : 0) + (backward ? 2 : 0)
    const seen = this.seen[way]
    let id = seen.get(set)
    if (id === undefined) {
      const key = `${way} ${set}`
      id = this.setIds.get(key) ?? this.nfa.sets.push({ set, unicode, looksBehind: false, backward }) - 1
      this.setIds.set(key, id)
      seen.set(set, id)
    }
    return id
  }

  /** The set of the places where a long lookbehind passes. */
  private behindId({ body, negate }: Node & { op: 'behind' }): number {
    const { unicode, nfa } = this
    const key = `${unicode} ${JSON.stringify(body)}`
    if (!this.behindIds.has(key)) {
      this.backward = true
      const start = this.build(mirror(body), this.state(MATCH, 0, 0))
      this.backward = false
      this.behindIds.set(key, nfa.behinds.push({ start, unicode }) - 1)
    }
    const behind = 2 * (this.behindIds.get(key) as number) + Number(negate)
    const id =
      this.setIds.get(`behind ${behind}`) ?? nfa.sets.push({ set: EMPTY, unicode, looksBehind: true, behind }) - 1
    this.setIds.set(`behind ${behind}`, id)
    return id
  }

  /** Returns the first state of `node`, which goes on to `next`. */
  private build(node: Node, next: number): number {
    switch (node.op) {
      case 'char':
        return this.state(CHAR, next, this.setId(node.set))
      case 'seq':
        return node.items.reduceRight((rest, item) => this.build(item, rest), next)
      case 'alt':
        return node.items
          .map((item) => this.build(item, next))
          .reduceRight((rest, first) => this.state(SPLIT, first, rest))
      case 'repeat':
        return this.repeat(node, next)
      case 'peek': {
        const id = this.setId(node.set)
        this.nfa.sets[id].looksBehind ||= node.behind
        return this.state(node.behind ? BEHIND : AHEAD, next, id * 2 + Number(node.orEnd))
      }
      case 'look': {
        const look = this.state(LOOK, next, this.build(node.body, this.state(MATCH, 0, 0)) * 2 + Number(node.negate))
        if (node.isTest) this.nfa.tests.add(look)
        return look
      }
      case 'behind':
        return this.state(BEHIND, next, 2 * this.behindId(node) + Number(node.negate))
      case 'host':
        return node.needs ? this.build(node.needs, this.match) : next
    }
  }

  private repeat({ body, min, max, greedy }: Node & { op: 'repeat' }, exit: number): number {
    const { nexts, args } = this.nfa
    const nullable = isNullable(body)
    const turn = (next: number): number =>
      nullable ? this.state(ENTER, this.build(body, this.state(LEAVE, next, 0)), 0) : this.build(body, next)
    let first = exit
    let required = min
    if (max === Infinity) {
      const loop = this.state(SPLIT, exit, exit)
      const again = turn(loop)
      ;(greedy ? nexts : args)[loop] = again
      // The last required turn can be the loop's own, unless the loop would refuse it for being empty.
      const shares = min > 0 && !nullable
      first = shares ? again : loop
      if (shares) required--
    } else {
      for (let count = min; count < max; count++) {
        const again = turn(first)
        first = greedy ? this.state(SPLIT, again, exit) : this.state(SPLIT, exit, again)
      }
    }
    for (let count = 0; count < required; count++) first = this.build(body, first)
    return first
  }
}

export function buildNfa(patterns: readonly ParsedPattern[]): Nfa {
  const builder = new Builder()
  for (const pattern of patterns) builder.add(pattern)
  return builder.nfa
}
