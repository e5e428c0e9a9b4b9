// Lookbehind of several characters, wherever the text before a token must be kept.

import { expect, test } from 'vitest'
import { openDocument } from '../../src/document/index.js'
import { indexFile, scanFile } from '../../src/file/index.js'
import * as spanlex from '../../src/index.js'
import { cutsEvery } from '../support/drivers.js'
import { slow } from '../support/effort.js'
import { texts, thrownBy, utf8 } from '../support/helpers.js'
import { Subject } from '../support/runner.js'

const { check, compile } = spanlex
const SKIP = { unmatched: 'skip' } as const

// The longest there is: 256 bytes, and a test of the character before those.
const LONGEST = /(?<=(?<!🦁)🦀{64})\w+/u
const crabs = (count) => '🦀'.repeat(count)
const round = (index) =>
  `${' '.repeat(index % 7)}${['🦁', '🐙', '\n'][index % 3]}${crabs(64 - (index % 5 ? 0 : 1))}w${index}`
const rounds = (count) => Array.from({ length: count }, (_, index) => round(index)).join('')
const matches = (text, pattern = LONGEST) => text.match(new RegExp(pattern, 'gu')) ?? []

test('64 characters of four bytes are seen across chunks and windows', () => {
  const subject = new Subject(spanlex, { rules: { word: LONGEST } })
  const chunkings = (length) => [cutsEvery(length > 2000 ? 1021 : 1, length)]
  expect(subject.check(rounds(5), SKIP, { chunkings, stride: 3 })).toBeGreaterThan(0)
  expect(subject.check(rounds(600), SKIP, { chunkings, stride: 11 })).toBeGreaterThan(0)
})

test('a file, its parts and its index see them', async () => {
  const lexer = compile({ rules: { word: LONGEST } })
  const text = rounds(3000)
  const file = new Blob([utf8(text)])
  const found = []
  await scanFile(lexer, file, (tokens) => void found.push(...texts(tokens)), SKIP)
  expect(found).toEqual(matches(text))

  const index = await indexFile(lexer, file, SKIP)
  const parts = index.split(5)
  const inParts = []
  for (const part of parts)
    await scanFile(lexer, file, (tokens) => void inParts.push(...texts(tokens)), { ...SKIP, part })
  expect(parts.length).toBeGreaterThan(1)
  expect(inParts).toEqual(found)
})

test('an edit changes the token that is 64 characters after it', () => {
  const lexer = compile({ rules: { word: LONGEST, crab: '🦀' } })
  let text = rounds(100)
  const document = openDocument(lexer, text, SKIP)
  for (const at of Array.from(text.matchAll(/🦁/gu), ({ index }) => index)) {
    document.edit(at, at + 2, '🐙')
    text = `${text.slice(0, at)}🐙${text.slice(at + 2)}`
  }
  expect(texts(document.tokens()).filter((token) => token !== '🦀')).toEqual(matches(text))
})

test('a group inside one is read from a stream, and by until', () => {
  const pair = /(?<=\b(?<key>\w{1,60})=)\d+/
  const subject = new Subject(spanlex, { rules: { pair, raw: { match: /(?<=(\w{9}) )</, until: '$1' } } })
  const input = `${'k'.repeat(60)}=1 b=2 delimiter <a=3 delimiter c=4`
  expect(subject.check(input, SKIP, { chunkings: (length) => [cutsEvery(1, length)], stride: 3 })).toBeGreaterThan(0)
})

test('many of them share a table, with more badges than a byte has symbols', () => {
  const names = Array.from({ length: 100 }, (_, index) => `key${index}`)
  const lexer = compile({ rules: names.map((type) => ({ type, match: new RegExp(`(?<=${type}=)[a-f]+`) })) })
  const input = names.map((name) => `${name}=abc ${name}:abc`).join('\n')
  for (const one of [lexer, spanlex.load(lexer.serialize())])
    expect(Array.from(one.tokenize(input, SKIP), ({ type }) => type)).toEqual(names)
})

slow('those that are too large together go to the host, and check says so', () => {
  const spec = { rules: [...'abcdefghijkl'].map((type) => ({ type, match: new RegExp(`(?<=${type}.{0,30})${type}`) })) }
  const { diagnostics } = thrownBy(() => compile(spec, { hostPatterns: false }))
  expect(diagnostics[0]).toMatchObject({ code: 'host-pattern', message: expect.stringContaining('too large') })
  expect(texts(compile(spec).tokenize('abacb', SKIP))).toEqual(['a', 'b'])
})

test('check has nothing against one, and blames no rule beside it', () => {
  expect(check({ rules: { secret: /(?<=password=)\S+/, space: /\s/ } })).toEqual([])
  const rules = { secret: /(?<=key=)\w+/, name: /\w+/, other: /\W/ }
  for (const strategy of ['longest', 'first', 'posix']) expect(check({ strategy, rules })).toEqual([])
})
