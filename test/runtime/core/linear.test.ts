// Inputs on which a lexer could take quadratic time. Nothing is timed: the steps are counted at two sizes.

import { describe, expect, test, vi } from 'vitest'
import { compile } from '../../../src/index.js'
import { Session } from '../../../src/runtime/core/session.js'
import { share, slow } from '../../support/effort.js'
import { count, countEachWay, pour, thrownBy, utf8 } from '../../support/helpers.js'
import { seeded } from '../../support/random-input.js'
import { expectLinear } from '../../support/steps.js'

const options = { unmatched: 'token' } as const
const xs = (n) => 'x'.repeat(n)
const linear = (name, work, size?) => test(name, () => expectLinear(work, size))
const turn = (next) => ({ look: { match: /x+;/, peek: true, next }, y: 'y' })

/** For each case: its rules or its modes, an input of about `n` units, and the number of its tokens. */
const casesOf = (n) => ({
  'a loop that fails at the end of a run': [{ label: /[xy]+:/, x: 'x' }, xs(n), n],
  'the same, in non-ASCII text': [{ label: /[жy]+:/, x: 'ж' }, 'ж'.repeat(n), n],
  'loops that fail in several states at each position': [{ two: /(?:xx)+:/, three: /(?:xxx)+;/, x: 'x' }, xs(n), n],
  'unclosed comments': [{ comment: /\/\*[^]*?\*\//, op: ['/', '*'], space: ' ' }, '/* '.repeat(n / 2), n * 1.5],
  'an unmatched run under a rule that reads far': [{ label: /[xy]+:/ }, xs(n), 1],
  'errors between tokens under a rule that reads far': [{ label: /[xy]+:/, y: 'y' }, 'xy'.repeat(n / 2), n],
  'an unclosed string that a backtracker takes exponential time on': [{ s: /"(?:x+|\\.)*"/ }, `"${xs(n)}`, 1],
  'a lookahead at the end of a far rule': [{ call: /x+(?=\(\))/, x: 'x' }, xs(n), n],
  'a token made of many more pieces': [{ x: { match: 'x', more: true }, end: ';' }, `${xs(n)};`, 1],
  'rules that fail far ahead between tokens': [{ string: /"[^!]*!/, x: 'x' }, '"x'.repeat(n / 2), n],
  'a lookahead that fails at each token': [{ call: /x(?=x*\()/, x: 'x' }, xs(n), n],
  'a lookahead that holds at each token': [{ call: /x(?=x*\()/, open: '(' }, `${xs(n)}(`, n + 1],
  'a negative lookahead': [{ last: /ж(?![^]*ж;)/, other: /[ж;]/ }, `${'ж'.repeat(n)};`, n + 1],
  'a lookahead at each character of a token': [{ run: /(?:x(?=x*;))+/, semi: ';' }, `${xs(n)};`, 2],
  'a lookahead that the token backs out of': [{ run: /x+(?=x*;)/, x: 'x' }, xs(n), n],
  'one lookahead inside another': [{ a: /x(?=(?:x(?!x*!))*;)/, semi: ';' }, `${xs(n)};`, n + 1],
  'lookaheads out of step': [{ two: /x(?=(?:xx)*;)/, three: /x(?=(?:xxx)*;)/, x: /[x;]/ }, `${xs(n)};`, n + 1],
  'a lookahead in an unmatched run': [{ call: /x(?=x*\()/ }, xs(n), 1],
  'a peek that reads far at each token': [
    { modes: { a: turn('b'), b: { x: { match: 'x', next: 'a' } } } },
    `${xs(n)};`,
    n + 1,
  ],
  'openers that never close': [{ raw: { match: 'x', until: ';' } }, xs(n), 1],
  'a closer that nearly comes at each place': [{ raw: { match: /<(x+y)/, until: '$1' } }, `<${xs(n)}y${xs(2 * n)}y`, 1],
  'many short untils': [{ raw: { match: /<(x?)/, until: '$1>' } }, '<xéx>'.repeat(n / 4), n / 4],
  'openers with a lookahead, after a rule that has read to the end': [
    { comment: /#[^!]*!/, hash: '#', raw: { match: /<(x)(?!yz)/, until: '$1' } },
    `#${'<xéééééééx'.repeat(n / 4)}`,
    n / 4 + 1,
  ],
})

describe.each(Object.entries(casesOf(0)))('%s', (name, [rules]) => {
  const spec = 'modes' in rules ? rules : { rules }

  for (const engine of ['dense', 'lazy'] as const)
    linear(engine, (n) => {
      const [, input, expected] = casesOf(n)[name]
      expect(countEachWay(compile(spec, { engine }), input, options)).toEqual([expected, expected, expected])
    })

  linear('tuned', (n) => {
    const [, input, expected] = casesOf(n)[name]
    const lexer = compile(spec, { engine: 'dense' })
    for (let round = 0; round < 2; round++)
      expect(lexer.tokenize(input, { ...options, eager: true }).length).toBe(expected)
  })
})

describe('quadratic work is found', () => {
  const [lexer, each] = [/x+/, /x/].map((run) => compile({ rules: { run } }, { engine: 'dense' }))

  test.each([
    ['in the core', (n) => lexer.tokenize(xs(n), { scalar: true })],
    ['in JavaScript', (n) => [...each.cursor(xs(n / 10))]],
    ['in copies', (n) => new Uint8Array(50 * n).slice()],
  ])('%s', async (_, scan) => {
    const rescanning = (n) => Array.from({ length: n / 500 }, () => scan(n))
    await expect(expectLinear(rescanning, 2000)).rejects.toThrow('the growth in steps')
  })
})

describe.each(['dense', 'lazy'] as const)('%s', (engine) => {
  linear('finding the place of a failure', (n) => {
    const lexer = compile({ rules: { run: /(?:x(?=x*;))+;!/ } }, { engine })
    expect(thrownBy(() => lexer.tokenize(`${xs(n)};?`)).failure.offset).toBe(n + 1)
  })

  linear('a cursor whose parser leaves the mode of an until that never closes', (n) => {
    const modes = { a: { x: { match: 'x', next: 'b' } }, b: { raw: { match: 'x', until: ';' } } }
    const cursor = compile({ modes }, { engine }).cursor(xs(n / 4))
    let seen = 0
    for (; cursor.next(); seen++) cursor.setMode('a')
    expect(seen).toBe(n / 4)
  })
})

linear('what failed from one position is not held against a neighbour that succeeds', (n) => {
  const lexer = compile({ rules: { five: /(?:x{5})+:/, x: 'x', semi: ';' } })
  const input = `${xs(n)};${xs(n + 3)}:`
  const streamed = pour(lexer.stream(), input, 5000)
  for (const batches of [[lexer.tokenize(input)], streamed])
    expect([count(batches), batches.at(-1)?.at(-1)?.start]).toEqual([n + 5, n + 4])
})

linear(
  'rollback with a cache that is cleared all the time',
  (n) => {
    const lexer = compile({ rules: { far: /[01]*1[01]{12}:/, bit: /[01]/ } }, { engine: 'lazy', cacheBytes: 16_384 })
    const random = seeded(1)
    expect(lexer.tokenize(Array.from({ length: n }, () => random(2)).join('')).length).toBe(n)
  },
  share(7500),
)

linear('a far rule in each of two modes that take turns', (n) => {
  const mode = (next) => ({ label: /x+:/, x: { match: 'x', next } })
  expect(compile({ modes: { a: mode('b'), b: mode('a') } }).tokenize(xs(n)).length).toBe(n)
})

linear('a cursor whose mode is set at every token', (n) => {
  const cursor = compile({ modes: { a: { label: /x+:/, a: 'x' }, b: { b: 'x' } } }).cursor(xs(n))
  let right = 0
  for (let i = 0; i < n; i++) {
    cursor.setMode('ab'[i % 2])
    if (cursor.next()?.type === 'ab'[i % 2]) right++
  }
  expect(right).toBe(n)
})

linear('a cursor that goes back at every token of one long line', (n) => {
  const cursor = compile({ rules: { x: 'é' } }).cursor(utf8('é'.repeat(n)))
  let last: unknown
  for (let i = 0; i < n; i++) {
    const saved = cursor.save()
    cursor.next()
    cursor.restore(saved)
    last = cursor.next()
  }
  expect(last).toMatchObject({ col: n, end: 2 * n })
})

linear('a long token in 64-byte chunks', (n) => {
  const stream = compile({ rules: { string: /"[^"]*"/ } }).stream()
  expect(pour(stream, utf8(`"${xs(20 * n)}"`), 64).map((tokens) => tokens.end(0))).toEqual([20 * n + 2])
})

slow('a 60 MB token, whole and in 64-byte chunks', () => {
  const lexer = compile({ rules: { string: /"[^"]*"/ } })
  const input = new Uint8Array(60e6).fill(120)
  input[0] = input[60e6 - 1] = 34
  expect(lexer.tokenize(input).end(0)).toBe(60e6)
  expect(pour(lexer.stream(), input, 64).map((tokens) => tokens.text(0).length)).toEqual([60e6])
})

linear('many short extends are not each handed the whole input', (n) => {
  const lexer = compile({ rules: { raw: { match: '<', extend: (rest) => rest.indexOf('>') + 1 || undefined } } })
  expect(lexer.tokenize(utf8('<é>'.repeat(n / 2))).length).toBe(n / 2)
})

test('millions of skipped tokens', () => {
  const lexer = compile({ rules: { gap: { match: [' ', '\n'], skip: true }, x: 'x' } })
  const input = `${' \n'.repeat(3e6)}x`
  expect([...lexer.tokenize(input)]).toMatchObject([{ line: 3e6 + 1, col: 1 }])
  expect(lexer.cursor(input).next()?.start).toBe(6e6)
})

for (const form of ['string', 'bytes'])
  linear(`the position of every token on one long non-ASCII line, from ${form}`, (n) => {
    const text = 'ж🦀'.repeat(n / 2)
    const tokens = compile({ rules: { any: /./u } }).tokenize(form === 'string' ? text : utf8(text))
    let wrong = 0
    // Forwards, then backwards, then in long jumps.
    for (const step of [1, n - 1, 190_001])
      for (let turn = 0; turn < n; turn += step === 190_001 ? 5 : 1) {
        const i = (turn * step) % n
        if (tokens.position(i).col !== 1 + i + (i >> 1)) wrong++
      }
    expect([tokens.length, wrong]).toEqual([n, 0])
  })

describe('a cursor that goes back under a rule that reads far', () => {
  const lexer = compile({ modes: { a: { label: /x+:/, x: 'x' }, b: { label: /x+;/, x: 'x' } } })

  linear('by restore', (n) => {
    const cursor = lexer.cursor(xs(n))
    let seen = 0
    for (; cursor.peek(); seen++) {
      const saved = cursor.save()
      cursor.next()
      cursor.next()
      cursor.restore(saved)
      cursor.next()
    }
    expect(seen).toBe(n)
  })

  linear('by a change of mode after peek', (n) => {
    const cursor = lexer.cursor(xs(n))
    let seen = 0
    for (; cursor.peek(); seen++) {
      cursor.setMode('ab'[seen % 2])
      cursor.next()
    }
    expect(seen).toBe(n)
  })
})

// Up to that many steps for each unit, the work is rightly quadratic.
slow('loops whose failing states take thousands of steps to come round', () => {
  const rules = { a: /(?:x{7})+a/, b: /(?:x{11})+b/, c: /(?:x{13})+c/, d: /(?:x{17})+d/, x: 'x' }
  expect(compile({ rules }).tokenize(xs(15_000)).length).toBe(15_000)
})

linear('a cursor does not read a long token ahead in a mode that its parser then leaves', (n) => {
  const modes = { key: { colon: ':' }, value: { colour: /#\w+/, semi: ';' }, gap: { open: '(', comment: /#.*/ } }
  const cursor = compile({ modes }).cursor(`:${'#fff;(('.repeat(n)}`, { unmatched: 'token' })
  let colours = 0
  while (cursor.next()) {
    if (cursor.mode === 'gap') cursor.next()
    cursor.setMode('value')
    if (cursor.next()?.type === 'colour') colours++
    cursor.next()
    cursor.setMode('gap')
  }
  expect(colours).toBe(n)
})

const N = 300_000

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
