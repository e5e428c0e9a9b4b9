// Tables that earlier releases saved must always open. Never write these fixtures again; add one for a new version.

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import * as spanlex from '../../src/index.js'
import { load } from '../../src/runtime/index.js'
import { BODY_AT, Forger } from '../support/forged-tables.js'
import { pour, thrownBy, types, utf8 } from '../support/helpers.js'

const fixture = (version) => readFileSync(new URL(`../fixtures/version-${version}.splx`, import.meta.url))
const values = (tokens) => Array.from(tokens, ({ type, value }) => [type, value])
const HOOKS = {
  number: { value: Number },
  raw: { extend: (rest) => rest.indexOf('%') + 1 || undefined },
  line: { extend: (rest, _, isEnd) => rest.indexOf('\n') + 1 || (isEnd ? rest.length : undefined) },
}

test('a version 1 table opens, with every feature of the format', () => {
  const lexer = load(fixture(1), { hooks: HOOKS })
  const tokens = lexer.tokenize('IF größe𐐀 --x -12\n# top\n<k> %a b% "one $n; two" #!', { unmatched: 'token' })
  expect(values(tokens)).toEqual([
    ['keyword', 'IF'],
    ['name', 'größe𐐀'],
    ['minus', '-'],
    ['minus', '-'],
    ['name', 'x'],
    ['number', -12],
    ['heading', '# top'],
    ['pair', '<k>'],
    ['raw', '%a b%'],
    ['hole', '"one $'],
    ['name', 'n'],
    ['string', ' two"'],
    ['$error', '#'],
    ['leave', '!'],
  ])
  expect(tokens.groups(7)).toEqual({ key: 'k' })
  expect(tokens.mode).toBe('text')
})

// It was compiled from version-2.json beside it, with these hooks.
test('a version 2 table opens, with every feature of the format', () => {
  const lexer = load(fixture(2), { hooks: HOOKS })
  const input = 'f (g ( ) $a$ $$ $a$([=[]]]=]] <b x></i></b> 1px 2é "s"x; "t{) # u'
  const expected = [
    ['call', 'f'],
    ['open', '('],
    ['name', 'g'],
    ['open', '('],
    ['close', ')'],
    ['dollar', '$a$ $$ $a$'],
    ['open', '('],
    ['long', '[=[]]]=]'],
    ['out', ']'],
    ['element', '<b x></i></b>'],
    ['number', 1],
    ['unit', 'px'],
    ['number', 2],
    ['name', 'é'],
    ['string', '"s"'],
    ['suffix', 'x;'],
    ['hole', '"t{'],
    ['close', ')'],
    ['unclosed', ' # u'],
  ]
  const tokens = lexer.tokenize(input)
  expect(values(tokens)).toEqual(expected)
  expect(pour(lexer.stream(), utf8(input), 1).flatMap(values)).toEqual(expected)
  expect([tokens.groups(9), tokens.mode, tokens.stack]).toEqual([{ tag: 'b' }, 'string', []])
  expect(values(lexer.tokenize('# u'))).toEqual([
    ['line', '# u'],
    ['eof', ''],
  ])
  expect(types(lexer.tokenize('""', { keepSkipped: true }))).toEqual(['string', 'quiet'])
  expect(thrownBy(() => lexer.tokenize('@ab?')).failure).toEqual({
    offset: 3,
    line: 1,
    col: 4,
    rules: ['label', 'path'],
  })
})

// It was compiled from version-3.json beside it.
test('a version 3 table opens, with matchers and a long lookbehind', () => {
  const input = 'é größe=1- "a\\"é"; [=[]]]=] [[x]] <b x></i></b> cost: 12 3'
  for (const form of [input, utf8(input)]) {
    const tokens = load(fixture(3)).tokenize(form, { only: ['pair', 'quoted', 'long', 'element', 'price'] })
    expect(Array.from(tokens, ({ text }, i) => [text, tokens.groups(i)])).toEqual([
      ['größe=1-', { key: 'größe', digit: undefined, dash: '-' }],
      ['"a\\"é"', { text: 'a\\"é', after: ';' }],
      ['[=[]]]=]', undefined],
      ['[[x]]', undefined],
      ['<b x></i></b>', { tag: 'b' }],
      ['12', { amount: '12' }],
    ])
  }
})

test('a version 1 table has no list of the rules in each state, and still tells where they fail', () => {
  const { failure } = thrownBy(() => load(fixture(1), { hooks: HOOKS }).tokenize('<k?'))
  expect(failure).toEqual({ offset: 2, line: 1, col: 3, rules: ['pair'] })
})

test.each([1, 2])(
  'the grammar of a version %i table does no harm with a byte changed and a right checksum',
  (version) => {
    const forger = new Forger(spanlex)
    const table = Uint8Array.from(fixture(version))
    const outcomes = new Set()
    for (let at = BODY_AT; at < 350; at++) outcomes.add(forger.attempt(table.with(at, table[at] ^ 1), HOOKS))
    expect(outcomes).toEqual(new Set([true, false]))
  },
)
