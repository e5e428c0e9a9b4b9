// What a LexError says of its cause. test/cases.json and the fuzzer check the places in every configuration.

import { readFileSync } from 'node:fs'
import { describe, expect, test, vi } from 'vitest'
import { compile, load } from '../../../src/index.js'
import { pour, thrownBy, utf8 } from '../../support/helpers.js'

const json = compile(JSON.parse(readFileSync(new URL('../../../examples/json.json', import.meta.url), 'utf8')))
const messageOf = (rules, input) => thrownBy(() => compile({ rules }).tokenize(input)).message

describe('under the JSON spec', () => {
  test.each([
    ['{"a": "x\\qy"}', 'rule "string" fails at "q", at line 1, column 10:\n  {"a": "x\\qy"}\n           ^'],
    ['{"a": "xy\n"}', 'rule "string" fails where the line ends, at line 1, column 10:\n  {"a": "xy\n           ^'],
    ['{"a": "xy\r\n', 'rule "string" fails where the line ends, at line 1, column 10:\n  {"a": "xy\n           ^'],
    ['{"a": "xy', 'rule "string" fails where the input ends, at line 1, column 10:\n  {"a": "xy\n           ^'],
    ['{"a": "\\ué"', 'rule "string" fails at "é" (U+00E9), at line 1, column 10:\n  {"a": "\\ué"\n           ^'],
    ['{"a": "xy\t"', 'rule "string" fails at "\\t", at line 1, column 10:\n  {"a": "xy "\n           ^'],
    ['{"a": tru}', 'rule "true" fails at "}", at line 1, column 10:\n  {"a": tru}\n           ^'],
  ])('%j', (input, cause) => {
    const calls = [
      () => json.tokenize(input),
      () => json.scan(utf8(input), () => {}),
      () => [...json.cursor(input)],
      () => load(json.serialize()).stream().end(input),
    ]
    for (const call of calls)
      expect(thrownBy(call).message).toBe(`No rule matches the text at line 1, column 7, in mode "main": ${cause}`)
  })

  test('the error keeps the place of the token, and the failure has its own, in the units of the input', () => {
    const input = `${'"é",\n'.repeat(1000)}"é\\q"`
    const place = { code: 'unmatched', line: 1001, col: 1 }
    const failure = { line: 1001, col: 4, rules: ['string'] }
    expect({ ...thrownBy(() => json.tokenize(input)) }).toMatchObject({
      ...place,
      offset: 5000,
      failure: { ...failure, offset: 5003 },
    })
    const streamed = thrownBy(() => pour(json.stream(), utf8(input), 7))
    expect({ ...streamed }).toMatchObject({ ...place, offset: 6000, failure: { ...failure, offset: 6004 } })
  })

  test('a character that starts no token has no failure', () => {
    expect(thrownBy(() => json.tokenize('[?]'))).not.toHaveProperty('failure')
  })

  test('a failure is found several windows after the start of its token', () => {
    const input = utf8(`["${'é'.repeat(200_000)}\\q"]`)
    for (const call of [
      () => json.tokenize(input),
      () => [...json.cursor(input)],
      () => pour(json.stream(), input, 999),
    ])
      expect(thrownBy(call).failure).toEqual({ offset: 400_003, line: 1, col: 200_004, rules: ['string'] })
  })
})

test('a failure on a later line shows where the token began too', () => {
  expect(messageOf({ space: ' ', comment: /\/\*[^]*?\*\// }, ' /* one\ntwo')).toBe(
    [
      'No rule matches the text at line 1, column 2, in mode "main":',
      '   /* one',
      '   ^',
      'The rule "comment" fails where the input ends, at line 2, column 4:',
      '  two',
      '     ^',
    ].join('\n'),
  )
})

test('a message names a few rules, and the failure has them all', () => {
  const rules = (names) => Object.fromEntries([...names].map((name) => [name, `<${name}`]))
  expect(messageOf(rules('ab'), '<?')).toContain(': rules "a" and "b" fail at "?"')
  const { message, failure } = thrownBy(() => compile({ rules: rules('gfedcba') }).tokenize('<?'))
  expect(message).toContain(': rules "g", "f", "e", "d", "c" and 2 more fail at "?"')
  expect(failure.rules).toEqual([...'gfedcba'])
})

test('an until that never ends names its rule and the text that it wanted', () => {
  const rules = { space: ' ', quote: { match: /\$[^$]*\$/, until: '$&' } }
  expect(messageOf(rules, ' $a$ b')).toBe(
    'Rule "quote" finds no closing "$a$". The input ends inside the token that starts at line 1, column 2, in mode "main":\n   $a$ b\n   ^',
  )
  expect(messageOf(rules, `$\x9b${'a'.repeat(9999)}$`)).toMatch(/^Rule "quote" finds no closing "\$\ufffda{34}…"\. /)
})

test('endless peeks name one of their rules, and the remedy', () => {
  expect(messageOf({ close: { match: ')', peek: true, pop: true } }, ')')).toMatch(
    /^Rule "close" is one of the "peek" rules that go round for ever .*must take the text\) at line 1, column 1/,
  )
})

test('a cursor can go on in another mode after a failure', () => {
  const cursor = compile({ modes: { a: { call: /x+(?= *\()/ }, b: { name: /x+/, space: / +/ } } }).cursor('xx  x')
  expect(thrownBy(() => cursor.next()).failure).toEqual({ offset: 4, line: 1, col: 5, rules: ['call'] })
  cursor.setMode('b')
  expect(Array.from(cursor, ({ text }) => text)).toEqual(['xx', '  ', 'x'])
})

test('an input over the limit is refused without being read', () => {
  const input = new Uint8Array(2 ** 31)
  const reads = vi.spyOn(DataView.prototype, 'getInt32')
  expect(() => compile({ rules: { a: 'a' } }).tokenize(input)).toThrow(/limit of 2 GiB.*line 1, column 1/)
  expect(reads.mock.calls.length).toBeLessThan(100)
  reads.mockRestore()
})
