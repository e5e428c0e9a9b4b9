// The Lexer and its Tokens, beyond what the oracle compares.

import { describe, expect, test } from 'vitest'
import { compile } from '../../../src/index.js'
import { texts, thrownBy, types, utf8 } from '../../support/helpers.js'

const lexer = compile({
  rules: {
    space: { match: /\s+/, skip: true },
    comment: /\/\*[^]*?\*\//,
    keyword: { match: ['if', 'else'], ignoreCase: true },
    name: /[\p{L}_][\p{L}\d_]*/u,
    number: { match: /\d+/, value: Number },
    op: ['=', '==', '(', ')'],
  },
})

test('a token is a plain object with seven fields', () => {
  const tokens = lexer.tokenize('IF (größe ==\n42)')
  expect(types(tokens)).toEqual(['keyword', 'op', 'name', 'op', 'number', 'op'])
  expect(JSON.stringify(tokens.at(4))).toBe(
    '{"type":"number","text":"42","value":42,"start":13,"end":15,"line":2,"col":1}',
  )
})

test('types lists each name once, in order, and then $error', () => {
  expect(lexer.types).toEqual(['space', 'comment', 'keyword', 'name', 'number', 'op', '$error'])
  expect(compile({ modes: { a: { x: 'x', y: 'y' }, b: { z: 'z', x: '1' } } }).types).toEqual(['x', 'y', 'z', '$error'])
})

test('at is like Array.prototype.at', () => {
  const tokens = lexer.tokenize('a b c')
  const indexes = [0, 2, 3, -1, -3, -4, 1.5, Number.NaN]
  expect(indexes.map((i) => tokens.at(i)?.text)).toEqual(indexes.map((i) => ['a', 'b', 'c'].at(i)))
})

test.each(['kind', 'type', 'start', 'end', 'text', 'position', 'groups'])(
  '%s refuses an index with no token',
  (name) => {
    for (const index of [-1, 2]) expect(() => lexer.tokenize('a b')[name](index)).toThrow(RangeError)
  },
)

test('toArrays gives fresh arrays that can be transferred', () => {
  const tokens = lexer.tokenize('a = 1')
  const arrays = tokens.toArrays()
  const moved = structuredClone(arrays, { transfer: Object.values(arrays).map(({ buffer }) => buffer) })
  expect(moved).toEqual({
    kinds: Uint16Array.of(3, 5, 4),
    starts: Uint32Array.of(0, 2, 4),
    ends: Uint32Array.of(1, 3, 5),
  })
  expect(tokens.toArrays()).toEqual(moved)
})

test('a result outlives later calls, and can be iterated twice', () => {
  const tokens = lexer.tokenize('a b')
  lexer.tokenize('12 = '.repeat(50_000))
  expect([texts(tokens), texts(tokens)].flat()).toEqual(['a', 'b', 'a', 'b'])
})

test('bytes may be an ArrayBuffer, a Buffer, or a view into the middle of one', () => {
  const padded = utf8('??é 1??')
  for (const input of [utf8('é 1').buffer, Buffer.from('é 1'), padded.subarray(2, -2)])
    expect([...lexer.tokenize(input)]).toMatchObject([
      { text: 'é', start: 0, end: 2 },
      { start: 3, col: 3 },
    ])
})

test('latin1 is not windows-1252', () => {
  const tokens = compile({ rules: { any: /[^]+/ } }).tokenize(Uint8Array.of(0x80, 0x9f), { encoding: 'latin1' })
  expect(tokens.text(0)).toBe('\x80\x9f')
})

test('the flags g, y and d are ignored, and the RegExp is left as it was', () => {
  const pattern = Object.assign(/a+/dgy, { lastIndex: 5 })
  expect(texts(compile({ rules: { a: pattern } }).tokenize('aa'))).toEqual(['aa'])
  expect(pattern.lastIndex).toBe(5)
})

test('a lexer does not follow later changes to its spec', () => {
  const spec = { rules: { a: { match: ['a'], skip: false } } }
  const lazy = compile(spec, { engine: 'lazy' })
  Object.assign(spec.rules.a, { skip: true }).match[0] = 'b'
  expect(texts(lazy.tokenize('a'))).toEqual(['a'])
  expect(texts(compile(spec).tokenize('b', { keepSkipped: true }))).toEqual(['b'])
})

test('rules, modes and fragments may have the names of Object.prototype', () => {
  const spec = JSON.parse(`{ "fragments": { "__proto__": "p", "constructor": "c" }, "modes": {
    "constructor": { "__proto__": { "match": { "regex": "(?&__proto__)" }, "push": "__proto__" } },
    "__proto__": { "constructor": { "regex": "(?&constructor)" }, "toString": "t" } } }`)
  const tokens = compile(spec).tokenize('pct')
  expect([...types(tokens), tokens.mode]).toEqual(['__proto__', 'constructor', 'toString', '__proto__'])
})

describe('groups', () => {
  test('are those of the pattern that matched', () => {
    const tokens = compile({ rules: { n: [/(?<int>\d+)(?<unit>px)?/, /#(?<hex>\w+)/, '!'] } }).tokenize('1!#f')
    expect([0, 1, 2].map((i) => tokens.groups(i))).toEqual([{ int: '1', unit: undefined }, undefined, { hex: 'f' }])
  })

  test('under posix are those of the longest match', () => {
    const posix = compile({ strategy: 'posix', rules: { op: /(?<short>>)|(?<long>>=)/ } })
    expect(posix.tokenize('>=').groups(0)).toEqual({ short: undefined, long: '>=' })
    // It stops in the middle of the crab, and the token takes the rest.
    const half = compile({ strategy: 'posix', rules: { op: /(?<short>>)|(?<long>>).|(?<later>>)../ } })
    for (const text of ['>🦀', new TextEncoder().encode('>🦀')])
      expect(half.tokenize(text).groups(0)).toEqual({ long: '>' })
  })

  test('may come from a fragment', () => {
    const spec = { fragments: { n: '(?<digits>[0-9]+)' }, rules: { px: { regex: '(?&n)px' } } }
    expect(compile(spec).tokenize('12px').groups(0)).toEqual({ digits: '12' })
  })
})

describe('a wrong argument is refused by name', () => {
  test.each([undefined, null, 42, ['a'], {}, Uint16Array.of(97)])('the input %o', (input) => {
    for (const call of [
      () => lexer.tokenize(input),
      () => lexer.cursor(input).next(),
      () => lexer.stream().write(input),
    ])
      expect(thrownBy(call)).toMatchObject({ name: 'TypeError', message: expect.stringMatching(/string.*Uint8Array/) })
  })

  test.each([{ unmatched: 'ignore' }, { encoding: 'utf-16' }, { mode: 'nowhere' }, { mode: 'constructor' }])(
    'the option %o',
    (options) => {
      expect(() => lexer.tokenize(utf8('a'), options)).toThrow(Object.values(options)[0])
    },
  )

  test.each([{ engine: 'nfa' }, { maxStates: -1 }, { cacheBytes: Number.NaN }])('the compile option %o', (options) => {
    expect(() => compile({ rules: { a: 'a' } }, options)).toThrow(Object.keys(options)[0])
  })

  test('a mode given to a cursor, which stays as it was', () => {
    const cursor = compile({ modes: { a: { x: 'x' } } }).cursor('x')
    expect(() => cursor.setMode('nowhere')).toThrow('nowhere')
    expect(() => cursor.pushMode('nowhere')).toThrow('nowhere')
    expect([cursor.mode, cursor.next()?.text]).toEqual(['a', 'x'])
  })
})

test('posix groups see the text around the token', () => {
  const lexer = compile({ strategy: 'posix', rules: { n: /(?<=x)(?<a>a|ab)(?=b|🦀)/u, other: /[x🦀]/u } })
  expect(lexer.tokenize(new TextEncoder().encode('🦀xab🦀')).groups(2)).toEqual({ a: 'ab' })
})

test('the texts of bytes are the same in any order', () => {
  const words = Array.from({ length: 3000 }, (_, i) => ['größe', 'ist', '🦀'.repeat(i % 90 || 1), '中'][i % 4])
  const tokens = compile({ rules: { word: /\S+/, space: { match: ' ', skip: true } } }).tokenize(
    new TextEncoder().encode(words.join(' ')),
  )
  for (const step of [1, 2999, 7, 1013]) {
    const order = words.map((_, i) => (i * step) % words.length)
    expect(order.map((i) => tokens.text(i))).toEqual(order.map((i) => words[i]))
  }
})

test('the positions of bytes are those of their string, in any order and between texts', () => {
  const parts = [
    [0xe2, 0x82],
    [0xf0, 0x9f, 0xa6],
    [0x80],
    ...['ab', 'größe', '🦀', '中', '\r\n'].map((text) => [...Buffer.from(text)]),
  ]
  const words = Array.from({ length: 3000 }, (_, i) =>
    Array(i % 97 ? 1 + (i % 3) : 150).fill(parts[(i * i + (i >> 3)) % 8]),
  )
  const bytes = Uint8Array.from([0xef, 0xbb, 0xbf, ...words.flatMap((word) => [...word.flat(), 32])])
  const lexer = compile({ rules: { word: /[^ ]+/, space: { match: ' ', skip: true } } })
  const expected = Array.from(lexer.tokenize(new TextDecoder().decode(bytes)), ({ text, line, col }) => ({
    text,
    line,
    col,
  }))
  for (const step of [1, 2999, 7, 1013]) {
    const tokens = lexer.tokenize(bytes)
    const order = words.map((_, i) => (i * step) % words.length)
    const read = (i) =>
      i % 5 ? { text: tokens.text(i), ...tokens.position(i) } : { ...tokens.position(i), text: tokens.text(i) }
    expect(order.map(read)).toEqual(order.map((i) => expected[i]))
  }
})
