import { describe, expect, test } from 'vitest'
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

test('a malformed character in a spec, or in another encoding, gets a warning too', () => {
  const spec = write('old.json', Buffer.from('{"rules":\n{"w":"\xe9"}}', 'latin1'))
  expect(lex([spec], '').err).toMatch(/^old\.json:2:7: warning: malformed UTF-8 \(byte 0xE9 at offset 16\)/)
  const { err } = lex([words, '--unmatched', 'skip'], utf16('\ufeffa\nb\ud800c'))
  expect(err).toMatch(/^<stdin>:2:2: warning: read as utf-16le, this is U\+FFFD.*\n$/)
})

test('a summary counts the bytes of the file, or says that it cannot', () => {
  const summary = (args, input) =>
    run(['lex', words, '-f', 'summary', ...args], input)
      .out.split(/\s+/)
      .slice(2, 6)
  expect(summary([], 'été')).toEqual(['bytes', 'word', '1', '5'])
  expect(summary([], utf16('\ufeffété'))).toEqual(['bytes', 'word', '1', '6'])
  expect(summary(['-e', 'cp1252'], Buffer.from('été', 'latin1'))).toEqual(['bytes', 'word', '1', '3'])
  expect(summary(['-e', 'sjis'], Buffer.from([0x93, 0xfa]))).toEqual(['units', 'word', '1', '1'])
})
