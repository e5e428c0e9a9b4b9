// Reads the rules of one mode.

import { NEXT, POP, PUSH, STAY } from '../table/actions.js'
import type { Behaviour } from '../table/types.js'
import { type Place, suggestion, within } from './diagnostics.js'
import type { FlatPattern } from './flat.js'
import { type PatternContext, readPattern } from './patterns.js'
import { checkFields, describe, type Fields, isRecord, type Shape } from './shape.js'

export interface RuleContext extends PatternContext {
  readonly modes: ReadonlyMap<string, number>
  /** Kinds by rule name, filled as names are met. */
  readonly kinds: Map<string, number>
  readonly ignoreCase: boolean
}

export interface Include {
  readonly include: number
  readonly place: Place
}

export type ModeItem = FlatPattern | Include

const OPTIONS: Shape = {
  match: null,
  skip: 'boolean',
  more: 'boolean',
  ignoreCase: 'boolean',
  push: 'string',
  pop: 'boolean',
  next: 'string',
  value: 'function',
  extend: 'function',
}

/** The value, or each element of an array, with its place. */
function each(value: unknown, place: Place): [unknown, Place][] {
  return Array.isArray(value) ? Array.from(value, (item, index) => [item, within(place, index)]) : [[value, place]]
}

export function modeIndex(name: string, place: Place, context: RuleContext): number | undefined {
  const index = context.modes.get(name)
  if (index === undefined) {
    context.report('unknown-mode', `unknown mode "${name}"${suggestion(name, context.modes.keys())}`, place)
  }
  return index
}

export function checkName(name: string, place: Place, context: PatternContext): void {
  if (!name.startsWith('$')) return
  const hint = name === '$include' || name === '$error' ? '' : suggestion(name, ['$include'])
  context.report('reserved-name', `"${name}": names that start with $ are reserved${place.rule ? hint : ''}`, place)
}

function behaviourOf(options: Fields, place: Place, context: RuleContext): Behaviour {
  const { push, pop, next, skip, more, value, extend } = options
  if (Number(push !== undefined) + Number(pop === true) + Number(next !== undefined) > 1) {
    context.report('conflict', 'a rule can have only one of "push", "pop" and "next"', place)
  }
  if (skip && more) context.report('conflict', 'a rule cannot have both "skip" and "more"', place)
  const target = (push ?? next) as string | undefined
  const name = place.rule as string
  if (!context.kinds.has(name)) context.kinds.set(name, context.kinds.size)
  return {
    kind: context.kinds.get(name) as number,
    skip: skip === true,
    more: more === true,
    op: push !== undefined ? PUSH : next !== undefined ? NEXT : pop ? POP : STAY,
    target: target === undefined ? 0 : (modeIndex(target, within(place, push ? 'push' : 'next'), context) ?? 0),
    value: value as Behaviour['value'],
    extend: extend as Behaviour['extend'],
  }
}

function readMatch(match: unknown, options: Fields, place: Place, at: Place, context: RuleContext): FlatPattern[] {
  const behaviour = behaviourOf(options, place, context)
  const ignoreCase = (options.ignoreCase as boolean | undefined) ?? context.ignoreCase
  if (match === undefined || (Array.isArray(match) && !match.length)) {
    context.report('invalid', 'the rule has no pattern; give it a "match"', place)
    return []
  }
  return each(match, at).flatMap(([value, here]) => {
    const pattern = readPattern(value, ignoreCase, here, context)
    return pattern ? [{ ...pattern, behaviour }] : []
  })
}

function readOptions(fields: Fields, shape: Shape, place: Place, context: RuleContext): FlatPattern[] {
  const options = checkFields(fields, shape, place, context.report)
  return readMatch(options.match, options, place, within(place, 'match'), context)
}

function readRule(rule: unknown, place: Place, context: RuleContext): FlatPattern[] {
  checkName(place.rule as string, place, context)
  if (Array.isArray(rule) && !rule.length) return readMatch(rule, {}, place, place, context)
  return each(rule, place).flatMap(([item, here]) => {
    if (isRecord(item) && ('match' in item || !('regex' in item))) return readOptions(item, OPTIONS, here, context)
    const stray = isRecord(item) && Object.keys(item).find((key) => Object.hasOwn(OPTIONS, key))
    if (!stray) return readMatch(Array.isArray(item) ? [item] : item, {}, here, here, context)
    const advice = `write { match: { regex: … }, ${stray}: … }`
    context.report('unknown-key', `unknown key "${stray}" beside "regex"; ${advice}`, within(here, stray))
    return []
  })
}

function readInclude(names: unknown, place: Place, context: RuleContext): Include[] {
  return each(names, place).flatMap(([name, here]) => {
    if (typeof name !== 'string') context.report('invalid', `$include takes mode names, not ${describe(name)}`, here)
    const include = typeof name === 'string' ? modeIndex(name, here, context) : undefined
    return include === undefined ? [] : [{ include, place: here }]
  })
}

function readListed(entry: unknown, place: Place, context: RuleContext): ModeItem[] {
  if (isRecord(entry) && '$include' in entry) {
    checkFields(entry, { $include: null }, place, context.report)
    return readInclude(entry.$include, within(place, '$include'), context)
  }
  if (!isRecord(entry) || typeof entry.type !== 'string') {
    context.report('invalid', 'each rule in a list must be an object with a string "type"', place)
    return []
  }
  const named = { ...place, rule: entry.type }
  checkName(entry.type, named, context)
  return readOptions(entry, { type: 'string', ...OPTIONS }, named, context)
}

export function readRules(rules: unknown, place: Place, context: RuleContext): ModeItem[] {
  if (!Array.isArray(rules) && !isRecord(rules)) {
    context.report('invalid', `rules must be an object or an array, not ${describe(rules)}`, place)
    return []
  }
  if (!Object.keys(rules).length) context.report('invalid', 'there are no rules; add at least one', place)
  if (Array.isArray(rules)) return each(rules, place).flatMap(([entry, here]) => readListed(entry, here, context))
  return Object.entries(rules).flatMap(([name, rule]): ModeItem[] =>
    name === '$include'
      ? readInclude(rule, within(place, name), context)
      : readRule(rule, { ...within(place, name), rule: name }, context),
  )
}
