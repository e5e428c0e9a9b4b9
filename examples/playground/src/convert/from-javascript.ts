// A spec or moo's rules, pasted as JavaScript and written again as JSON. The JSON gives the same tokens, or there is none.

import { compile, SpecError } from 'spanlex'
import { messageOf } from '../lexing/labels.js'
import { MAX_LENGTH } from '../share.js'
import { type Fields, isFields, Obstacle } from './evaluate.js'
import { type Found, findRules } from './find-rules.js'
import { fromMoo } from './from-moo.js'
import { print } from './print.js'

/** What JavaScript has and JSON lacks: an unquoted key, or a single quote or a regex where a value is due. */
const SIGNS = /(?:^|[{,])\s*[A-Za-z_$][\w$]*\s*:|[:[,]\s*(?:'|\/[^/*])|\b(?:compile|states)\(/
/** The options that tell rules which stand alone from moo's. */
const NOT_MOO = ['skip', 'more', 'peek', 'until', 'atEnd', 'extend', 'ignoreCase', 'regex']

export function looksLikeJavaScript(source: string): boolean {
  return SIGNS.test(source.replace(/"(?:[^"\\\n]|\\.)*"/g, '""'))
}

export interface Conversion {
  json: string
  /** Whether it was read as moo's rules. */
  isMoo: boolean
  /** Whether `value` functions were left out. */
  dropsValues: boolean
}

const isNest = (value: unknown): value is Fields => isFields(value) || Array.isArray(value)

/** The options objects among a mode's rules, whether those are named or listed. */
const optionsIn = (rules: unknown): Fields[] => (isNest(rules) ? Object.values(rules).flat().filter(isFields) : [])

function checkKnown(value: unknown): void {
  if (value instanceof Obstacle) throw value
  if (isNest(value)) Object.values(value).forEach(checkKnown)
}

/** A fragment is given as its source. */
function asJson(value: unknown, isFragment = false): unknown {
  if (value instanceof Map) throw new Error("keywords are moo's; in a spec, give them a rule before the one for names")
  if (value instanceof RegExp) {
    const { source: regex, flags } = value
    if (isFragment && flags) throw new Error(`in JSON, the fragment ${value} can have no flags`)
    return isFragment ? regex : flags ? { regex, flags } : { regex }
  }
  if (Array.isArray(value)) return value.map((item) => asJson(item))
  if (!isFields(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asJson(item, isFragment)]))
}

function jsonSpec({ fragments, ...rest }: Fields): unknown {
  return { ...(fragments ? { fragments: asJson(fragments, true) } : {}), ...(asJson(rest) as Fields) }
}

/** Rules with no call round them may be a spec's, or those of one state or of several. */
function asSpec({ maker, values: [value] }: Found): { spec: Fields; isMoo: boolean } {
  if (!isNest(value)) throw value instanceof Obstacle ? value : new Error('these are no rules')
  if (maker === 'moo.compile') return { spec: { rules: value }, isMoo: true }
  if (maker === 'moo.states') return { spec: { modes: value }, isMoo: true }
  const isRuleSet = (each: unknown): boolean =>
    isFields(each) && !['match', 'regex', 'error', 'fallback', 'atEnd'].some((key) => key in each)
  const isRules = (each: unknown): boolean => isNest(each) || each instanceof Obstacle
  if (isRules(value.rules) || isRules(value.modes)) return { spec: value, isMoo: false }
  const hasModes = Object.values(value).every(isRuleSet)
  const isOwn = (rules: unknown): boolean =>
    '$include' in Object(rules) || optionsIn(rules).some((options) => NOT_MOO.some((key) => key in options))
  return {
    spec: hasModes ? { modes: value } : { rules: value },
    isMoo: !(hasModes ? Object.values(value) : [value]).some(isOwn),
  }
}

function convert(found: Found): Conversion {
  const { spec, isMoo } = asSpec(found)
  const modes = (spec.modes ?? { main: spec.rules }) as Record<string, object>
  let dropsValues = false
  for (const options of [spec.rules, ...Object.values(modes)].flatMap(optionsIn)) {
    dropsValues ||= options.value instanceof Obstacle
    if (options.value instanceof Obstacle) delete options.value
    delete options.lineBreaks
  }
  checkKnown(spec)
  found.evaluator.checkVariables(found)
  if (!isMoo) return { json: `${print(jsonSpec(spec))}\n`, isMoo, dropsValues }
  const start = found.values[1]
  checkKnown(start)
  const json = `${print(fromMoo(modes, 'modes' in spec, start, found.evaluator.places))}\n`
  // moo allows some things that a spec does not, such as an empty token.
  compile(JSON.parse(json), { engine: 'lazy' })
  return { json, isMoo, dropsValues }
}

/** Takes a program that makes a lexer, a module, a spec, or only rules, with or without their braces. */
export function fromJavaScript(source: string): Conversion | Obstacle {
  let found: Found | undefined
  try {
    found = findRules(source)
    const conversion = convert(found)
    return conversion.json.length > MAX_LENGTH ? new Obstacle('the JSON is too long for the editor') : conversion
  } catch (error) {
    if (error instanceof Obstacle) return error
    // A fault is placed at the rule that it names.
    const message = messageOf(error)
    const name = error instanceof SpecError ? error.diagnostics[0].rule : /token '(.*?)'/.exec(message)?.[1]
    return new Obstacle(message, found?.evaluator.places.get(name ?? '') ?? found?.node)
  }
}
