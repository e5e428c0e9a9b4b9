// The minimal DFA of one mode, as a drawing.
//
// The scanner reports a match on the edge after its end, having seen one more character. A state whose edges all report
// the same is drawn as a textbook accepting state; any other says which next characters each report needs.
//
// A long lookahead is a side scan: one edge marks the place, and a dashed one goes back to the mark once the outcome is
// known. The state that it lands in reports what ended at the mark, and reads the marked character again.

import { determinize } from '../automata/dense.js'
import { buildMachine } from '../automata/machine.js'
import { minimize } from '../automata/minimize.js'
import { finish } from '../automata/work.js'
import { type CharSet, CODE_POINT_END, union } from '../pattern/charset.js'
import type { FlatMode, FlatSpec } from '../spec/flat.js'
import {
  ACTION_MASK,
  FIRST_RULE_ACTION,
  HOST_ACTION,
  RESUME_ACTION,
  STATE_SHIFT,
  TEST_ACTION,
} from '../table/layout.js'
import type { Alphabet } from '../table/types.js'
import { type Drawing, type Edge, MAX_DRAWN, ruleLabel, setLabel, testLabel } from './drawing.js'

/** The characters for each key that is not 0, in the order of their first character. */
function groupBy({ bounds, boundClasses }: Alphabet, keyOf: (index: number) => number): Map<number, CharSet> {
  const runs = new Map<number, CharSet[]>()
  boundClasses.forEach((index, run) => {
    const key = keyOf(index)
    const set = [bounds[run], bounds[run + 1] ?? CODE_POINT_END]
    if (key && !runs.get(key)?.push(set)) runs.set(key, [set])
  })
  return new Map(Array.from(runs, ([key, sets]) => [key, union(sets)]))
}

export function drawDfa(flat: FlatSpec, mode: FlatMode): Drawing | undefined {
  const actions = new Map<string, number>()
  const numbered = mode.patterns.map((pattern) =>
    Array.from({ length: pattern.parsed.lookahead + 1 }, (_, back) => {
      const label = ruleLabel(pattern, flat) + (back ? `, ended ${back} back` : '')
      if (!actions.has(label)) actions.set(label, FIRST_RULE_ACTION + actions.size)
      return actions.get(label) as number
    }),
  )
  if (actions.size > MAX_DRAWN) return undefined
  const doubt = mode.patterns.some(({ parsed }) => parsed.behind) ? 'look behind, or ask the host' : 'ask the host'
  const labels = new Map(Array.from(actions, ([label, action]) => [action, label])).set(HOST_ACTION, doubt)
  const full = finish(determinize(finish(buildMachine({ ...flat, modes: [mode] }, numbered)), 4 * MAX_DRAWN))
  if (!full) return undefined
  // Only the fused table needs states with different homes to stay apart, and only errors those with different rivals.
  const { alphabet, starts, cells } = finish(minimize({ ...full, homes: full.homes.map(() => 0), rivals: new Map() }))
  const { classes, contextOf } = alphabet

  const order: number[] = []
  const numbers = new Map<number, number>()
  const numberOf = (state: number): number => {
    if (!numbers.has(state)) numbers.set(state, order.push(state) - 1)
    return numbers.get(state) as number
  }
  const edges: Edge[] = []
  const entries = groupBy(alphabet, (index) => starts[contextOf[index]])
  for (const state of new Set([starts[0], ...entries.keys()])) {
    const label = `after ${testLabel(entries.get(state) ?? [], state === starts[0] && 'start')}`
    edges.push({
      to: numberOf(state),
      label: starts.slice(0, alphabet.contexts).some((other) => other !== state) ? label : '',
    })
  }

  const isSide = (cell: number): boolean => (cell & ACTION_MASK) >= TEST_ACTION
  const landings = new Set(
    cells.filter((cell) => (cell & ACTION_MASK) === RESUME_ACTION).map((cell) => cell >>> STATE_SHIFT),
  )
  const states: string[][] = []
  for (const [from, state] of order.entries()) {
    if (from >= MAX_DRAWN) return undefined
    const row = cells.subarray(state * (classes + 1))
    const moveAt = (index: number): number => (isSide(row[index]) ? row[index] : row[index] & ~ACTION_MASK)
    const moves = groupBy(alphabet, moveAt)
    if (!moves.has(moveAt(classes))) moves.set(moveAt(classes), [])
    for (const [move, set] of moves) {
      if (!(move >>> STATE_SHIFT)) continue
      const to = numberOf(move >>> STATE_SHIFT)
      if ((move & ACTION_MASK) === RESUME_ACTION) {
        const label = `back to the mark if next is ${testLabel(set, move === moveAt(classes) && 'end')}`
        edges.push({ from, to, label, isEmpty: true })
      } else edges.push({ from, to, label: (isSide(move) ? 'mark, then ' : '') + setLabel(set) })
    }
    const reportAt = (index: number): number => (isSide(row[index]) ? 0 : row[index] & ACTION_MASK)
    // A mark is always before a character.
    const atEnd = reportAt(landings.has(state) ? 0 : classes)
    const reports = groupBy(alphabet, reportAt)
    if (atEnd && !reports.has(atEnd)) reports.set(atEnd, [])
    states.push(
      Array.from(reports, ([action, set]) => {
        const isAlways = action === atEnd && set[0] === 0 && set[1] === CODE_POINT_END
        return labels.get(action) + (isAlways ? '' : ` if next is ${testLabel(set, action === atEnd && 'end')}`)
      }),
    )
  }
  return { states, edges }
}
