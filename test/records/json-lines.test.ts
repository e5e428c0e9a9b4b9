import { expect, test } from 'vitest'
import { scanJsonLines } from '../../src/records/index.js'
import { rejection } from '../file/support.js'
import { blob, read } from './support.js'

test('a text is a string’s value, or the source of any other value', async () => {
  const line = '{"s":"a\\tb","n":1.50,"o":{ "k": [1, 2] },"z":null,"log.level":"warn"}'
  const { all } = await read(scanJsonLines, line, { columns: ['s', 'n', 'o', 'o.k', 'o.k.0', 'z', 'log\\.level'] })
  expect(Object.values(all[0])).toEqual(['a\tb', '1.50', '{ "k": [1, 2] }', '[1, 2]', undefined, undefined, 'warn'])
})

test('the columns are the keys of the first object, unless they are given', async () => {
  const { all, columns } = await read(scanJsonLines, '[]\n{bad\n{"a.b":1,"c":2}\n{"c":3,"d":4}', { onBadRow() {} })
  expect(columns).toEqual(['a.b', 'c'])
  expect(all).toEqual([{}, { 'a.b': '1', c: '2' }, { c: '3' }])
  await expect(scanJsonLines(blob('{"a":1}'), (rows) => rows.column('b'))).rejects.toThrow(/List it in the option/)
})

test.each([
  ['{"é":1,}', '"}" is out of place at column 8'],
  ['{"a":1},', '"," is out of place at column 8'],
  ['{"a":"\t"}', '"\\t" is out of place at column 7'],
  ['{“a”:1}', '"“" (U+201C) is out of place at column 2'],
  ['{', 'it ends inside a value'],
  ['  ', 'it has only blanks'],
])('%j is refused with the cause', async (text, cause) => {
  const error = await rejection(read(scanJsonLines, `{}\r\n${text}\r\n{}`))
  expect(error).toMatchObject({ code: 'json', line: 2, text })
  expect(error.message).toContain(`Line 2 is not JSON, since ${cause}`)
})

test('values may nest to any depth', async () => {
  const deep = `${'[{"a":'.repeat(100_000)}0${'}]'.repeat(100_000)}`
  const text = `{"a":${deep},"b":1}\n${deep.slice(0, -2)}]]\n`
  const { all, badRows } = await read(scanJsonLines, text, { columns: ['b', 'a.a'], onBadRow() {} })
  expect([all, badRows]).toEqual([[{ b: '1' }], 1])
})

test('malformed bytes in a key do not make it another', async () => {
  const lines = ['\xe9', '\xc3', '\xe0\x83\xa9', '\xc1\xa1', '\xc3\xa9'].map((key) => `{"\\u0078${key}":1}\n`)
  const { all } = await read(scanJsonLines, Buffer.from(lines.join(''), 'latin1'), { columns: ['xé', 'xa'] })
  expect(all).toEqual([{}, {}, {}, {}, { xé: '1' }])
})
