// scanLines against `exec` on each line.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { scanLines } from '../../src/records/index.js'
import { rejection } from '../file/support.js'
import { blob, by, deliver, delivery, events, holds, lineEnd, linesOf, read } from './support.js'

const PATTERNS = [
  /^(?<a>\S+) .* (?<b>\d{2})$/,
  /(?<a>\w+)=(?<b>[^ ]*)/g,
  /^(?<a>[^=]*)=?(?<b>[^]*)$/,
  /(?<a>\s+)$|(?<b>^\d)/m,
  /(?<=\s|^)(?<a>\p{L}+)(?![^])|\b(?<b>A)\b/iu,
  /(?:(?<a>a)|(?<b>\d))+/y,
  /(?<a>.)(?<b>.)\k<a>/s,
  /(?<=(?<a>\d.))(?<b>\D*?)(?= |$)/,
]

test('each line has the groups that exec finds in it alone', async () => {
  const unit = fc.constantFrom('a', 'a', 'b', '12', '7', ' ', ' ', '=', 'é', '\u2028', '\xa0', 'word'.repeat(9))
  const lines = fc.array(fc.tuple(fc.string({ unit }), lineEnd))
  const property = fc.asyncProperty(fc.constantFrom(...PATTERNS), lines, delivery, async (pattern, lines, how) => {
    const { file, text, slice, encoding } = deliver(lines.flat().join('').slice(0, -1), how)
    const expected = linesOf(text).map(({ source, line }) => {
      const groups = new RegExp(pattern).exec(source)?.groups
      return groups ? { line, cells: [groups.a, groups.b] } : { line, bad: source }
    })
    const onCell = (cell, from, to) => assert.equal(slice(from, to), cell)
    assert.deepEqual((await events(by(pattern), file, { encoding }, ['a', 'b'], onCell)).list, expected)
  })
  await holds(property, 600)
})

test('a repeat before plain text stops where exec has it stop, among many near misses', async () => {
  const repeat = fc.constantFrom(
    '.*',
    '.*?',
    '.+',
    '.+?',
    '[^=]*',
    '[^=]*?',
    '\\S+?',
    '[ab]*?',
    '\\w*',
    '(?:a|b)*?',
    '',
  )
  const plain = fc.constantFrom('a', ' ', 'ab', '= ', 'ab=', 'ab=\\d', ' \\d{2}', '\\s', '$', '')
  const pattern = fc
    .tuple(fc.constantFrom('', '^'), repeat, plain, repeat, plain)
    .map(([start, a, first, b, second]) => new RegExp(`${start}(?<a>${a})${first}(?<b>${b})${second}`))
  const unit = fc.constantFrom('a', 'b', 'ab', 'ab=', '=', ' ', '1', '23', 'x'.repeat(15), 'ab'.repeat(9))
  const lines = fc.array(fc.string({ unit, minLength: 1, maxLength: 16, size: 'max' }), { minLength: 12 })
  const property = fc.asyncProperty(pattern, lines, async (pattern, lines) => {
    const { list } = await events(by(pattern), blob(`${lines.join('\n')}\n`), {}, ['a', 'b'])
    assert.deepEqual(
      list.map(({ cells }) => cells),
      lines.map((line) => pattern.exec(line)?.slice(1)),
    )
  })
  await holds(property, 400)
})

test('the columns are the named groups, in order', async () => {
  const { all, columns } = await read(by(/(?<z>.)(.)(?<a>.*)/), '😀😀\nxyz')
  expect(columns).toEqual(['z', 'a'])
  expect(all).toEqual([
    { z: '\ud83d', a: '😀' },
    { z: 'x', a: 'z' },
  ])
  await expect(scanLines(blob('a'), /(a)/, (rows) => rows.column(1))).rejects.toThrow(/is a named group/)
})

test('a line that would take a RegExp for ever is refused at once', async () => {
  const error = await rejection(read(by(/^(?<a>x+x+)+y/), `xxy\n${'x'.repeat(200_000)}\n`))
  expect(error).toMatchObject({ code: 'unmatched', line: 2 })
  expect(error.message).toBe(`Line 2 does not match the pattern:\n  ${'x'.repeat(100)}…`)
})

test('a blank that cannot be seen is named', async () => {
  expect((await rejection(read(by(/\d$/), '1 '))).message).toMatch(/pattern, and has a blank at one end/)
  expect((await rejection(read(by(/\d$/), '\t'))).message).toMatch(/pattern, and has only blanks/)
})

test('the pattern must be a RegExp', async () => {
  await expect(scanLines(blob('a'), '(?<a>a)', () => {})).rejects.toThrow(/takes a file, a RegExp and a function/)
})
