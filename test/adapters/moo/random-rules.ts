// Random rules in each of moo's shapes, some of them faulty, with inputs and calls to make on the lexer.

import fc from 'fast-check'

export const STATES = ['a', 'b', 'c']
const CHARACTERS = [...'aaabbbcc01  \n\n-"/*é\r']

const character = fc.constantFrom(...CHARACTERS)
const literal = fc.string({ unit: character, minLength: 1, maxLength: 3, size: 'xsmall' })
const atom = fc.constantFrom(
  'a',
  'b',
  'c',
  '.',
  '\\d',
  '\\w',
  '\\s',
  '[ab]',
  '[^a]',
  '[^]',
  '\\n',
  '"',
  '\\*',
  'é',
  '-',
)
const assertion = fc.constantFrom('^', '$', '\\b', '\\B', '(?=a)', '(?!b)', '(?<=a)', '(?<!\\w)', '(?=ab)', '(?!a+c)')
const repeat = fc.constantFrom('', '', '', '+', '+', '*', '?', '+?', '*?', '{2}', '{1,3}')
const piece = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(atom, repeat).map((parts) => parts.join('')) },
  fc.tuple(atom, atom, atom, repeat).map(([x, y, z, count]) => `(?:${x}|${y}${z})${count}`),
  assertion,
)
const sequence = fc
  .tuple(fc.array(piece, { maxLength: 1 }), atom, fc.array(piece, { maxLength: 2 }))
  .map((parts) => parts.flat().join(''))
const source = fc.oneof(
  { weight: 12, arbitrary: sequence },
  { weight: 3, arbitrary: fc.tuple(sequence, sequence).map((parts) => parts.join('|')) },
  fc.constantFrom('(?=a)', '(?=b\\w)', '(?=[ "])'),
)

const sometimes = <T>(odds: number, rare: fc.Arbitrary<T>, usual: fc.Arbitrary<T>) =>
  fc.oneof({ weight: odds, arbitrary: usual }, rare)
const maybe = <T>(odds: number, rare: fc.Arbitrary<T>) => sometimes<T | undefined>(odds, rare, fc.constant(undefined))

const pattern = sometimes<unknown>(
  150,
  fc.constantFrom(/a/g, /a/y, /a/m, /a*/, '', 5),
  fc.oneof(
    character,
    literal,
    { weight: 2, arbitrary: source.map((text) => new RegExp(text)) },
    source.map((text) => new RegExp(text, 's')),
  ),
)
const state = sometimes(60, fc.constant('missing'), fc.constantFrom(...STATES))

const VALUES = [(text: string) => text.length, (text: string) => text.toUpperCase()]
const TYPES = [(text: string) => (text.length > 1 ? 'long' : undefined), () => 'renamed']

function options(hasStates: boolean) {
  const moves = hasStates ? 5 : 300
  return fc
    .record({
      match: fc.oneof(pattern, fc.array(pattern, { minLength: 1, maxLength: 4 })),
      lineBreaks: sometimes(20, fc.constant(false), fc.constant(true)),
      push: maybe(moves, state),
      next: maybe(moves, state),
      pop: maybe(moves, sometimes<unknown>(20, fc.constant(2), fc.constantFrom(1, true))),
      value: maybe(4, fc.constantFrom(...VALUES)),
      type: maybe(4, sometimes<unknown>(30, fc.constant('text'), fc.constantFrom(...TYPES))),
      error: maybe(100, fc.constant(true)),
      shouldThrow: maybe(60, fc.constant(true)),
      note: maybe(8, fc.constant('an unknown key')),
    })
    .map((rule) => Object.fromEntries(Object.entries(rule).filter(([, value]) => value !== undefined)))
}

function rules(hasStates: boolean) {
  const bare = fc.oneof(fc.constantFrom(...'abc0 -"'), fc.constantFrom('ab', 'abc', '--', /[ab]+/, /\d/, /c\b/))
  const rule = fc.oneof(
    { weight: 4, arbitrary: options(hasStates) },
    bare,
    fc.array(fc.oneof(bare, options(hasStates)), { maxLength: 4 }),
  )
  const catcher = fc.constantFrom(
    { error: true },
    { fallback: true },
    { fallback: true, value: VALUES[0] },
    { fallback: true, lineBreaks: false },
    { error: true, match: /c+/ },
    { match: /[^]/, lineBreaks: true },
  )
  const include = maybe(hasStates ? 2 : 100, fc.oneof(state, fc.array(state, { maxLength: 2 })))
  const named = fc
    .tuple(fc.array(rule, { maxLength: 5 }), fc.option(catcher, { freq: 3 }), include, fc.nat(5), fc.nat(5))
    .map(([list, last, included, lastAt, includeAt]) => {
      const entries: [string, unknown][] = list.map((item, index) => [`r${index}`, item])
      if (last) entries.splice(lastAt, 0, ['rest', last])
      if (included) entries.splice(includeAt, 0, ['include', included])
      return entries
    })
  const asList = (entries: [string, unknown][]) =>
    entries.flatMap(([type, item]): object[] => {
      if (type === 'include') return [{ include: item }]
      return [item].flat().map((part) => (part?.constructor === Object ? { type, ...part } : { type, match: part }))
    })
  return sometimes<object>(5, named.map(asList), named.map(Object.fromEntries))
}

/** moo sorts and deletes parts of what it is given, so each library gets its own rules. */
export function copy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copy) as T
  if (typeof value !== 'object' || value instanceof RegExp) return value
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, copy(item)])) as T
}

export const definition = fc.oneof(
  fc.record({ rules: rules(false) }),
  fc.record({
    states: fc.record({ a: rules(true), b: rules(true), c: rules(true), $all: rules(true) }, { requiredKeys: STATES }),
    start: fc.constantFrom(undefined, ...STATES),
  }),
)

const short = fc.string({ unit: character, maxLength: 30, size: 'max' })
/** Some inputs span several batches, and take a lexer past its warm-up engine. */
export const input = sometimes(
  25,
  fc.tuple(short, short).map(([head, body]) => head + body.repeat(700)),
  short,
)

export const call = fc.oneof(
  { weight: 6, arbitrary: fc.record({ name: fc.constant('next'), count: fc.constantFrom(1, 1, 2, 3, 10, 3000) }) },
  fc.record({ name: fc.constantFrom('reset', 'resume', 'handMade', 'assignBuffer'), text: input }),
  fc.record({ name: fc.constantFrom('setState', 'pushState', 'assignState', 'assignStack'), state: fc.nat(2) }),
  fc.record({ name: fc.constantFrom('popState', 'save', 'clone', 'formatError', 'backtrack') }),
  fc.record({ name: fc.constantFrom('assignIndex', 'assignLine'), number: fc.nat(30) }),
)
