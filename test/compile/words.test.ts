// Lists of words that are too long for a DFA. The random properties put short ones in a trie; these need one.

import { describe, expect, test } from 'vitest'
import { check } from '../../src/check/index.js'
import { compile, load } from '../../src/index.js'
import { IS_FULL, slow } from '../support/effort.js'
import { pour, utf8 } from '../support/helpers.js'
import { seeded } from '../support/random-input.js'

function randomWords(count, first, letters, [least, most], seed = 1) {
  const random = seeded(seed)
  const words = new Set<string>()
  while (words.size < count) {
    const length = least + random(most - least + 1)
    words.add(String.fromCharCode(...Array.from({ length }, () => first + random(letters))))
  }
  return [...words]
}

const typesOf = (tokens) => Array.from(tokens, ({ type }) => type)
const english = randomWords(IS_FULL ? 100_000 : 15_000, 97, 26, [5, 12])
// In the full run, more characters than a DFA may have classes.
const chinese = randomWords(IS_FULL ? 20_000 : 1500, 0x4e00, 20_000, [2, 4])

describe.each([
  ['English', english],
  ['Chinese', chinese],
])('a long list of %s words', (_, words) => {
  test('is matched, streamed and saved, in room that is in proportion to its text', () => {
    const lexer = compile({ rules: { listed: words, other: /\S+/, space: { match: ' ', skip: true } } })
    const listed = new Set(words)
    const pieces = words.slice(0, 300).flatMap((word) => [word, word.slice(0, -1), `${word}x`])
    const expected = pieces.map((piece) => (listed.has(piece) ? 'listed' : 'other'))
    const text = pieces.join(' ')
    const saved = lexer.serialize()
    expect(typesOf(lexer.tokenize(text))).toEqual(expected)
    expect(typesOf(load(saved).tokenize(utf8(text)))).toEqual(expected)
    expect(pour(lexer.stream(), utf8(text), 7).flatMap(typesOf)).toEqual(expected)
    const size = utf8(words.join(' ')).length
    expect(saved.length).toBeLessThan(1.2 * size)
    expect(lexer.stats.tableBytes).toBeGreaterThan(size)
    expect(lexer.stats.tableBytes).toBeLessThan(20 * size)
  })
})

test('a stream gives a word as soon as no longer one can follow', () => {
  const stream = compile({ rules: { listed: [...chinese, 'ab', 'abc'] } }).stream()
  expect([stream.write('ab').length, stream.write('c').length]).toEqual([0, 1])
})

test('check does not take a list for dead because its first word is', () => {
  const found = check({ rules: { one: chinese[0], listed: chinese } })
  expect(found.filter(({ severity }) => severity !== 'info')).toEqual([])
})

test('stats says when the lazy cache thrashes', () => {
  const words = english.slice(0, 100)
  const thrashes = (cacheBytes) => {
    const lexer = compile({ rules: { listed: words, space: ' ' } }, { engine: 'lazy', cacheBytes })
    lexer.tokenize(words.join(' '))
    return lexer.stats.thrashing
  }
  expect([thrashes(20_000), thrashes(undefined)]).toEqual([true, false])
})

test.runIf(IS_FULL).each([
  ['give the words as an array', { listed: new RegExp(chinese.slice(0, 2000).join('|')) }],
  ['move this host pattern to another mode', { listed: chinese.slice(0, 2000), twice: /(a)\1/ }],
])('check says of words that are in no trie: %s', (advice, rules) => {
  const messages = check({ rules }).map(({ message }) => message)
  expect(messages.find((message) => message.includes('thrashes'))).toContain(advice)
})

slow('a list that still fits a dense table gets one, unless the engine is lazy', () => {
  const spec = { rules: { listed: randomWords(10_000, 97, 26, [4, 10]), other: /\w+/ } }
  expect(compile(spec).stats.states).toBeGreaterThan(10_000)
  expect(compile(spec, { engine: 'lazy' }).stats.states).toBeLessThan(100)
})
