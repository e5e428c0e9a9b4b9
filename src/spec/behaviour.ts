// Reads what a rule does when it wins, and refuses options that make no sense together.

import { MAX_DEPTH } from '../table/memory.js'
import type { Behaviour } from '../table/types.js'
import { type Place, type Report, suggestion, within } from './diagnostics.js'
import { describe, type Fields } from './shape.js'

export interface BehaviourContext {
  readonly modes: ReadonlyMap<string, number>
  /** Kinds by rule name, filled as names are met. */
  readonly kinds: Map<string, number>
  readonly report: Report
}

/** An option, those that cannot stand beside it, and why. */
const CONFLICTS: readonly [string, readonly string[], string][] = [
  ['skip', ['more'], 'give "skip" to the rule that ends the token'],
  ['peek', ['more', 'until', 'extend', 'value'], 'a peek takes no text and gives no token, so remove one'],
  [
    'atEnd',
    ['match'],
    'it matches nothing but the end, so move "match" to another rule, and end it with (?![^]) if need be',
  ],
  ['atEnd', ['peek', 'more', 'until', 'extend'], 'nothing comes after the end of the input, so remove one'],
  ['until', ['extend'], 'each says where the token ends, so keep one'],
]

export function modeIndex(name: string, place: Place, context: BehaviourContext): number | undefined {
  const index = context.modes.get(name)
  if (index === undefined) {
    context.report('unknown-mode', `unknown mode "${name}"${suggestion(name, context.modes.keys())}`, place)
  }
  return index
}

function popsOf(pop: unknown, place: Place, report: Report): number {
  if (pop === undefined || typeof pop === 'boolean') return Number(pop === true)
  // No stack is deeper, so a larger count does no more.
  if (Number.isInteger(pop) && (pop as number) > 0) return Math.min(pop as number, MAX_DEPTH)
  const found = typeof pop === 'number' ? pop : typeof pop === 'string' ? `"${pop}"` : describe(pop)
  report('invalid', `"pop" must be a boolean or a whole number from 1 up, not ${found}`, within(place, 'pop'))
  return 1
}

export function behaviourOf(options: Fields, place: Place, context: BehaviourContext): Behaviour {
  const { report, kinds } = context
  const has = (key: string): boolean => options[key] !== undefined && options[key] !== false
  for (const [key, others, advice] of CONFLICTS) {
    for (const other of has(key) ? others.filter(has) : []) {
      report('conflict', `a rule cannot have both "${key}" and "${other}"; ${advice}`, place)
    }
  }
  const pops = popsOf(options.pop, place, report)
  if (has('peek') && !pops && !has('push') && (!has('next') || options.next === place.mode)) {
    const message =
      'a "peek" that changes nothing would match for ever; give it "push", "pop", or "next" with another mode'
    report('conflict', message, within(place, 'peek'))
  }
  if (options.until === '') {
    report('invalid', '"until" is empty; give the text that ends the token, or remove it', within(place, 'until'))
  }
  const mode = (key: string): number =>
    has(key) ? (modeIndex(options[key] as string, within(place, key), context) ?? 0) : -1
  const name = place.rule as string
  if (!kinds.has(name)) kinds.set(name, kinds.size)
  return {
    kind: kinds.get(name) as number,
    skip: has('skip'),
    more: has('more'),
    peek: has('peek'),
    pops,
    next: mode('next'),
    push: mode('push'),
    until: options.until as Behaviour['until'],
    value: options.value as Behaviour['value'],
    extend: options.extend as Behaviour['extend'],
  }
}
