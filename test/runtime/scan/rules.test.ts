// What test/cases.json cannot say of the rule options: hooks, when a stream hands a token over, and great sizes.

import { describe, expect, test } from 'vitest'
import { compile, load } from '../../../src/index.js'
import { countEachWay, pour, texts, thrownBy, types, utf8 } from '../../support/helpers.js'

/** The texts that each write, and then the end, hands over. */
function timeline(spec, ...chunks) {
  const stream = compile(spec).stream()
  return [...chunks.map((chunk) => texts(stream.write(chunk))), texts(stream.end())]
}

describe('a stream hands a token over as soon as it is certain', () => {
  test('until', () => {
    const rules = { quote: { match: /\$\w*\$/, until: '$&' } }
    expect(timeline({ rules }, '$a', '$ $', 'a', '$')).toEqual([[], [], [], ['$a$ $a$'], []])
  })

  test('a long lookahead', () => {
    const rules = { call: /\w+(?= *\()/, name: /\w+/, other: /[ (;]/ }
    expect(timeline({ rules }, 'f ', ' ', '(g ', ';')).toEqual([[], [], ['f', ' ', ' ', '('], ['g', ' ', ';'], []])
  })

  test('atEnd', () => {
    expect(timeline({ rules: { a: 'a', end: { atEnd: true } } }, '', 'a', '')).toEqual([[], ['a'], [], ['']])
  })
})

test('an until that is still open counts against maxPending', () => {
  const stream = compile({ rules: { raw: { match: '<', until: '>' } } }).stream({ maxPending: 10 })
  expect(stream.write('<123456789').length).toBe(0)
  expect(thrownBy(() => stream.write('0'))).toMatchObject({ code: 'limit', offset: 0 })
})

test('until and atEnd take a value hook, from a table too', () => {
  const hooks = { raw: { value: (text) => text.slice(1, -1) }, end: { value: () => null } }
  const lexer = compile({
    rules: { raw: { match: '<', until: '>', ...hooks.raw }, end: { atEnd: true, ...hooks.end } },
  })
  for (const each of [lexer, load(lexer.serialize(), { hooks })])
    expect(Array.from(each.tokenize('<a>'), ({ value }) => value)).toEqual(['a', null])
})

test('a cursor gives the atEnd token once, by its own mode, and again after restore', () => {
  const cursor = compile({ modes: { a: { x: 'x', one: { atEnd: true } }, b: { two: { atEnd: true } } } }).cursor('x')
  cursor.next()
  const saved = cursor.save()
  expect([cursor.peek()?.type, ...types(cursor)]).toEqual(['one', 'one'])
  cursor.setMode('b')
  expect(cursor.next()).toBeUndefined()
  cursor.restore(saved)
  cursor.setMode('b')
  expect(types(cursor)).toEqual(['two'])
})

describe("extend's isEnd", () => {
  const line = (calls) => {
    const extend = (rest, _, isEnd) => {
      calls.push([rest, isEnd])
      return rest.indexOf('\n') + 1 || (isEnd ? rest.length : undefined)
    }
    return compile({ rules: { line: { match: '#', extend } } })
  }

  test('is true only when rest is all that is left', () => {
    const rest = 'é'.repeat(3000)
    for (const input of [`#${rest}`, utf8(`#${rest}`)]) {
      const calls = []
      expect(texts(line(calls).tokenize(input))).toEqual([`#${rest}`])
      expect(calls.filter(([given, isEnd]) => isEnd !== (given === rest))).toEqual([])
    }
  })

  test('is false in a stream until its end, where half a character is read too', () => {
    const calls = []
    const stream = line(calls).stream()
    expect(stream.write(Uint8Array.of(35, 97, 0xc3)).length).toBe(0)
    expect(texts(stream.end())).toEqual(['#a\ufffd'])
    expect(calls).toEqual([
      ['a', false],
      ['a\ufffd', true],
    ])
  })
})

test('peeks may unwind a stack far deeper than their limit', () => {
  const inner = { open: { match: '(', push: 'inner', skip: true }, out: { match: ';', peek: true, pop: true } }
  const lexer = compile({ modes: { main: { semi: ';', open: inner.open }, inner } })
  const input = `${'('.repeat(100_000)};`
  const streamed = pour(lexer.stream(), input, 5000).flatMap(types)
  expect([types(lexer.tokenize(input)), types(lexer.cursor(input)), streamed]).toEqual([['semi'], ['semi'], ['semi']])
})

test('a cursor follows a pop of more modes than it has read ahead', () => {
  const inner = { open: { match: '(', push: 'inner' }, all: { match: '!', pop: 5000 } }
  const cursor = compile({ modes: { main: { x: 'x', open: inner.open }, inner } }).cursor(`${'('.repeat(5000)}!x`)
  for (let left = 5000; left; left--) cursor.next()
  cursor.pushMode('inner')
  cursor.popMode()
  expect([types(cursor), cursor.stack]).toEqual([['all', 'x'], []])
})

// Nothing is timed. A quadratic lexer would take tens of billions of steps.
describe.each(['dense', 'lazy'] as const)('linear time, %s', (engine) => {
  const N = 300_000
  const xs = 'x'.repeat(N)
  const turn = (next) => ({ look: { match: /x+;/, peek: true, next }, y: 'y' })

  test.each([
    ['a lookahead that fails at each token', { rules: { call: /x(?=x*\()/, x: 'x' } }, xs, N],
    ['a lookahead that holds at each token', { rules: { call: /x(?=x*\()/, open: '(' } }, `${xs}(`, N + 1],
    ['a negative one', { rules: { last: /ж(?![^]*ж;)/, other: /[ж;]/ } }, `${'ж'.repeat(N)};`, N + 1],
    ['one at each character of a token', { rules: { run: /(?:x(?=x*;))+/, semi: ';' } }, `${xs};`, 2],
    ['one that the token backs out of', { rules: { run: /x+(?=x*;)/, x: 'x' } }, xs, N],
    ['one inside another', { rules: { a: /x(?=(?:x(?!x*!))*;)/, semi: ';' } }, `${xs};`, N + 1],
    ['several, out of step', { rules: { two: /x(?=(?:xx)*;)/, three: /x(?=(?:xxx)*;)/, x: /[x;]/ } }, `${xs};`, N + 1],
    ['a lookahead in an unmatched run', { rules: { call: /x(?=x*\()/ } }, xs, 1],
    [
      'a peek that reads far at each token',
      { modes: { a: turn('b'), b: { x: { match: 'x', next: 'a' } } } },
      `${xs};`,
      N + 1,
    ],
    ['openers that never close', { rules: { raw: { match: 'x', until: ';' } } }, xs, 1],
    [
      'a closer that nearly comes at each place',
      { rules: { raw: { match: /<(x+y)/, until: '$1' } } },
      `<${xs}y${xs}${xs}y`,
      1,
    ],
    ['many short untils', { rules: { raw: { match: /<(x?)/, until: '$1>' } } }, '<xéx>'.repeat(N / 4), N / 4],
    [
      'openers with a lookahead, after a rule that has read to the end',
      { rules: { comment: /#[^!]*!/, hash: '#', raw: { match: /<(x)(?!yz)/, until: '$1' } } },
      `#${'<xéééééééx'.repeat(N / 4)}`,
      N / 4 + 1,
    ],
    ['rules that fail far ahead between tokens', { rules: { string: /"[^!]*!/, x: 'x' } }, '"x'.repeat(N / 2), N],
  ])('%s', (_, spec, input, expected) => {
    const lexer = compile(spec, { engine })
    const options = { unmatched: 'token' } as const
    expect(countEachWay(lexer, input, options)).toEqual([expected, expected, expected])
  })

  test('finding the place of a failure', () => {
    const lexer = compile({ rules: { run: /(?:x(?=x*;))+;!/ } }, { engine })
    expect(thrownBy(() => lexer.tokenize(`${xs};?`)).failure.offset).toBe(N + 1)
  })

  test('a cursor whose parser leaves the mode of an until that never closes', () => {
    const modes = { a: { x: { match: 'x', next: 'b' } }, b: { raw: { match: 'x', until: ';' } } }
    const cursor = compile({ modes }, { engine }).cursor('x'.repeat(N / 4))
    let seen = 0
    for (; cursor.next(); seen++) cursor.setMode('a')
    expect(seen).toBe(N / 4)
  })
})
