// Reads the rules of one mode.

import { type BehaviourContext, behaviourOf, modeIndex } from './behaviour.js'
import { type Place, suggestion, within } from './diagnostics.js'
import type { FlatPattern, FlatRule } from './flat.js'
import { type PatternContext, readPattern } from './patterns.js'
import { checkFields, describe, type Fields, isRecord, type Shape } from './shape.js'
import { badReference, readsGroups } from './until.js'

export interface RuleContext extends PatternContext, BehaviourContext {
  readonly ignoreCase: boolean
}

export interface Include {
  readonly include: number
  readonly place: Place
}

export type ModeItem = FlatPattern | FlatRule | Include

const OPTIONS: Shape = {
  match: null,
  skip: 'boolean',
  more: 'boolean',
  ignoreCase: 'boolean',
  push: 'string',
  pop: null,
  next: 'string',
  peek: 'boolean',
  atEnd: 'boolean',
  until: 'string',
  value: 'function',
  extend: 'function',
}

/** The value, or each element of an array, with its place. */
function each(value: unknown, place: Place): [unknown, Place][] {
  return Array.isArray(value) ? Array.from(value, (item, index) => [item, within(place, index)]) : [[value, place]]
}

export function checkName(name: string, place: Place, context: PatternContext): void {
  if (!name.startsWith('$')) return
  const hint = name === '$include' || name === '$error' ? '' : suggestion(name, ['$include'])
  context.report('reserved-name', `"${name}": names that start with $ are reserved${place.rule ? hint : ''}`, place)
}

function readMatch(match: unknown, options: Fields, place: Place, at: Place, context: RuleContext): ModeItem[] {
  const behaviour = behaviourOf(options, place, context)
  if (options.atEnd) return [{ behaviour, place }]
  const { until } = behaviour
  const ignoreCase = (options.ignoreCase as boolean | undefined) ?? context.ignoreCase
  if (match === undefined || (Array.isArray(match) && !match.length)) {
    context.report('invalid', 'the rule has no pattern; give it a "match"', place)
    return []
  }
  return each(match, at).flatMap(([value, here]) => {
    const pattern = readPattern(value, { ignoreCase, readsGroups: readsGroups(until) }, here, context)
    const fault = pattern && until && badReference(until, pattern.parsed)
    if (fault) context.report('invalid', fault, within(place, 'until'))
    return pattern ? [{ ...pattern, behaviour }] : []
  })
}

function readOptions(fields: Fields, shape: Shape, place: Place, context: RuleContext): ModeItem[] {
  const options = checkFields(fields, shape, place, context.report)
  return readMatch(options.match, options, place, within(place, 'match'), context)
}

function readRule(rule: unknown, place: Place, context: RuleContext): ModeItem[] {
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
