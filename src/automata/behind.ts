// Long lookbehind, as badges on characters.
//
// Whether a lookbehind matches at a place depends on the text alone, and not on any token. So it is settled before the
// scan: the core reads backwards from each character with the table made here, and where some lookbehinds match, it gives
// the character a class of its own, a badge. A badge does all that the character's true class does, and the NFA tests a
// long lookbehind as it tests a short one, by the class before it.
//
// A row of the table holds the lookbehinds that have matched, and the threads of those that still run, which are stepped
// as a lookahead's are. The walk starts in row 1 and goes on until a cell has no next row. The low half of that last row's
// cell for the character that it started from is the badge, or 0.

import { STATE_SHIFT } from '../table/layout.js'
import { Character } from './character.js'
import { type Debt, Tags } from './lookahead.js'
import type { Nfa } from './nfa.js'
import { type Badge, hasClass, type Partition } from './partition.js'

export interface BadgeTable {
  /** The classes after the partition's own. */
  readonly badges: readonly Badge[]
  /** Rows with a cell for each class, badges included, and one for the start of the input. */
  readonly cells: Int32Array
}

/** Each lookbehind has two numbers, as in `Badge.matched`. One that has failed is left out. */
type Runs = readonly (readonly [id: number, debt: Debt | true])[]

/** Returns undefined if it takes more than `most` steps of single lookbehinds, or there is a badge for every thirty. */
export function badgeTable(nfa: Nfa, partition: Partition, most: number): BadgeTable | undefined {
  const { classes, contextTests } = partition
  const character = new Character(partition)
  const tags = new Tags(nfa, character)
  const begun = nfa.behinds.flatMap(({ start, unicode }, index): Runs => {
    return (unicode ? [0] : [0, 1]).map((half) => [2 * index + half, [0, start]])
  })
  const rows = [[], begun].map((runs: Runs) => ({ runs, context: 0, nexts: [] as number[] }))
  const numbers = new Map<string, number>()
  let steps = 0

  const step = (runs: Runs): Runs =>
    runs.flatMap(([id, before]): Runs => {
      let debt: Debt | boolean = before
      const isHalf = runs === begun && id % 2 > 0
      character.second = false
      if (debt !== true && !isHalf) debt = tags.stepDebt(debt)
      character.second = true
      if (typeof debt !== 'boolean' && !nfa.behinds[id >> 1].unicode && character.isAstral()) debt = tags.stepDebt(debt)
      else if (isHalf) debt = false
      return debt ? [[id, debt]] : []
    })
  const isOver = (runs: Runs): boolean => runs.every(([, debt]) => debt === true)

  for (const { runs, context, nexts } of rows) {
    for (let column = 0; column <= classes && !isOver(runs); column++) {
      if (nexts[column] !== undefined) continue
      character.reset(context, column)
      steps += runs.length
      const after = step(runs)
      const next = isOver(after) ? 0 : character.nextContext()
      const key = [...after, ...(contextTests[next]?.filter((_, set) => nfa.sets[set].backward) ?? [])].join(' ')
      if (after.length && !numbers.has(key)) numbers.set(key, rows.push({ runs: after, context: next, nexts: [] }) - 1)
      const row = after.length && (numbers.get(key) as number)
      const alike = { bits: character.alike }
      for (let other = column; other < classes; other++) if (hasClass(alike, other)) nexts[other] = row
      nexts[column] = row
    }
    if (steps > most) return undefined
  }

  const badges: (Badge & { row: number })[] = []
  for (const [base, first] of rows[1].nexts.entries()) {
    const reached = new Set([first])
    for (const row of reached) {
      const { runs, nexts } = rows[row]
      if (row && !nexts.length) badges.push({ base, matched: runs.map(([id]) => id), row })
      for (const next of nexts) reached.add(next)
    }
    if (badges.length > most / 30) return undefined
  }
  const width = classes + badges.length + 1
  const cells = new Int32Array(rows.length * width)
  rows.forEach(({ nexts }, row) => {
    const columns = [...nexts.slice(0, classes), ...badges.map(({ base }) => nexts[base]), nexts[classes]]
    cells.set(
      columns.map((next) => next << STATE_SHIFT),
      row * width,
    )
  })
  for (const [index, { base, row }] of badges.entries()) cells[row * width + base] = classes + index
  return { badges, cells }
}
