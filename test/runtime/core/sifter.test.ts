// What the sieve spares a search. The random properties check that it changes no token.

import { readFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { compile, load } from '../../../src/index.js'
import { getCore } from '../../../src/runtime/core/core.js'
import { sifter } from '../../../src/runtime/core/sifter.js'
import { Window } from '../../../src/runtime/core/window.js'
import { SIFTED_MODE } from '../../../src/table/protocol.js'
import { utf8 } from '../../support/helpers.js'
import { SIFTED } from '../../support/runner.js'
import { expectLinear } from '../../support/steps.js'

const skip = { unmatched: 'skip' } as const
const texts = (tokens) => Array.from(tokens, ({ text }) => text)
const prose = 'Nothing in these words, или в этих, is what any of the rules look for.\n'.repeat(2000)

test('the lazy engine builds no states for text that cannot match', () => {
  const names = Array.from({ length: 80 }, (_, index) => `vendor${index}`)
  const rules = { key: names.map((name) => new RegExp(`[\\w.-]{0,50}?${name}=\\w{8}`)), password: /(?<=password=)\S+/ }
  for (const form of [String, utf8]) {
    const lexer = compile({ rules }, { engine: 'lazy' })
    const found = lexer.tokenize(form(`${prose}my.vendor77=12345678 ${prose}password=хх ${prose}`), skip)
    expect(texts(found)).toEqual(['my.vendor77=12345678', 'хх'])
    expect(lexer.stats.states).toBeLessThan(40)
  }
})

test('where hits are rare, only the text round them is classified', () => {
  const lexer = compile({ rules: { name: 'Шерлок' } })
  const loads = vi.spyOn(Window.prototype, 'load')
  expect(lexer.tokenize(`${prose.repeat(2)}Шерлок${prose}`, skip).length).toBe(1)
  const pieces = loads.mock.calls.filter(([, , search]) => !search)
  loads.mockRestore()
  expect(pieces.map(([position, to]) => [position, to - position < 100])).toEqual([[2 * prose.length, true]])
})

test('tokens that cover the text are left to the lanes', () => {
  const lexer = compile({ rules: { row: /[^\n]*\n/ } }, { engine: 'dense' })
  const { sift } = sifter
  const sifted: boolean[] = []
  const spy = vi.spyOn(sifter, 'sift').mockImplementation((...args) => {
    const result = sift(...args)
    sifted.push(getCore().words[SIFTED_MODE] > 0)
    return result
  })
  lexer.scan(`${'x'.repeat(999)}\n`.repeat(2000), () => {}, skip)
  spy.mockRestore()
  expect(sifted.length).toBeGreaterThan(25)
  expect(sifted.filter(Boolean).length).toBeLessThan(5)
})

test.each([
  ['a way back that never ends', { far: /[^!]*needle!/ }, 'needle '],
  ['a word that beats a rule that reads far', { word: ['x', 'y'], far: /x+/ }, 'x'],
])('time is linear with %s', (_, rules, piece) => {
  const lexer = compile({ strategy: 'first', rules }, { ...SIFTED, engine: 'lazy' })
  return expectLinear((size) => void lexer.tokenize(piece.repeat(size / piece.length), skip))
})

// It was compiled from version-3-search.json beside it, with SIFTED.
test('a version 3 table opens, with words and sieves', () => {
  const lexer = load(readFileSync(new URL('../../fixtures/version-3-search.splx', import.meta.url)))
  const input = `${prose}Oslo oslo 北京 вОЛГА VOLGA volt vol@x key=12${prose}`
  for (const form of [input, utf8(input)]) {
    const found = Array.from(lexer.tokenize(form, skip), ({ type, text }) => `${type} ${text}`).join()
    expect(found).toBe('city Oslo,city 北京,river вОЛГА,river VOLGA,river vol,mail vol@x,secret 12')
  }
})
