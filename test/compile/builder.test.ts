// When the dense table is built. The clock is a fake one, so nothing here depends on the machine's speed.

import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { PacedBuilder } from '../../src/compile/builder.js'
import { compile } from '../../src/index.js'
import { programOf } from '../../src/runtime/scan/lexer.js'
import { utf8 } from '../support/helpers.js'

let now = 0
beforeEach(() => void vi.spyOn(Date, 'now').mockImplementation(() => now))
afterEach(() => vi.restoreAllMocks())

const engineOf = (lexer) => programOf(lexer).engine
const isDense = (lexer) => !engineOf(lexer).automaton('').cache
const SPEC = { rules: { word: /\p{L}+/u, number: /\d+(?:\.\d+)?/, other: /[^]/u } }

/** A builder whose work takes so many steps of a millisecond. */
function builderOf(steps) {
  return new PacedBuilder(function* () {
    for (let step = 0; step < steps; step++) yield void now++
    return 'built'
  })
}

test('building takes no more than has been earned, in slices of a few milliseconds', () => {
  const builder = builderOf(1000)
  const start = now
  builder.earn(54)
  for (let turn = 0; turn < 100; turn++) {
    const before = now
    expect(builder.work(0)).toBeUndefined()
    expect(now - before).toBeLessThanOrEqual(4)
  }
  expect(now - start).toBe(100)
  expect(builder.finish()).toBe('built')
  expect(now - start).toBe(1000)
})

test('a few lines build nothing, even under patterns whose dense table is hopeless', () => {
  const rules = Array.from({ length: 200 }, (_, i) => ({
    type: `key${i}`,
    match: new RegExp(`[\\w.-]{0,50}?acme${i}[ \\w]{0,20}=[a-z0-9]{24}`),
  }))
  const lexer = compile({ rules })
  const build = vi.spyOn(engineOf(lexer), 'build')
  const stream = lexer.stream({ unmatched: 'skip' })
  const tokens = [...stream.write(`set my.acme17 key=${'a1'.repeat(12)}\n`), ...stream.end()]
  expect(tokens.map(({ type, start }) => [type, start])).toEqual([['key1', 4]])
  expect(build).not.toHaveBeenCalled()
})

test('a stream comes to the dense table in the middle of a token', () => {
  const lexer = compile(SPEC)
  const stream = lexer.stream()
  expect([stream.write('1.é').length, isDense(lexer)]).toEqual([2, false])
  engineOf(lexer).builder.earn(1000)
  let letters = 1
  for (; !isDense(lexer) && letters < 100; letters++) stream.write('𐐀')
  expect(isDense(lexer)).toBe(true)
  expect(Array.from(stream.end(), ({ text }) => [...text].length)).toEqual([letters])
})

test('a long input comes to it where the clock stands still', () => {
  const lexer = compile({ rules: { line: /.*\n/ } })
  let count = 0
  lexer.scan(`${'x'.repeat(999)}\n`.repeat(60_000), (tokens) => {
    count += tokens.length
  })
  expect([count, isDense(lexer)]).toEqual([60_000, true])
})

test.each([
  [/\p{L}+/u, 'é—中🦀𠀀\ud800'],
  [/[^\p{So}\P{Any}]+/u, 'a—🦀中☃'],
  [/\p{Cs}|\p{Cn}/u, 'a\ud800\u{e0080}\uffff'],
  [/[ⓐᾀ𐐨]/iu, 'a—Ⓐᾈ𐐀'],
])('%s is right for each character while only some of Unicode has been read', (pattern, text) => {
  for (const character of text) {
    for (const input of character.isWellFormed() ? [character, utf8(character)] : [character]) {
      const tokens = compile({ rules: { pattern } }).tokenize(input, { unmatched: 'skip' })
      expect([character, tokens.length]).toEqual([character, Number(pattern.test(character))])
    }
  }
})
