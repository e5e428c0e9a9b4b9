// An untrusted spec -> a flat spec, with every error found on the way.

import { MAX_NFA_SIZE } from '../automata/nfa.js'
import type { Diagnostic, Strategy } from '../contract/spec.js'
import { MAX_NESTING } from '../pattern/parse.js'
import { modeIndex } from './behaviour.js'
import { behindsFit } from './behind.js'
import { diagnostic, type Place, type Report } from './diagnostics.js'
import type { FlatPattern, FlatRule, FlatSpec, ReadOptions } from './flat.js'
import { Fragments } from './fragments.js'
import { checkName, type ModeItem, type RuleContext, readRules } from './rules.js'
import { checkFields, describe, type Fields, isRecord, type Shape } from './shape.js'
import { gatherWords } from './words.js'

/** The name of the only mode of a spec that has no `modes`. */
const ONLY_MODE = 'main'
const MAX_MODES = 2000
const TOP: Place = { path: [] }
const SPEC: Shape = {
  rules: null,
  modes: null,
  start: 'string',
  fragments: null,
  strategy: ['longest', 'first', 'posix'],
  ignoreCase: 'boolean',
  $schema: 'string',
}

function recordAt(spec: Fields, key: string, report: Report): Fields {
  const value = spec[key]
  if (isRecord(value)) return value
  if (value !== undefined) report('invalid', `"${key}" must be an object, not ${describe(value)}`, { path: [key] })
  return {}
}

/** Each mode's rules and their place. */
function modesOf(spec: Fields, report: Report): [string, unknown, Place][] {
  if (spec.rules !== undefined && spec.modes === undefined) {
    return [[ONLY_MODE, spec.rules, { mode: ONLY_MODE, path: ['rules'] }]]
  }
  const modes = Object.entries(recordAt(spec, 'modes', report))
  if (!modes.length) report('invalid', 'a spec needs "rules", or "modes" with at least one mode', TOP)
  if (modes.length <= MAX_MODES) return modes.map(([mode, rules]) => [mode, rules, { mode, path: ['modes', mode] }])
  report('limit', `the limit is ${MAX_MODES} modes`, { path: ['modes'] })
  return []
}

/** The `rules` that stand beside `modes`, which come first in the start mode. There may be none in them. */
function addedRules({ rules, modes }: Fields, mode: string | undefined, context: RuleContext): ModeItem[] {
  const isEmpty = (Array.isArray(rules) || isRecord(rules)) && !Object.keys(rules).length
  if (rules === undefined || modes === undefined || isEmpty) return []
  return readRules(rules, { mode, path: ['rules'] }, context)
}

/** Splices in the includes. A mode is spliced in once, since a second copy of a pattern could never win. */
function splice(mode: number, items: readonly ModeItem[][], report: Report): FlatRule[] {
  const rules: FlatRule[] = []
  const seen = new Set([mode])
  const visit = (index: number, depth: number): void => {
    for (const item of items[index]) {
      if (!('include' in item)) rules.push(item)
      else if (item.include === mode) report('include-cycle', 'this $include makes a mode include itself', item.place)
      else if (depth > MAX_NESTING) report('limit', `the $include nesting limit is ${MAX_NESTING}`, item.place)
      else if (!seen.has(item.include)) {
        seen.add(item.include)
        visit(item.include, depth + 1)
      }
    }
  }
  visit(mode, 0)
  return rules
}

function flatten(spec: Fields, options: ReadOptions, report: Report): FlatSpec {
  const sources = modesOf(spec, report)
  const context: RuleContext = {
    modes: new Map(sources.map(([name], index) => [name, index])),
    kinds: new Map(),
    known: new Map(),
    fragments: new Fragments(recordAt(spec, 'fragments', report), report),
    strategy: (spec.strategy as Strategy | undefined) ?? 'longest',
    ignoreCase: spec.ignoreCase === true,
    options,
    report,
  }
  const start = spec.start === undefined ? 0 : (modeIndex(spec.start as string, { path: ['start'] }, context) ?? 0)
  const added = addedRules(spec, sources[start]?.[0], context)
  const items = sources.map(([name, rules, place], index) => {
    checkName(name, place, context)
    return [...(index === start ? added : []), ...readRules(rules, place, context)]
  })
  let size = 0
  // A rank is the number of an entry of the automaton too, and the modes come first.
  let rank = sources.length - 1
  const modes = sources.map(([name], index) => {
    const rules = size > MAX_NFA_SIZE ? [] : splice(index, items, report)
    const all = rules.filter((rule): rule is FlatPattern => 'parsed' in rule)
    const patterns = gatherWords(all, rank + 1, options.mostWordCells)
    rank = patterns.at(-1)?.rank ?? rank
    const last = patterns.find((pattern) => {
      size += pattern.size
      return size > MAX_NFA_SIZE
    })
    if (last) report('limit', `the automaton size limit is ${MAX_NFA_SIZE} NFA states for all rules`, last.place)
    return { name, patterns, endRules: rules.filter((rule) => !('parsed' in rule)) }
  })
  return { types: [...context.kinds.keys()], modes, start, strategy: context.strategy }
}

/** If there are errors, `flat` lacks the faulty patterns and must not be compiled. */
export function readSpec(spec: unknown, options: ReadOptions = {}): { flat: FlatSpec; errors: Diagnostic[] } {
  const errors: Diagnostic[] = []
  const report: Report = (code, message, place) => errors.push(diagnostic('error', code, message, place))
  if (isRecord(spec)) {
    const flat = flatten(checkFields(spec, SPEC, TOP, report), options, report)
    return errors.length || behindsFit(flat) ? { flat, errors } : readSpec(spec, { ...options, badges: false })
  }
  report('invalid', `a spec must be an object with "rules" or "modes", not ${describe(spec)}`, TOP)
  return { flat: { types: [], modes: [], start: 0, strategy: 'longest' }, errors }
}
