// The lazy engine, and patterns that need the host's RegExp.

import { describe, expect, test } from 'vitest'
import * as spanlex from '../../src/index.js'
import { texts, thrownBy, utf8 } from '../support/helpers.js'
import { seeded, someChunkings } from '../support/random-input.js'
import { Subject } from '../support/runner.js'

const { compile, check, LexError, SpecError, TableError } = spanlex

describe('lazy', () => {
  const explosive = { rules: { tail: /[01]*1[01]{24}/, bit: /[01]/, space: ' ' } }
  const random = seeded(1)
  const bits = (length, gap) => Array.from({ length }, () => (random(gap) ? '01'[random(2)] : ' ')).join('')

  test('auto is dense where it can be, and lazy past maxStates', () => {
    const spec = { rules: { tail: /[01]*1[01]{6}/ } }
    expect([{}, { maxStates: 50 }].map((options) => compile(spec, options).stats.engine)).toEqual(['dense', 'lazy'])
    expect(compile(explosive).stats.engine).toBe('lazy')
  })

  test('dense refuses a spec past maxStates and points to the lazy engine', () => {
    const error = thrownBy(() => compile(explosive, { engine: 'dense', maxStates: 1000 }))
    expect(error).toBeInstanceOf(SpecError)
    expect(error.message).toMatch(/lazy/)
    expect(error.message).toMatch(/maxStates/)
  })

  test('a spec with 2^25 states is right in every configuration', () => {
    const subject = new Subject(spanlex, explosive, { big: true })
    expect(subject.check(bits(3000, 40), {}, { chunkings: someChunkings(1), stride: 5 })).toBeGreaterThan(0)
  })

  test('the cache stays within cacheBytes, also in the middle of one token', () => {
    const lexer = compile(explosive, { cacheBytes: 65_536 })
    const input = `${bits(100_000, 1e9)}1${'0'.repeat(24)}`
    expect(lexer.tokenize(input).end(0)).toBe(input.length)
    expect(lexer.stats.tableBytes).toBeLessThanOrEqual(65_536)
  })
})

test('the dense table is minimal and its classes are merged', () => {
  const stats = (pattern) => compile({ rules: { t: pattern } }).stats
  expect(stats(/(?:[a-z]|[a-z][a-z]+);|[a-z]{3};/).states).toBe(stats(/[a-z]+;/).states)
  expect(stats(/[a-z]+;/).classes).toBeLessThan(10)
  expect(stats(/\p{L}+/u).states).toBeLessThan(20)
})

describe('host patterns', () => {
  const HOSTED = [/(a)\1/, /(?<q>a)\k<q>/, /a(?=(?<q>b*)c)/, /(?<=a{65})c/, /a(?=b(?<=ab+))/, /(?<=(?=ab)..)c/]

  test.each(HOSTED)('%s is one', (twin) => {
    const spec = { rules: { plain: 'x', twin } }
    expect(check(spec)).toContainEqual(
      expect.objectContaining({ severity: 'warning', code: 'host-pattern', rule: 'twin' }),
    )
    for (const refused of [() => compile(spec, { hostPatterns: false }), () => compile({ ...spec, strategy: 'posix' })])
      expect(thrownBy(refused).diagnostics).toMatchObject([{ severity: 'error', rule: 'twin' }])

    const lexer = compile(spec)
    const naming = expect.stringContaining('twin')
    expect(thrownBy(() => lexer.stream())).toBeInstanceOf(LexError)
    expect(thrownBy(() => lexer.stream())).toMatchObject({ code: 'host-pattern', message: naming })
    expect(thrownBy(() => lexer.serialize())).toBeInstanceOf(TableError)
    expect(thrownBy(() => lexer.serialize()).message).toEqual(naming)
  })

  test.each([
    /a(?=b{16})/,
    /a(?=b{17})/,
    /a(?=b*(?!cd))/,
    /\w+(?=\s*\()/,
    /a(?!b*c)|(?=.*;)d/,
    /a(?!-?\d)/,
    /(?:(?!\*\/)[^])+/,
    /a(?=b\b|c$)/,
    /(?<![a-z_])a/,
    /(?<=^|\n)a/,
    /(?<=ab{1,63})a/,
    /(?<=\w+-)1/,
    /a(?=b(?<=ab))/,
    /a(?=;|$)/,
    /[\q{AB|c}]/iv,
  ])('%s is not', (pattern) => {
    const subject = new Subject(spanlex, { rules: { pattern } })
    const input = `a${'b'.repeat(16)}a-1\na;*/ab ac`
    expect(subject.check(input, { unmatched: 'token' }, { stride: 3 })).toBeGreaterThan(0)
  })

  test.each([
    [/(?=(a+))\1b/, 'aab aa'],
    [{ regex: '\\1(a)' }, 'aa'],
    [/(?:(a)|b)\1c/, 'aac bc bbc'],
    [/(é)\1/i, 'éÉ Éé'],
    [/(.)\1/u, '🦀🦀🦀🦁'],
    [/x(?<=(\w)x)\1/, 'axa bxa'],
    [/(?<!^.*#.*)a/m, 'a#a\na'],
    [/(?<=^a)b|(?<=\ufeffa)c/, '\ufeffab'],
    [/(?<=^a)b|(?<=\ufeffa)c/, '\ufeffac'],
  ])('%s on %j', (pattern, input) => {
    const subject = new Subject(spanlex, { rules: { pattern } }, { host: true })
    expect(subject.check(input, { unmatched: 'token' })).toBeGreaterThan(0)
  })

  test('the host sees the whole input, further than a window in both directions', () => {
    const lexer = compile({ rules: { open: /<(?=[^>]*>)/, close: /(?<=<[^>]*)>/, body: /é+/ } })
    const input = `<${'é'.repeat(150_000)}>`
    for (const source of [input, utf8(input)]) expect(texts(lexer.tokenize(source)).join('') === input).toBe(true)
  })

  test('the host is asked only where its pattern could win', () => {
    const lexer = compile({ rules: { fence: /(#+)\w*\1/, name: /\w+/, space: ' ' } })
    const { exec } = RegExp.prototype
    let asked = 0
    RegExp.prototype.exec = function (text) {
      if (this.source.includes('(#+)')) asked++
      return exec.call(this, text)
    }
    try {
      expect(lexer.tokenize(`${'abc '.repeat(5000)}##a##`).length).toBe(10_001)
    } finally {
      RegExp.prototype.exec = exec
    }
    expect(asked).toBe(1)
  })
})

test('astral characters spelled as surrogate pairs do not multiply the classes', () => {
  const unit = (code) => `\\u${code.toString(16)}`
  const pairs = Array.from({ length: 128 }, (_, i) => `${unit(0xd800 + i)}[${unit(0xdc00 + i)}-${unit(0xdd00 + i)}]`)
  const lexer = compile({ rules: { name: { regex: `(?:[a-z]|${pairs.join('|')})+` } } })
  expect(lexer.stats.classes).toBe(2)
  const tokens = lexer.tokenize('a\ud801\udd01\ud801\udd02\ud801\udc00\ud801\udc01', { unmatched: 'token' })
  expect(Array.from(tokens, ({ type, end }) => `${type} ${end}`)).toEqual(['name 3', '$error 7', 'name 9'])
})

test('lanes that run past the input do not read what a larger alphabet left there', () => {
  const letters = Array.from({ length: 3000 }, (_, i) => String.fromCharCode(0x4e00 + i))
  const wide = compile({ rules: letters.map((match, i) => ({ type: `t${i}`, match })) }, { engine: 'lazy' })
  expect(wide.tokenize(letters.slice(-50).join('').repeat(200)).length).toBe(10_000)
  expect(compile({ rules: { a: 'a' } }).tokenize('a'.repeat(4500)).length).toBe(4500)
})
