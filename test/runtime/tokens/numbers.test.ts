// `tokens.number(i)` is `Number(tokens.text(i))`, whether the core reads a run of tokens or JavaScript reads one.

import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { compile, type Tokens } from '../../../src/index.js'
import { Source } from '../../../src/runtime/text/source.js'
import { pour, utf8 } from '../../support/helpers.js'

const lexer = compile({ rules: { field: /[^,]+/, comma: { match: ',', skip: true }, end: { atEnd: true } } })
const numbersOf = (tokens) => Array.from({ length: tokens.length }, (_, i) => tokens.number(i))

/** The empty token at the end is 0. */
function check(fields: string[]) {
  const text = fields.join()
  const expected = [...fields.map(Number), 0]
  for (const input of [text, utf8(text)]) {
    expect(numbersOf(lexer.tokenize(input))).toEqual(expected)
    expect([...lexer.tokenize(input).numbers()]).toEqual(expected)
    // Backwards, no run starts.
    const tokens = lexer.tokenize(input)
    expect(expected.map((_, i) => tokens.number(fields.length - i)).reverse()).toEqual(expected)
  }
}

const EDGES =
  `0 -0 +0 -0.0 007 .5 5. -.5 +.5 . - -. + 1.2.3 1..2 --1 1-2 1- 1e3 1E-3 1e 1e+ e5 .e5 1.e5 1e22 1e23 1e-22 1e-23
  1e400 -1e400 1e-400 0e999999999999 0x1f 0b11 0o17 1_000 1n Infinity -Infinity NaN 1/2 1:2 9007199254740992 9007199254740993
  9999999999999999 -9999999999999999 999999999999999.9 .999999999999999 -.000000000000001 10000000000000000 0.1 0.30000000000000004
  1.7976931348623157e308 5e-324 4.35 9007199254740993.0000001 1.00000000000000011102230246251565404236316680908203125
  \u0131 1\u0131 \u012d1 1\u012e5 \u8031 1\uff11 ١ 1é`.split(/\s+/)

test('odd texts, alone and in a run', () => {
  const fields = [...EDGES, ' 1', '1 ', ' ', '\u00a01\n', '1\0', '1'.repeat(400), '-'.repeat(33)]
  check([...fields, ...fields, ...fields])
})

const digits = (maxLength) => fc.string({ unit: fc.constantFrom(...'01234567890099'), maxLength, size: 'max' })

test.each([
  ['short decimals', fc.tuple(fc.constantFrom('', '-'), digits(10), fc.constantFrom('.', '.', '0'), digits(10))],
  ['long decimals', fc.tuple(digits(20), fc.constant('.'), digits(25), fc.constantFrom('', 'e5', 'e-7', 'E+12'))],
  ['printed doubles', fc.tuple(fc.double({ min: -1e22, max: 1e22 }))],
  ['ties', fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.constantFrom('.5', '.50000000000001', '.49999999999999'))],
  ['jumbles', fc.array(fc.constantFrom(...'0123456789..-+e/: é'), { minLength: 1, maxLength: 18, size: 'max' })],
])('%s', (_, parts) => {
  check(fc.sample(parts, { seed: 7, numRuns: 5000 }).map((list) => list.join('')))
})

test('a plain decimal makes no string', () => {
  const tokens = lexer.tokenize(utf8('12,-3.25,0.30000000000000004,1e-7,'.repeat(50)), { only: ['field'] })
  const slice = vi.spyOn(Source.prototype, 'slice')
  expect(numbersOf(tokens).slice(-4)).toEqual([12, -3.25, 0.1 + 0.2, 1e-7])
  expect(slice).not.toHaveBeenCalled()
  slice.mockRestore()
})

describe('runs', () => {
  const counting = (from, length) => Array.from({ length }, (_, i) => from + i)

  test('two lists can be read in turns of any length', () => {
    const [a, b] = [0, 5000].map((from) => lexer.tokenize(counting(from, 5000).join()))
    for (const turn of [1, 20, 500]) {
      for (let first = 0; first < 5000; first += turn) {
        const indexes = counting(first, turn)
        expect([...indexes.map((i) => a.number(i)), ...indexes.map((i) => b.number(i) - 5000)]).toEqual([
          ...indexes,
          ...indexes,
        ])
      }
    }
  })

  test('cross pages, batches and chunks', () => {
    const expected = counting(0, 70_000)
    const input = utf8(expected.join())
    const options = { only: ['field'] }
    const scanned = []
    lexer.scan(input, (tokens) => scanned.push(numbersOf(tokens)), options)
    const streamed = pour(lexer.stream(options), input, 5000).map(numbersOf)
    const bulk = []
    lexer.scan(input, (tokens) => bulk.push([...tokens.numbers()]), options)
    bulk.push([...lexer.tokenize(input, options).numbers()])
    expect(bulk.flat().join()).toBe([expected, expected].join())
    for (const batches of [scanned, streamed, [numbersOf(lexer.tokenize(input, options))]])
      expect(batches.flat().join()).toBe(expected.join())
  })

  test('tokens may be long, or far apart', () => {
    check(counting(0, 600).map((i) => (i % 200 === 150 ? '0'.repeat(70_000) : '0'.repeat(i % 3 ? 0 : 500)) + i))
  })

  test('an index with no token is refused in a run too, and so is a batch past its callback', () => {
    let kept: Tokens
    lexer.scan('1,'.repeat(100), (tokens) => {
      kept = tokens
      numbersOf(tokens)
      for (const index of [50.5, -1, 101, Number.NaN]) expect(() => tokens.number(index)).toThrow(RangeError)
    })
    expect(() => kept.number(50)).toThrow('only during its callback')
  })
})
