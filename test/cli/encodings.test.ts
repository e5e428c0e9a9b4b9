import fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { decodeInput } from '../../src/cli/io/decode.js'
import { compile } from '../../src/index.js'
import { jsonLines, WORDS, workspace } from './run.js'

const { run, write } = workspace()
const words = write('words.json', WORDS)
const lex = (args, input) => {
  const result = run(['lex', '-f', 'jsonl', ...args], input)
  return { ...result, tokens: jsonLines(result.out).map(({ text, line, col }) => `${text}@${line}:${col}`) }
}

const utf16 = (text) => Buffer.from(text, 'utf16le')
const FORMS = [
  ['UTF-8', (text) => Buffer.from(text), []],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`), []],
  ['UTF-16LE', (text) => utf16(`\ufeff${text}`), []],
  ['UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16(), []],
  ['UTF-16BE by name', (text) => utf16(text).swap16(), ['-e', 'utf-16be']],
  ['a mark against the option', (text) => utf16(`\ufeff${text}`), ['-e', 'shift_jis']],
  ['Latin-1', (text) => Buffer.from(text, 'latin1'), ['-e', 'latin1']],
  ['windows-1252', (text) => Buffer.from(text, 'latin1'), ['-e', 'cp1252']],
] as const

describe.each(FORMS)('%s', (_, encode, args) => {
  test('input, JSON specs and Lex files', () => {
    const input = encode('été\r\né\ré\n é')
    const json = '{"rules":{\r\n"s":{"match":{"regex":"\\\\s"},"skip":true},\r"w":{"regex":"[ét]+"}}}'
    for (const spec of [write('form.json', encode(json)), write('form', encode('ignore=[ \\r\\n]\rw=[ét]+\r\n'))]) {
      expect(lex([spec, ...args], input)).toMatchObject({ tokens: ['été@1:1', 'é@2:1', 'é@3:1', 'é@4:2'], err: '' })
    }
  })
})

test('offsets count bytes of UTF-8, and UTF-16 units of other encodings', () => {
  const starts = (args, input) => jsonLines(lex([words, ...args], input).out).map(({ start }) => start)
  expect(starts([], '\ufeffé a')).toEqual([3, 6])
  expect(starts([], utf16('\ufeffé a'))).toEqual([1, 3])
  expect(starts(['-e', 'shift_jis'], Buffer.from([0x93, 0xfa, 0x20, 0x61]))).toEqual([0, 2])
})

test('windows-1252 is not Latin-1, and latin1 takes no mark', () => {
  expect(lex([words, '-e', 'windows-1252'], Buffer.from([0x8a])).tokens).toEqual(['Š@1:1'])
  expect(lex([words, '-e', 'latin1'], Buffer.from([0xff, 0xfe])).tokens).toEqual(['ÿþ@1:1'])
})

test('a spec in UTF-8 stays so when the input has another encoding', () => {
  const spec = write('day.json', '{"rules":{"day":"日"}}')
  expect(lex([spec, '-e', 'shift_jis'], Buffer.from([0x93, 0xfa])).tokens).toEqual(['日@1:1'])
})

test('UTF-16 with no mark is read with a warning, and UTF-32 is refused', () => {
  expect(lex([words], utf16('ab cd'))).toMatchObject({
    tokens: ['ab@1:1', 'cd@1:4'],
    err: expect.stringMatching(/warning: .*utf-16le/),
  })
  const wide = Buffer.from('fffe000061000000', 'hex')
  expect(lex([words], wide)).toMatchObject({ status: 1, err: expect.stringContaining('UTF-32') })
})

test('malformed UTF-8 gets one warning that says where', () => {
  const input = write('old.txt', Buffer.from('a\r\nb caf\xe9 \xe9', 'latin1'))
  const { status, err } = lex([words, input, '--unmatched', 'token'], '')
  expect(err).toMatch(/^old\.txt:2:6: warning: malformed UTF-8 \(byte 0xE9 at offset 8\).*--encoding.*\n$/)
  expect(status).toBe(0)
})

test('the place is the same far into a file and into a pipe', () => {
  const bytes = Buffer.concat([
    Buffer.from(`\ufeff${'日本\r\n'.repeat(70_000)}${'𐌀 '.repeat(70_000)}`),
    Buffer.from([0xe6]),
  ])
  for (const file of [write('far.txt', bytes), '-']) {
    const { err } = run(['lex', words, file, '-f', 'count', '--unmatched', 'skip'], bytes)
    expect(err).toContain(`:70001:210001: warning: malformed UTF-8 (byte 0xE6 at offset ${bytes.length - 1})`)
  }
})

test('a decomposed letter in a spec gets a warning', () => {
  const { err } = lex([write('nfd.json', '{"rules":{"w":"e\u0301"}}')], '')
  expect(err).toMatch(/^nfd\.json:1:16: warning: "é" is saved as a letter and a combining mark/)
})

describe('for every cutting of the input', () => {
  afterEach(() => vi.restoreAllMocks())
  const lexer = compile({ rules: { bad: '\ufffd', other: /[^]/u } })
  const good = fc.constantFrom('a', '\n', '\r', 'é', '日', '😀')
  const cuts = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1 })

  async function agrees(bytes, encoding, sizes) {
    const stderr = vi.spyOn(process.stderr, 'write').mockClear().mockReturnValue(true)
    async function* chunks() {
      for (let at = 0, turn = 0; at < bytes.length; turn++) {
        const chunk = bytes.subarray(at, at + sizes[turn % sizes.length])
        at += chunk.length
        yield chunk
      }
    }
    const parts = []
    for await (const part of decodeInput({ name: 'f', chunks, canReread: false, reread: () => [] }, undefined))
      parts.push(part)
    const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes)
    expect(encoding === 'utf-8' ? Buffer.concat(parts) : parts.join('')).toEqual(encoding === 'utf-8' ? bytes : text)
    const bad = [...lexer.tokenize(text)].find(({ type }) => type === 'bad')
    const places = stderr.mock.calls.map(([message]) => /f:\d+:\d+/.exec(String(message))?.[0])
    expect(places).toEqual(bad ? [`f:${bad.line}:${bad.col}`] : [])
  }

  test('the warning is at the first malformed UTF-8', async () => {
    const broken = fc.constantFrom('80', 'c3', 'e697', 'f09f98', 'eda080', 'c0af').map((hex) => Buffer.from(hex, 'hex'))
    const piece = fc.oneof({ arbitrary: good.map((text) => Buffer.from(text)), weight: 8 }, broken)
    const property = fc.asyncProperty(fc.constantFrom('', '\ufeff'), fc.array(piece), cuts, (mark, pieces, sizes) =>
      agrees(Buffer.concat([Buffer.from(mark), ...pieces]), 'utf-8', sizes),
    )
    await fc.assert(property, { seed: 1, numRuns: 500 })
  })

  test('UTF-16 decodes the same', async () => {
    const piece = fc.oneof({ arbitrary: good, weight: 8 }, fc.constant('\ud800'))
    const property = fc.asyncProperty(fc.array(piece), cuts, (pieces, sizes) =>
      agrees(utf16(`\ufeff${pieces.join('')}`), 'utf-16le', sizes),
    )
    await fc.assert(property, { seed: 1, numRuns: 300 })
  })
})
