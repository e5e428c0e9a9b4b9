// An Interner against a Map of strings.

import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compile, Interner, load, type Tokens } from '../../../src/index.js'
import { pour, utf8 } from '../../support/helpers.js'

const lexer = compile({ rules: { word: /[^ ]+/, space: { match: ' ', skip: true } } })
const idsOf = (names, tokens) => Array.from({ length: tokens.length }, (_, i) => names.id(tokens, i))

/** Reads every token of every batch, and compares with ids in order of first appearance. */
function model() {
  const names = new Interner()
  const bulk = new Interner()
  const ids = new Map<string, number>()
  const read = (tokens) => {
    const expected = Array.from(tokens, ({ text }) => ids.get(text) ?? ids.set(text, ids.size).size - 1)
    expect(idsOf(names, tokens).join()).toBe(expected.join())
    expect(bulk.ids(tokens).join()).toBe(expected.join())
  }
  const finish = () => expect(Array.from({ length: names.size }, (_, id) => names.text(id))).toEqual([...ids.keys()])
  return { read, finish }
}

test('first entries get the first ids', () => {
  const names = new Interner(['GET', 'POST', 'größe', ''])
  expect(idsOf(names, lexer.tokenize(utf8('POST PUT größe GET PUT')))).toEqual([1, 4, 2, 0, 4])
  expect([names.size, names.text(3), names.text(4)]).toEqual([5, '', 'PUT'])
})

test('find adds nothing', () => {
  const names = new Interner(['GET'])
  names.ids(lexer.tokenize(utf8('größe PUT')))
  expect(['PUT', 'größe', 'GET', 'POST', '', 'POST'].map((text) => names.find(text))).toEqual([2, 1, 0, -1, -1, -1])
  expect(names.size).toBe(3)
})

test('one text has one id, from any input, batch, lexer or encoding', () => {
  const word = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'ab\0'), minLength: 1, maxLength: 4 }),
    fc.string({ unit: fc.constantFrom(...'aÃ©é\0中🦀\u6161'), minLength: 1, maxLength: 3 }),
    fc.tuple(fc.integer({ min: 1, max: 100 }), fc.constantFrom(...'\0abé')).map(([n, end]) => 'a'.repeat(n) + end),
  )
  const text = fc.sample(word, { seed: 3, numRuns: 6000 }).join(' ')
  const { read, finish } = model()
  read(lexer.tokenize(text))
  read(lexer.tokenize(utf8(text)))
  // The same bytes are other texts in Latin-1.
  read(lexer.tokenize(utf8(text), { encoding: 'latin1' }))
  load(lexer.serialize()).scan(utf8(text), read)
  for (const input of [text, utf8(text)]) pour(lexer.stream(), input, 3001).forEach(read)
  finish()
})

test('a string is one text whether or not its neighbours fit in Latin-1', () => {
  const words = Array.from({ length: 40 }, (_, n) => ['a', '\0', 'é', 'ÿ'].map((end) => 'a'.repeat(n) + end)).flat()
  const narrow = `${words.join(' ')} `.repeat(20)
  const { read, finish } = model()
  // These two would be narrowed to the same bytes as ÿ and NUL.
  for (const text of [narrow, `${narrow}aā a\u8000 `.repeat(3), narrow]) read(lexer.tokenize(text))
  read(lexer.tokenize(Buffer.from(narrow, 'latin1'), { encoding: 'latin1' }))
  finish()
})

test('malformed bytes are the text that they decode to, and lone surrogates stay apart', () => {
  const { read, finish } = model()
  read(lexer.tokenize(Uint8Array.of(0xff, 32, 0xe2, 0x82, 32, 0xef, 0xbf, 0xbd, 32, 0xf0, 0x9f, 97, 32, 0xc3)))
  read(lexer.tokenize('\ud800 \udc00 \ufffd \ufffda'))
  finish()
})

test('more texts than the core can cache, in two Interners that take turns', () => {
  const text = Array.from({ length: 90_000 }, (_, i) => `n${(i * 7919) % (i % 3 ? 30_011 : 53)}`).join(' ')
  const models = [model(), model()]
  let batch = 0
  lexer.scan(text, (tokens) => {
    models[0].read(tokens)
    if (batch++ % 2) models[1].read(tokens)
  })
  for (const { finish } of models) finish()
})

test('texts that are made to collide take a few probes each', () => {
  // Words that differ only in their top bits, and Thue and Morse's strings, defeat multiplying hashes whatever their key.
  const swap = (text) => text.replace(/./g, (unit) => (unit === 'a' ? 'b' : 'a'))
  let morse = 'a'
  while (morse.length < 128) morse += swap(morse)
  const families = [
    ['aaa\u8061', 'aaaa'],
    ['aaaA', 'aaa\x01'],
    ['Aa', 'BB'],
    [morse, swap(morse)],
  ]
  for (const pair of families) {
    const texts = Array.from({ length: 4096 }, (_, n) =>
      Array.from({ length: 12 }, (_, bit) => pair[(n >> bit) & 1]).join(''),
    )
    // The table is the last of an Interner's arrays to have this size. A lookup probes at most one cluster of it.
    const made = []
    const plain = Int32Array
    globalThis.Int32Array = new Proxy(plain, { construct: (type, args) => made[made.push(new type(...args)) - 1] })
    try {
      expect(new Interner(texts).size).toBe(4096)
    } finally {
      globalThis.Int32Array = plain
    }
    const places = made.findLast(({ length }) => length === 4 * 4096).filter((_, at) => at % 2)
    const clusters = Array.from(places, (place) => (place ? 'x' : ' '))
      .join('')
      .split(' ')
    expect(clusters.join('').length).toBe(4096)
    expect(Math.max(...clusters.map(({ length }) => length))).toBeLessThan(200)
  }
})

test('it keeps no input alive', async () => {
  setFlagsFromString('--expose-gc')
  const gc = runInNewContext('gc')
  const names = new Interner()
  const read = (input) => {
    for (const id of idsOf(names, lexer.tokenize(input))) names.text(id)
  }
  const inputs = () => {
    const text = `${'a_name_that_is_long_enough_to_be_a_slice '.repeat(200)}${' '.repeat(20e6)}`
    const bytes = utf8(text.slice(0, 9000))
    read(text)
    read(bytes)
    return new WeakRef(bytes)
  }
  gc()
  const before = process.memoryUsage().heapUsed
  const bytes = inputs()
  await new Promise((resolve) => setTimeout(resolve))
  gc()
  expect(bytes.deref()).toBeUndefined()
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(10e6)
  expect(names.size).toBe(1)
})

test('misuse', () => {
  const names = new Interner()
  expect(() => new Interner([1])).toThrow(TypeError)
  for (const tokens of [undefined, null, 'a', [...lexer.tokenize('a')]])
    expect(() => names.id(tokens, 0)).toThrow('takes the Tokens')
  expect(() => names.id(lexer.tokenize('a'), 1)).toThrow(RangeError)
  expect(() => names.ids([])).toThrow('takes the Tokens')
  expect(() => names.find(1)).toThrow(TypeError)
  expect(() => names.text(0)).toThrow(RangeError)
  let kept: Tokens
  lexer.scan('a '.repeat(2000), (tokens) => {
    kept = tokens
    idsOf(names, tokens)
  })
  expect(() => names.ids(kept)).toThrow('only during its callback')
  expect(() => names.id(kept, 1999)).toThrow('only during its callback')
})
