// The NFA of one mode, as a drawing. A chain of splits is drawn as one state, with its edges numbered in order of preference.

import { AHEAD, BEHIND, buildNfa, CHAR, LEAVE, LOOK, MATCH, SPLIT } from '../automata/nfa.js'
import type { FlatMode, FlatSpec } from '../spec/flat.js'
import { type Drawing, type Edge, MAX_DRAWN, ruleLabel, setLabel, testLabel } from './drawing.js'

export function drawNfa(flat: FlatSpec, { patterns }: FlatMode): Drawing | undefined {
  const { ops, nexts, args, owners, sets, starts } = buildNfa(patterns.map(({ parsed }) => parsed))
  if (ops.length >= MAX_DRAWN) return undefined
  const ways = new Array<number>(ops.length).fill(0)
  for (const start of starts) ways[start]++
  ops.forEach((op, state) => {
    if (op !== MATCH) ways[nexts[state]]++
    if (op === SPLIT || op === LOOK) ways[op === LOOK ? args[state] >> 1 : args[state]]++
  })

  const states: string[][] = [[]]
  const edges: Edge[] = [{ to: 0, label: '' }]
  const numbers = new Map<number, number>()
  const link = (from: number, target: number, label: string, isEmpty = true): void => {
    if (!numbers.has(target)) numbers.set(target, states.push([]) - 1)
    edges.push({ from, to: numbers.get(target) as number, label, isEmpty })
  }
  const fanOut = (from: number, targets: readonly number[]): void => {
    for (const [index, target] of targets.entries()) link(from, target, `ε${index + 1}`)
  }

  fanOut(0, starts)
  for (const [state, from] of numbers) {
    const [op, next, arg] = [ops[state], nexts[state], args[state]]
    if (op === CHAR) link(from, next, setLabel(sets[arg].set, sets[arg].unicode), false)
    else if (op === MATCH) {
      // A pattern's own MATCH is its first state; any other ends a lookahead.
      const pattern = patterns[owners[state]]
      const { host, behind } = pattern.parsed
      const label =
        ruleLabel(pattern, flat) + (behind ? ' if the lookbehind agrees' : host ? ' if the host agrees' : '')
      states[from].push(owners[state - 1] === owners[state] ? 'lookahead matches' : label)
    } else if (op === SPLIT) {
      const targets = [next]
      let rest = arg
      for (; ops[rest] === SPLIT && ways[rest] === 1; rest = args[rest]) targets.push(nexts[rest])
      fanOut(from, [...targets, rest])
    } else if (op === AHEAD || op === BEHIND) {
      const { set, unicode } = sets[arg >> 1]
      const test = testLabel(set, (arg & 1) === 1 && (op === AHEAD ? 'end' : 'start'), unicode)
      link(from, next, `${op === AHEAD ? 'if next is' : 'if after'} ${test}`)
    } else if (op === LOOK) {
      link(from, arg >> 1, 'lookahead')
      link(from, next, arg & 1 ? 'if it fails' : 'if it matches')
    } else link(from, next, op === LEAVE ? 'if the turn is not empty' : 'ε')
  }
  return { states, edges }
}
