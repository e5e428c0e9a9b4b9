// Finds the alternatives of a regex that none of its matches goes through.
//
// Each alternative is given a mark. The search links every thread to its parent, and an alternative is alive if its
// mark is on a chain of links that ends in the match that the pattern prefers.

import type { Strategy } from '../contract/spec.js'
import { type Node, type ParsedPattern, seq } from '../pattern/ir.js'
import { type Budget, type Example, exampleOf, Search } from './search.js'
import { type Marks, mark, type Thread, Tracer } from './tracer.js'

export interface Alternative {
  /** The text of each alternative of its group, and its own place there. */
  readonly sources: readonly string[]
  readonly index: number
  /** The alternative that it is inside. */
  readonly outer?: Alternative
  readonly node: Node
  isAlive: boolean
}

/** The pattern with its marks, which number the alternatives. Order means nothing in a lookahead, so it has none. */
export function markAlternatives(pattern: ParsedPattern): { marked: ParsedPattern; alternatives: Alternative[] } {
  const alternatives: Alternative[] = []
  const visit = (node: Node, outer?: Alternative): Node => {
    if (node.op === 'repeat') return { ...node, body: visit(node.body, outer) }
    if (node.op !== 'seq' && node.op !== 'alt') return node
    const sources = node.op === 'alt' && node.sources
    const items = node.items.map((item, index) => {
      if (!sources) return visit(item, outer)
      const alternative = { sources, index, outer, node: item, isAlive: false }
      return seq([mark(alternatives.push(alternative) - 1), visit(item, alternative)])
    })
    return { ...node, items }
  }
  return { marked: { ...pattern, root: visit(pattern.root) }, alternatives }
}

/** Sets `isAlive` on those that are. Returns false if the search gave up. */
export function findAlive(
  marked: ParsedPattern,
  alternatives: readonly Alternative[],
  strategy: Strategy,
  budget: Budget,
): boolean {
  const incoming: { source: number; threads: Thread[] }[][] = []
  const queue: [state: number, thread: number][] = []
  const reached: Set<number>[] = []
  const follow = (state: number, { from, marks }: Thread): void => {
    for (let passed: Marks | undefined = marks; passed; passed = passed.rest) alternatives[passed.id].isAlive = true
    reached[state] ??= new Set()
    if (reached[state].size !== reached[state].add(from).size) queue.push([state, from])
  }
  const isComplete = new Search(new Tracer([marked], strategy), budget).run([0], {
    end({ id }, [match]) {
      if (match) follow(id, match)
      return false
    },
    edge(source, { id }, threads) {
      incoming[id] ??= []
      incoming[id].push({ source: source.id, threads })
    },
  })
  for (const [state, index] of queue) {
    for (const { source, threads } of incoming[state] ?? []) follow(source, threads[index])
  }
  return isComplete || alternatives.every(({ isAlive }) => isAlive)
}

/** What is left of a node when it must go through `target`, or undefined if that is not in it. */
function through(node: Node, target: Node): Node | undefined {
  if (node.op === 'alt' && node.items.includes(target)) return target
  if (node.op === 'repeat') {
    const body = node.max ? through(node.body, target) : undefined
    return body && seq([body, { ...node, min: Math.max(0, node.min - 1), max: node.max - 1 }])
  }
  if (node.op !== 'seq' && node.op !== 'alt') return undefined
  for (const item of node.items) {
    const forced = through(item, target)
    if (forced) return node.op === 'alt' ? forced : seq(node.items.map((other) => (other === item ? forced : other)))
  }
  return undefined
}

/** A shortest input that the pattern would match through the alternative, if nothing else were tried first. */
export function exampleThrough(pattern: ParsedPattern, { node }: Alternative, budget: Budget): Example | undefined {
  const root = through(pattern.root, node)
  if (!root) return undefined
  let example: Example | undefined
  new Search(new Tracer([{ ...pattern, root }], 'first'), budget).run([0], {
    end(state, matches) {
      if (matches.length) example = exampleOf(state)
      return matches.length > 0
    },
  })
  return example
}
