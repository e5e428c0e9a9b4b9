// Inputs on which a quadratic lexer would take tens of billions of steps. Nothing is timed: a linear one gets through in moments.

import { describe, expect, test, vi } from 'vitest'
import { compile } from '../../../src/index.js'
import { Session } from '../../../src/runtime/core/session.js'
import { count, countEachWay, pour, utf8 } from '../../support/helpers.js'

const N = 300_000
const options = { unmatched: 'token' } as const

const CASES = {
  'a loop that fails at the end of a run': [{ label: /[xy]+:/, x: 'x' }, 'x'.repeat(N), N],
  'the same, in non-ASCII text': [{ label: /[жy]+:/, x: 'ж' }, 'ж'.repeat(N), N],
  'loops that fail in several states at each position': [
    { two: /(?:xx)+:/, three: /(?:xxx)+;/, x: 'x' },
    'x'.repeat(N),
    N,
  ],
  'unclosed comments': [{ comment: /\/\*[^]*?\*\//, op: ['/', '*'], space: ' ' }, '/* '.repeat(N / 2), N * 1.5],
  'an unmatched run under a rule that reads far': [{ label: /[xy]+:/ }, 'x'.repeat(N), 1],
  'errors between tokens under a rule that reads far': [{ label: /[xy]+:/, y: 'y' }, 'xy'.repeat(N / 2), N],
  'an unclosed string that a backtracker takes exponential time on': [{ s: /"(?:x+|\\.)*"/ }, `"${'x'.repeat(N)}`, 1],
  'a lookahead at the end of a far rule': [{ call: /x+(?=\(\))/, x: 'x' }, 'x'.repeat(N), N],
  'a token made of many more pieces': [{ x: { match: 'x', more: true }, end: ';' }, `${'x'.repeat(N)};`, 1],
} as const

describe.each(['dense', 'lazy'] as const)('%s', (engine) => {
  test.each(Object.entries(CASES))('%s', (_, [rules, input, expected]) => {
    const lexer = compile({ rules }, { engine })
    expect(countEachWay(lexer, input, options)).toEqual([expected, expected, expected])
  })
})

test.each(Object.entries(CASES))('a tuned table: %s', (_, [rules, input, expected]) => {
  const lexer = compile({ rules }, { engine: 'dense' })
  for (let round = 0; round < 2; round++)
    expect(lexer.tokenize(input, { ...options, eager: true }).length).toBe(expected)
})

test('what failed from one position is not held against a neighbour that succeeds', () => {
  const lexer = compile({ rules: { five: /(?:x{5})+:/, x: 'x', semi: ';' } })
  const input = `${'x'.repeat(N)};${'x'.repeat(N + 3)}:`
  const streamed = pour(lexer.stream(), input, 5000)
  for (const batches of [[lexer.tokenize(input)], streamed])
    expect([count(batches), batches.at(-1)?.at(-1)?.start]).toEqual([N + 5, N + 4])
})

test('a far rule in each of two modes that take turns', () => {
  const mode = (next) => ({ label: /x+:/, x: { match: 'x', next } })
  expect(compile({ modes: { a: mode('b'), b: mode('a') } }).tokenize('x'.repeat(N)).length).toBe(N)
})

test('a cursor whose mode is set at every token', () => {
  const cursor = compile({ modes: { a: { label: /x+:/, a: 'x' }, b: { b: 'x' } } }).cursor('x'.repeat(N))
  let right = 0
  for (let i = 0; i < N; i++) {
    cursor.setMode('ab'[i % 2])
    if (cursor.next()?.type === 'ab'[i % 2]) right++
  }
  expect(right).toBe(N)
})

test('a cursor that goes back at every token of one long line', () => {
  const cursor = compile({ rules: { x: 'é' } }).cursor(utf8('é'.repeat(N)))
  let last: unknown
  for (let i = 0; i < N; i++) {
    const saved = cursor.save()
    cursor.next()
    cursor.restore(saved)
    last = cursor.next()
  }
  expect(last).toMatchObject({ col: N, end: 2 * N })
})

test.each([
  ['peeks', (cursor) => cursor.peek(), 20],
  [
    'goes back',
    (cursor) => {
      const saved = cursor.save()
      cursor.next()
      cursor.next()
      cursor.peek()
      cursor.restore(saved)
    },
    N / 40,
  ],
])('a cursor that %s at every token still scans in batches', (_, look, mostBatches) => {
  const cursor = compile({ rules: { x: 'x' } }).cursor('x'.repeat(N))
  const seek = vi.spyOn(Session.prototype, 'seek')
  let seen = 0
  for (look(cursor); cursor.next(); look(cursor)) seen++
  const batches = seek.mock.calls.length
  seek.mockRestore()
  expect(seen).toBe(N)
  expect(batches).toBeLessThan(mostBatches)
})

test('a 60 MB token, whole and in 64-byte chunks', () => {
  const lexer = compile({ rules: { string: /"[^"]*"/ } })
  const input = new Uint8Array(60e6).fill(120)
  input[0] = input[60e6 - 1] = 34
  expect(lexer.tokenize(input).end(0)).toBe(60e6)
  expect(pour(lexer.stream(), input, 64).map((tokens) => tokens.text(0).length)).toEqual([60e6])
})

test('many short extends are not each handed the whole input', () => {
  const lexer = compile({ rules: { raw: { match: '<', extend: (rest) => rest.indexOf('>') + 1 || undefined } } })
  expect(lexer.tokenize(utf8('<é>'.repeat(N / 2))).length).toBe(N / 2)
})

test('millions of skipped tokens', () => {
  const lexer = compile({ rules: { gap: { match: [' ', '\n'], skip: true }, x: 'x' } })
  const input = `${' \n'.repeat(3e6)}x`
  expect([...lexer.tokenize(input)]).toMatchObject([{ line: 3e6 + 1, col: 1 }])
  expect(lexer.cursor(input).next()?.start).toBe(6e6)
})

test.each(['string', 'bytes'])('the position of every token on one huge non-ASCII line, from %s', (form) => {
  const text = 'ж🦀'.repeat(N / 2)
  const tokens = compile({ rules: { any: /./u } }).tokenize(form === 'string' ? text : utf8(text))
  let wrong = 0
  // Forwards, then backwards, then in long jumps.
  for (const step of [1, N - 1, 190_001])
    for (let turn = 0; turn < N; turn += step === 190_001 ? 5 : 1) {
      const i = (turn * step) % N
      if (tokens.position(i).col !== 1 + i + (i >> 1)) wrong++
    }
  expect([tokens.length, wrong]).toEqual([N, 0])
})

describe('a cursor that goes back under a rule that reads far', () => {
  const lexer = compile({ modes: { a: { label: /x+:/, x: 'x' }, b: { label: /x+;/, x: 'x' } } })

  test('by restore', () => {
    const cursor = lexer.cursor('x'.repeat(N))
    let seen = 0
    for (; cursor.peek(); seen++) {
      const saved = cursor.save()
      cursor.next()
      cursor.next()
      cursor.restore(saved)
      cursor.next()
    }
    expect(seen).toBe(N)
  })

  test('by a change of mode after peek', () => {
    const cursor = lexer.cursor('x'.repeat(N))
    let seen = 0
    for (; cursor.peek(); seen++) {
      cursor.setMode('ab'[seen % 2])
      cursor.next()
    }
    expect(seen).toBe(N)
  })
})

test('loops whose failing states take thousands of steps to come round', () => {
  const rules = { a: /(?:x{7})+a/, b: /(?:x{11})+b/, c: /(?:x{13})+c/, d: /(?:x{17})+d/, x: 'x' }
  expect(compile({ rules }).tokenize('x'.repeat(15_000)).length).toBe(15_000)
})

test('a cursor does not read a long token ahead in a mode that its parser then leaves', () => {
  const modes = { key: { colon: ':' }, value: { colour: /#\w+/, semi: ';' }, gap: { open: '(', comment: /#.*/ } }
  const count = 200_000
  const cursor = compile({ modes }).cursor(`:${'#fff;(('.repeat(count)}`, { unmatched: 'token' })
  let colours = 0
  while (cursor.next()) {
    if (cursor.mode === 'gap') cursor.next()
    cursor.setMode('value')
    if (cursor.next()?.type === 'colour') colours++
    cursor.next()
    cursor.setMode('gap')
  }
  expect(colours).toBe(count)
})
