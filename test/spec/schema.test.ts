import { readdirSync, readFileSync } from 'node:fs'
import { Ajv } from 'ajv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromLex, fromMaleeni } from '../../src/index.js'
import { readSpec } from '../../src/spec/read.js'

const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8'))
const validate = new Ajv({ strictTypes: true }).compile(read('schema.json'))
const examples = readdirSync(new URL('../../examples', import.meta.url)).filter((name) => name.endsWith('.json'))

test.each(examples)('%s is valid', (name) => expect(validate(read(`examples/${name}`))).toBe(true))

test('imported specs are valid', () => {
  expect(validate(fromLex('ignore=[ ]\nid=[a-z]*'))).toBe(true)
  const entries = [
    { kind: 'a', pattern: '\\f{f}', push: 'default' },
    { kind: 'f', pattern: 'a*', fragment: true },
  ]
  expect(validate(fromMaleeni({ entries }))).toBe(true)
})

test('the specs of the cases are valid', () => {
  const invalid = read('test/cases.json').filter(({ spec, refused }) => !refused && !validate(spec))
  expect(invalid.map(({ name }) => name)).toEqual([])
})

test('the schema and the compiler agree on the shape of a spec', () => {
  const mostly = (good, ...bad) => fc.oneof({ arbitrary: good, weight: 25 }, fc.constantFrom(...bad))
  const rarely = (value) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 4 }, value)
  const some = (item) => mostly(fc.array(item, { minLength: 1, maxLength: 2 }), [], [[]])
  const stray = mostly(fc.constant(undefined), 1)
  const flag = rarely(mostly(fc.boolean(), 'yes', null))
  const mode = rarely(mostly(fc.constant('main'), 1))
  const flags = rarely(mostly(fc.constantFrom('', 'i', 'su', 'v'), 'x', 'ii', 'uv'))
  const pattern = mostly(fc.oneof(fc.constant('a'), fc.record({ regex: fc.constant('a'), flags, stray })), '', 1, {})
  const match = mostly(fc.oneof(pattern, some(pattern)), undefined)
  const pop = rarely(mostly(fc.constantFrom(true, false, 1, 2), 0, 1.5, '1'))
  // A schema cannot tell which mode a rule is in, and so whether a peek's `next` changes it.
  const next = rarely(mostly(fc.constant('other'), 1))
  const until = rarely(mostly(fc.constantFrom('b', '$&'), '', 1))
  const shared = { skip: flag, more: flag, pop, ignoreCase: flag, push: mode, peek: flag, until, value: stray }
  const fields = { ...shared, match, atEnd: rarely(flag) }
  const ending = { ...shared, match: rarely(rarely(match)), atEnd: mostly(fc.constant(true), false, 'yes') }
  const name = mostly(fc.constantFrom('a', 'type', 'match', ''), '$a', '$error')
  const include = mostly(fc.constantFrom('other', ['other']), 1, [1])
  const rules = (includes, next) => {
    const options = fc.oneof(...[fields, fields, ending].map((each) => fc.record({ ...each, next })))
    const item = fc.oneof(pattern, options)
    return fc.oneof(
      fc
        .tuple(name, fc.oneof(item, some(item)), rarely(includes))
        .map(([key, rule, $include]) => ({ [key]: rule, $include })),
      some(fc.tuple(mostly(name, undefined, 1), options).map(([type, rest]) => ({ type, ...rest }))),
      fc.record({ $include: includes, stray }).map((entry) => [entry]),
    )
  }
  const body = fc.oneof(
    fc.record({ rules: rules(fc.constant(undefined), fc.constant(undefined)) }),
    fc.record({ modes: fc.record({ main: rules(include, next), other: fc.constant({ b: 'b' }) }) }),
  )
  const settings = fc.record({
    start: mode,
    strategy: rarely(mostly(fc.constantFrom('longest', 'first', 'posix'), 'shortest')),
    fragments: rarely(mostly(fc.constant({ f: 'a' }), { f: 1 }, [])),
    ignoreCase: flag,
    stray,
  })
  const specs = mostly(
    body,
    {},
    { modes: {} },
    { rules: {} },
    ...[{ a: 'a' }, {}, [], 1].map((rules) => ({ rules, modes: { main: { a: 'a' } } })),
  )
  const verdicts = [0, 0]
  const property = fc.property(specs, settings, (first, second) => {
    const spec = JSON.parse(JSON.stringify({ ...first, ...second }))
    const isGood = readSpec(spec).errors.length === 0
    verdicts[Number(isGood)]++
    expect(validate(spec)).toBe(isGood)
  })
  fc.assert(property, { seed: 1, numRuns: 3000 })
  expect(Math.min(...verdicts)).toBeGreaterThan(600)
})
