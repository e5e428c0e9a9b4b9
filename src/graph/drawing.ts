// What both automata are turned into before they are written as dot.

import { showSet, showText } from '../check/show.js'
import type { CharSet } from '../pattern/charset.js'
import type { FlatRule, FlatSpec } from '../spec/flat.js'

/** Graphviz takes minutes over more states than this, and nobody could read the result. */
export const MAX_DRAWN = 5000

export interface Drawing {
  /** A state that accepts has a line for each thing that it reports. */
  readonly states: readonly (readonly string[])[]
  readonly edges: readonly Edge[]
}

export interface Edge {
  /** Absent on an arrow that marks a start, or the end of the input. */
  readonly from?: number
  readonly to: number
  readonly label: string
  /** Whether it moves no character forward. */
  readonly isEmpty?: boolean
}

const NAMES = new Map([
  ['[^]', 'any'],
  ['[^\\n\\r\\u2028\\u2029]', 'any but a line end'],
  ['[\\s]', '\\s'],
  ['[\\w]', '\\w'],
  ['[^\\s]', '\\S'],
  ['[^\\w]', '\\W'],
])

export function setLabel(set: CharSet, unicode = true): string {
  if (set.length !== 2 || set[1] !== set[0] + 1) {
    const text = showSet(set, unicode)
    return NAMES.get(text) ?? text
  }
  const character = String.fromCodePoint(set[0])
  if (character === ' ') return 'space'
  return '"\\'.includes(character) ? character : showText(character).slice(1, -1)
}

/** The characters of a test, and the edge of the input if that passes too. */
export function testLabel(set: CharSet, edge: string | false, unicode = true): string {
  return [set.length > 0 && setLabel(set, unicode), edge].filter(Boolean).join(' or ') || 'nothing'
}

export function ruleLabel({ behaviour, place }: FlatRule, { modes }: FlatSpec): string {
  const { skip, more, peek, until, pops, next, push } = behaviour
  const notes = [
    skip && 'skip',
    more && 'more',
    peek && 'peek',
    until && `until ${JSON.stringify(until)}`,
    pops && (pops > 1 ? `pop ${pops}` : 'pop'),
    next >= 0 && `next ${modes[next].name}`,
    push >= 0 && `push ${modes[push].name}`,
  ]
    .filter(Boolean)
    .join(', ')
  return notes ? `${place.rule} (${notes})` : `${place.rule}`
}
