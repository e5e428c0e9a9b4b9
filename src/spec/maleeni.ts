// A maleeni specification -> a spec. docs/importing.md says what becomes of each part.

import type { Diagnostic, ListedRule, Spec } from '../contract/spec.js'
import { SpecError } from '../contract/spec-error.js'
import { unicodeRegExp } from '../pattern/unicode.js'
import { diagnostic, type Place, type Report, suggestion, within } from './diagnostics.js'
import { MaleeniPatterns, type Written } from './foreign/maleeni-patterns.js'
import { readSpec } from './read.js'
import { checkFields, describe, type Fields, isRecord, type Shape } from './shape.js'

type Path = readonly (string | number)[]

export interface MaleeniTranslation {
  /** Of no use if there are errors. */
  readonly spec: Spec
  readonly errors: Diagnostic[]
  /** The path in the maleeni specification of a path in `spec`. */
  origin(path: Path): Path
}

interface Entry extends Written {
  readonly kind: string
  readonly modes: readonly string[]
  readonly push?: string
  readonly pop: boolean
  readonly fragment: boolean
  readonly index: number
}

const START = 'default'
const TOP: Place = { path: [] }
const SPEC: Shape = { name: 'string', entries: null, $schema: 'string' }
const ENTRY: Shape = {
  kind: 'string',
  pattern: 'string',
  modes: null,
  push: 'string',
  pop: 'boolean',
  fragment: 'boolean',
}

function checkName(name: unknown, place: Place, report: Report): name is string {
  const isName = typeof name === 'string' && unicodeRegExp(String.raw`^[\p{L}_][\p{L}\p{N}_-]*$`).test(name)
  const found = typeof name === 'string' ? `"${name}"` : describe(name)
  if (!isName) report('invalid', `a name is a letter and then letters, digits or _, not ${found}`, place)
  return isName
}

function readModes(modes: unknown, place: Place, report: Report): string[] {
  if (modes !== undefined && !Array.isArray(modes)) {
    report('invalid', `"modes" must be an array, not ${describe(modes)}`, place)
  }
  const names = Array.isArray(modes) ? modes.filter((name, index) => checkName(name, within(place, index), report)) : []
  return names.length ? [...new Set(names)] : [START]
}

function readEntry(value: unknown, index: number, report: Report): Entry[] {
  const path = ['entries', index]
  if (!isRecord(value)) {
    report('invalid', `an entry must be an object, not ${describe(value)}`, { path })
    return []
  }
  const place: Place = typeof value.kind === 'string' ? { rule: value.kind, path } : { path }
  // Go writes null and "" for what is absent.
  const given = Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null))
  const fields: Fields = checkFields(given, ENTRY, place, report)
  for (const key of ['kind', 'pattern']) if (given[key] === undefined) report('invalid', `"${key}" is missing`, place)
  if (fields.kind !== undefined) checkName(fields.kind, within(place, 'kind'), report)
  return [
    {
      kind: (fields.kind as string | undefined) ?? `entry ${index}`,
      pattern: (fields.pattern as string | undefined) ?? '_',
      place: within(place, 'pattern'),
      modes: readModes(fields.modes, within(place, 'modes'), report),
      push: (fields.push as string | undefined) || undefined,
      pop: fields.pop === true,
      fragment: fields.fragment === true,
      index,
    },
  ]
}

function placeOf({ kind, index }: Entry, key: string): Place {
  return { rule: kind, path: ['entries', index, key] }
}

function readEntries(source: unknown, report: Report): Entry[] {
  const entries = isRecord(source) ? checkFields(source, SPEC, TOP, report).entries : undefined
  if (!Array.isArray(entries)) {
    report('invalid', 'a maleeni specification is an object with an array of "entries"', TOP)
    return []
  }
  const read = Array.from(entries).flatMap((entry, index) => readEntry(entry, index, report))
  if (!read.some(({ fragment, modes }) => !fragment && modes.includes(START))) {
    report('invalid', `no entry is in the start mode, "${START}"`, { path: ['entries'] })
  }
  // Fragments have names of their own.
  const seen = new Set<string>()
  for (const entry of read) {
    const name = `${entry.fragment ? 'fragment' : 'kind'} "${entry.kind}"`
    if (seen.has(name)) report('conflict', `${name} is defined twice; join the patterns with |`, placeOf(entry, 'kind'))
    seen.add(name)
  }
  return read
}

function ruleOf(entry: Entry, regex: string): ListedRule {
  const { kind, push, pop } = entry
  const change = push === undefined ? pop && { pop } : pop ? { next: push } : { push }
  return { type: kind, match: { regex, flags: 'u' }, ...change }
}

export function translateMaleeni(source: unknown): MaleeniTranslation {
  const errors: Diagnostic[] = []
  const report: Report = (code, message, place) => errors.push(diagnostic('error', code, message, place))
  const all = readEntries(source, report)
  const entries = all.filter(({ fragment }) => !fragment)
  const definitions = new Map(all.filter(({ fragment }) => fragment).map((entry) => [entry.kind, entry]))
  const patterns = new MaleeniPatterns(definitions, report)
  const modes = new Map<string, { entry: Entry; regex: string }[]>([[START, []]])
  for (const entry of entries) {
    const regex = patterns.translate(entry)
    for (const mode of entry.modes) {
      if (!modes.has(mode)) modes.set(mode, [])
      modes.get(mode)?.push({ entry, regex })
    }
  }
  for (const entry of entries) {
    if (entry.push === undefined || modes.has(entry.push)) continue
    const message = `no entry is in mode "${entry.push}"${suggestion(entry.push, modes.keys())}`
    report('unknown-mode', message, placeOf(entry, 'push'))
  }
  const fragments = [...patterns.fragments].map(([name, { pattern }]) => [name, pattern])
  const spec: Spec = {
    strategy: 'posix',
    ...(fragments.length > 0 && { fragments: Object.fromEntries(fragments) }),
    modes: Object.fromEntries(
      [...modes].map(([mode, rules]) => [mode, rules.map(({ entry, regex }) => ruleOf(entry, regex))]),
    ),
  }
  const origin = ([part, name, index = 0, key]: Path): Path => {
    if (part === 'fragments') return patterns.fragments.get(String(name))?.place.path ?? []
    const entry = modes.get(String(name))?.[Number(index)]?.entry
    if (!entry) return []
    return placeOf(entry, key === 'match' ? 'pattern' : key === 'push' || key === 'next' ? 'push' : 'kind').path
  }
  // What is left to find is a limit that the translation passes.
  const later = errors.length ? [] : readSpec(spec, { limit: 0x80 }).errors
  errors.push(...later.map((error) => ({ ...error, path: [...origin(error.path ?? [])] })))
  const order = ({ path = [] }: Diagnostic): number => Number(path[1] ?? -1)
  return { spec, errors: errors.sort((a, b) => order(a) - order(b)), origin }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''))
  } catch (error) {
    throw new SpecError([diagnostic('error', 'syntax', `not JSON: ${(error as Error).message}`, TOP)])
  }
}

/** Reads a maleeni specification, parsed or as JSON text, or throws a SpecError that lists every fault. */
export function fromMaleeni(source: unknown): Spec {
  const { spec, errors } = translateMaleeni(typeof source === 'string' ? parseJson(source) : source)
  if (errors.length) throw new SpecError(errors)
  return spec
}
