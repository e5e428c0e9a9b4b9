// What test/cases.json cannot say of the rule options: hooks, and when a stream hands a token over.

import { describe, expect, test } from 'vitest'
import { compile, load } from '../../../src/index.js'
import { pour, texts, thrownBy, types, utf8 } from '../../support/helpers.js'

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
