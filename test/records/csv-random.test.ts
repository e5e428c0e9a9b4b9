// scanCsv against csv-parse on what both take, and against a model made of RegExps on any text at all.

import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { scanCsv } from '../../src/records/index.js'
import { deliver, delivery, events, holds, lineEnd, read } from './support.js'

const WIDTH = 4
const COLUMNS = [0, 1, 2, 3]
const padded = (cells) => COLUMNS.map((column) => cells[column])
const separator = fc.constantFrom(',', ';', '\t', '|')
const pieces = [
  'a',
  '12',
  ' ',
  ',',
  ';',
  '\t',
  '|',
  '"',
  '\n',
  '\r',
  '\r\n',
  'é',
  '😀',
  'x'.repeat(13),
  'x'.repeat(31),
  '\0',
]
const cellText = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 })

function written({ text, isQuoted }, separator) {
  return isQuoted || text.includes(separator) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

test('a well-formed file has the cells that csv-parse finds, whatever its separator', async () => {
  const row = fc.tuple(fc.array(fc.record({ text: cellText, isQuoted: fc.boolean() }), { maxLength: WIDTH }), lineEnd)
  const property = fc.asyncProperty(
    separator,
    fc.array(row),
    fc.boolean(),
    delivery,
    async (delimiter, rows, isCut, how) => {
      const lines = rows.map(([cells, end]) => cells.map((cell) => written(cell, delimiter)).join(delimiter) + end)
      const whole = `${[...'abcd'].join(delimiter)}\n${lines.join('')}`
      const { file, text, slice, encoding } = deliver(isCut ? whole.replace(/[\r\n]+$/, '') : whole, how)
      const expected = parse(text, {
        delimiter,
        record_delimiter: ['\r\n', '\n', '\r'],
        relax_column_count: true,
        raw: true,
      })
        .filter(({ raw }) => /[^\r\n]/.test(raw.replaceAll(delimiter, '')) && (raw.includes(delimiter) || raw.trim()))
        .map(({ record }) => padded(record))
      const onCell = (cell, from, to) => assert.equal(slice(from, to), cell.replaceAll('"', '""'))
      const { list, columns } = await events(scanCsv, file, { encoding }, COLUMNS, onCell)
      assert.deepEqual([columns, ...list.map(({ cells }) => cells)], expected)
    },
  )
  await holds(property, 600)
})

/** The rows after the header. */
function model(text) {
  const cell = /"((?:[^"]|"")*)"(?=[,\r\n]|$)|"(?:[^",\r\n]|"")*"[^",\r\n][^,\r\n]*|(?!")[^,\r\n]*/y
  const list = []
  for (let at = text.indexOf('\n') + 1; at < text.length; at += text.startsWith('\r\n', at) ? 2 : 1) {
    const [start, cells] = [at, []]
    let match = null
    do {
      cell.lastIndex = at
      match = cell.exec(text)
      at = match ? cell.lastIndex : at + text.slice(at).search(/[\r\n]|$/)
      cells.push(match?.[1]?.replaceAll('""', '"') ?? match?.[0])
    } while (text[at] === ',' && ++at)
    const [source, line] = [text.slice(start, at), text.slice(0, start).split(/\r\n?|\n/).length]
    if (!match || cells.slice(WIDTH).some(Boolean)) list.push({ line, bad: source })
    else if (!/^(,*|[ \t]*)$/.test(source)) list.push({ line, cells: padded(cells) })
  }
  return list
}

test('any text has the rows, the bad rows and the lines of the model', async () => {
  const soup = fc.string({ unit: fc.constantFrom(...pieces, '"', ',', ',"', '",', '\n'), size: 'medium' })
  const property = fc.asyncProperty(soup, delivery, async (body, how) => {
    const { file, text, encoding } = deliver(`a,b,c,d\n${body}`, how)
    assert.deepEqual((await events(scanCsv, file, { encoding }, COLUMNS)).list, model(text))
  })
  await holds(property, 900)
})

test('the table of world-countries has the rows that csv-parse finds', async () => {
  const bytes = readFileSync('node_modules/world-countries/dist/countries.csv')
  const { all } = await read(scanCsv, bytes)
  expect(all.length).toBeGreaterThan(200)
  expect(all).toEqual(parse(bytes, { delimiter: ';', columns: true }))
})
