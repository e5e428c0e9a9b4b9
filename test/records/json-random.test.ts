// scanJsonLines against JSON.parse: which lines are bad, and what each path holds.

import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { test } from 'vitest'
import { scanJsonLines } from '../../src/records/index.js'
import { slow } from '../support/effort.js'
import { blob, deliver, delivery, events, holds, lineEnd, linesOf } from './support.js'

const LONG = 'a_key_of_nineteen_u'
const PATHS = ['a', 'a.a', 'a.b.a', 'b.b', 'é', '😀.a', '', 'a/"', LONG, `${LONG}.a`, 'Ã©', 'a\\.b', '0']
const KEYS = [
  'a',
  'a',
  'a',
  'b',
  'b',
  '\\u0061',
  'ab',
  'é',
  'è',
  '\\u00E9',
  '😀',
  '😁',
  '\\ud83d\\ude00',
  '',
  'a\\/\\"',
  'a.b',
]

const oneOf = (...texts) => fc.constantFrom(...texts)
const blanks = oneOf('', '', '', ' ', '\t ')
const spaced = (token) => fc.tuple(blanks, token, blanks).map((parts) => parts.join(''))
const key = oneOf(...KEYS, LONG, `${LONG.slice(0, -1)}x`, '0').map((text) => `"${text}"`)
const inString = oneOf(...KEYS, '\\\\', '\\b\\f\\n\\r\\t', '\\ud800', '\\u0000', '\x7f', ' !#', '\u2028', '{[,:', LONG)
const string = fc.string({ unit: inString, maxLength: 4 }).map((text) => `"${text}"`)
const word = oneOf(
  'null',
  'true',
  'false',
  '0',
  '-0',
  '7',
  '-12.50',
  '1e3',
  '0E-0',
  '2.5e+10',
  '12345678',
  '1234567890.123456789',
)
const { value, object } = fc.letrec((tie) => ({
  value: spaced(fc.oneof({ maxDepth: 4 }, word, string, tie('object'), tie('object'), tie('array'))),
  array: fc.array(tie('value'), { maxLength: 2 }).map((items) => `[${items.join()}]`),
  object: fc
    .array(fc.tuple(spaced(key), tie('value')), { maxLength: 4 })
    .map((pairs) => `{${pairs.map((pair) => pair.join(':')).join()}}`),
}))
const junk = oneOf('', '', ...'"\\{}[],:.-+eE019utn/ \t\0\x1f\x0b\x0c\xa0\ufeff;Zg\'')
const damaged = fc
  .tuple(fc.oneof(object, value), fc.nat(), fc.nat(1), junk)
  .map(([text, at, count, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + count))

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
const valueAt = (root, path) =>
  path
    .split(/(?<!\\)\./)
    .map((key) => key.replace('\\.', '.'))
    .reduce((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined), root)

function assertAgrees(list, text, paths) {
  const lines = linesOf(text)
  assert.equal(list.length, lines.length)
  lines.forEach(({ source, line }, index) => {
    let root = null
    try {
      root = JSON.parse(source)
    } catch {
      assert.deepEqual(list[index], { line, bad: source })
      return
    }
    const expected = paths.map((path) => valueAt(root, path) ?? undefined)
    const cells = list[index].cells?.map((text, at) => {
      if (text === undefined || typeof expected[at] === 'string') return text
      assert.ok(source.includes(text) && text === text.trim())
      return JSON.parse(text)
    })
    assert.deepEqual({ ...list[index], cells }, { line, cells: expected })
  })
}

test('random lines, whole and damaged', async () => {
  const lines = fc.array(fc.tuple(fc.oneof(object, value, damaged, damaged, blanks), lineEnd), { minLength: 1 })
  const paths = fc.shuffledSubarray(PATHS)
  const property = fc.asyncProperty(lines, fc.boolean(), paths, delivery, async (lines, isCut, columns, how) => {
    const whole = `\n${lines.flat().join('')}`
    const { file, text, slice, encoding } = deliver(isCut ? whole.slice(0, -1) : whole, how)
    const onCell = (cell, from, to) =>
      assert.ok(slice(from, to) === cell || JSON.parse(`"${slice(from, to)}"`) === cell)
    assertAgrees((await events(scanJsonLines, file, { columns, encoding }, columns, onCell)).list, text, columns)
  })
  await holds(property, 600)
})

slow('every byte, put in or swapped in at every place of a line that has every kind of token', async () => {
  const line = '{"a":[-10.5e+1,0,true,false,null,{},[]],"b":"\\u00aF\\n"}'
  const lines = []
  for (let at = 0; at <= line.length; at++) {
    for (let byte = 0; byte < 256; byte += byte < 128 ? 1 : 21) {
      for (const count of [0, 1]) lines.push(line.slice(0, at) + String.fromCharCode(byte) + line.slice(at + count))
    }
  }
  const text = lines.join('\n')
  const options = { columns: ['a', 'b'], encoding: 'latin1' }
  const { list } = await events(scanJsonLines, blob(Buffer.from(text, 'latin1')), options, options.columns)
  assertAgrees(list, text, options.columns)
})

test('the countries of world-countries, one to a line', async () => {
  const countries = JSON.parse(readFileSync('node_modules/world-countries/dist/countries.json', 'utf8'))
  const plain = countries.map((country) => JSON.stringify(country)).join('\n')
  const escaped = plain.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const columns = ['name.common', 'translations.jpn.official', 'name.native', 'area', 'latlng', 'landlocked', 'no.such']
  for (const text of [plain, escaped]) {
    assertAgrees((await events(scanJsonLines, blob(text), { columns }, columns)).list, text, columns)
  }
})
