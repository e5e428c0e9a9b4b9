import { describe, expect, test } from 'vitest'
import { RecordError, scanCsv } from '../../src/records/index.js'
import { chunked, rejection } from '../file/support.js'
import { slow } from '../support/effort.js'
import { blob, events, read } from './support.js'

const columns = ['region', 'amount']
const ROWS = [
  { region: 'EMEA', amount: '1' },
  { region: 'a, b', amount: '2' },
]
const failure = (text, options = {}) => rejection(read(scanCsv, text, options))

/** The rows, which must be the same if the file comes a byte at a time. */
async function rowsOf(text, options = {}) {
  const bytes = Buffer.from(text)
  const whole = await read(scanCsv, bytes, options)
  expect(await read(scanCsv, chunked(bytes, [...bytes.keys()]), options)).toEqual(whole)
  return whole.all
}

describe('the header', () => {
  test('a comma gives way to a separator that fits as well', async () => {
    expect(await rowsOf('Price, EUR;qty\n3,5;2\n')).toEqual([{ 'Price, EUR': '3,5', qty: '2' }])
  })

  test('a repeated name hides no other column', async () => {
    expect(await rowsOf('a,a,a_1\n1,2,3\n')).toEqual([{ a: '1', a_1_1: '2', a_1: '3' }])
  })

  test.each([
    ['commas', 'region,amount\n"EMEA",1\n"a, b",2\n'],
    ['semicolons', 'region;amount\r\nEMEA;1\r\na, b;2'],
    ['tabs and a mark', '\ufeff"region"\tamount\rEMEA\t1\ra, b\t2\r'],
    ['bars', 'region|amount\nEMEA|1\na, b|2\n'],
    ['a declaration', 'sep=~\r\nregion~amount\nEMEA~1\na, b~2\n'],
    ['a declaration that Excel has saved again', '"sep=;";\nregion;amount\nEMEA;1\na, b;2\n'],
    ['empty rows', '\n;;\nregion;amount\n\nEMEA;1\n;\n;;;;\na, b;2\n\n'],
    ['a line of blanks', ' \nregion,amount\nEMEA,1\n \t \n"a, b",2\n'],
    ['a space after each separator', 'amount, "region"\n1, EMEA, \n, \n2, "a, b"\n'],
    ['a separator at the end of each row', 'region,amount,\nEMEA,1,\n"a, b",2,"",\n'],
  ])('is the first row, with %s', async (_, text) => {
    expect(await rowsOf(text)).toEqual(ROWS)
    expect(await rowsOf(text, { columns })).toEqual(ROWS)
  })

  test.each([
    ['a title', 'Sales, 2024\n"by\nregion"\nregion;;\n\nregion;amount\nEMEA;1\na, b;2\n'],
    ['a title with an open quote', '"Sales\nregion,amount\nEMEA,1\n"a, b",2\n'],
    ['another case and blanks', ' Amount ,id, REGION\n1,x,EMEA\n2,y,"a, b"\n'],
    ['a loose match before the exact one', 'Region,region,amount\nx,EMEA,1\ny,"a, b",2\n'],
  ])('is found by its columns, with %s', async (_, text) => {
    expect(await rowsOf(text, { columns })).toEqual(ROWS)
  })

  test('that two separators split is settled by the rows', async () => {
    expect(await rowsOf('name;size (w, h, d)\na;1\nb;2')).toEqual([
      { name: 'a', 'size (w, h, d)': '1' },
      { name: 'b', 'size (w, h, d)': '2' },
    ])
  })

  test('may have one column', async () => {
    expect(await rowsOf('tags\na|b\nc\nd')).toEqual([{ tags: 'a|b' }, { tags: 'c' }, { tags: 'd' }])
    expect(await rowsOf('x\n1,5\n2,5', { decimal: ',' })).toEqual([{ x: '1,5' }, { x: '2,5' }])
  })

  test('is not taken from a title in silence', async () => {
    const { message, line } = await failure('Sales\nregion;amount\nEMEA;1\n')
    expect(line).toBe(2)
    expect(message).toMatch(/has 2 cells, and the header on line 1 has 1 \(if that is a title, pass `columns`/)
  })

  test('that is not there is an error that shows what is', async () => {
    const error = await failure('Sales\nregion;total\nEMEA;1\n', { columns, onBadRow() {} })
    expect(error).toBeInstanceOf(RecordError)
    expect(error).toMatchObject({ code: 'header', line: 2 })
    expect(error.message).toMatch(/header with "amount" and the other columns\. Line 2 has "region", "total"\.$/)
    expect((await failure('a,b\n1,2\n'.repeat(1e4), { columns })).message).toMatch(/Line 1 has "a", "b"\. Line 2/)
    expect((await failure(Buffer.from('größe\n1', 'latin1'), { columns: ['größe'] })).message).toMatch(/windows-1252/)
    expect(await failure('a,"b\n1,2\n3,4\n', { onBadRow() {} })).toMatchObject({ code: 'header', line: 1 })
  })

  test('keeps every column of a name that it has twice, and any name', async () => {
    const { all, columns } = await read(scanCsv, ',a,a,__proto__\n1,2,3,4')
    expect(columns).toEqual(['', 'a', 'a', '__proto__'])
    expect(Object.entries(all[0]).join(' ')).toBe(',1 a,2 a_2,3 __proto__,4')
  })

  test('may be absent', async () => {
    expect(await rowsOf('a;1\nb;2;3\n', { header: false })).toStrictEqual([
      { 0: 'a', 1: '1' },
      { 0: 'b', 1: '2', 2: '3' },
    ])
    expect(await rowsOf('a,b,c', { header: false, columns: [0, 2] })).toEqual([{ 0: 'a', 2: 'c' }])
    expect(await rowsOf('EMEA,1\n"a, b",2', { header: false, columns })).toEqual(ROWS)
  })

  test('may be all there is', async () => {
    expect(await read(scanCsv, 'region,amount', { columns })).toMatchObject({ rows: 0, columns })
  })

  test.each(['', '\ufeff', '\n\n', 'sep=;'])('is missed in %j only if columns are wanted', async (text) => {
    expect(await read(scanCsv, text)).toMatchObject({ rows: 0, columns: [] })
    expect((await failure(text, { columns })).message).toMatch(/^The file is empty/)
  })

  test('says whether a space belongs to the separator', async () => {
    expect(await rowsOf('a,b, c\n1, 2, 3')).toEqual([{ a: '1', b: ' 2', ' c': ' 3' }])
    expect(await rowsOf('a, b\n 1,  2')).toEqual([{ a: ' 1', b: ' 2' }])
    expect(await rowsOf('a, b\n1, 2', { separator: ',' })).toEqual([{ a: '1', ' b': ' 2' }])
    expect(await rowsOf('1; "2;3"', { separator: '; ', header: false })).toEqual([{ 0: '1', 1: '2;3' }])
  })
})

test('a column is any of the header, by name or by number', async () => {
  const { list, columns } = await events(scanCsv, blob('a,B,c\n1,2,3\n,""\n'), { columns: ['c'] }, ['b', 0, 2])
  expect(list.map(({ cells }) => cells)).toEqual([
    ['2', '1', '3'],
    ['', '', undefined],
  ])
  expect(columns).toEqual(['a', 'B', 'c'])
  for (const name of ['d', 3, -1, 0.5]) {
    await expect(scanCsv(blob('a,B,c\n1'), (rows) => rows.column(name))).rejects.toThrow(/No column .* \["a","B","c"\]/)
  }
})

test('a quote that does not wrap a cell is text', async () => {
  expect(await rowsOf('a,b\n5" disk,"Al" Smith')).toEqual([{ a: '5" disk', b: '"Al" Smith' }])
})

test('a quote that is never closed costs one line', async () => {
  for (const rest of ['3,x', '3,"x"']) {
    const text = `a,b\n"1\n",2\n2,"open\n${rest}\n`
    const { list } = await events(scanCsv, blob(text), {}, ['b'])
    expect(list).toEqual([
      { line: 2, cells: ['2'] },
      { line: 4, bad: '2,"open' },
      { line: 5, cells: ['x'] },
    ])
    expect((await failure(text)).message).toMatch(/^Line 4 has a quote that is never closed, at column 3 /)
  }
})

test('a row with too many cells says how many', async () => {
  const { message, code, text } = await failure('a,b\n1,2,,4,\n')
  expect(message).toBe(
    'Line 2 has 5 cells, and the header on line 1 has 2 (a cell with "," in it needs quotes):\n  1,2,,4,',
  )
  expect([code, text]).toEqual(['cells', '1,2,,4,'])
})

slow('a row may have 65,536 cells', async () => {
  const options = { header: false, separator: ',' }
  const row = `${'a,'.repeat(65_535)}z`
  const { list } = await events(scanCsv, blob(`${row}\n${row},,\n${row},b\n${row}`), options, [65_535])
  expect(list.map(({ cells }) => cells?.[0])).toEqual(['z', 'z', undefined, 'z'])
})

test.each([
  { separator: '||' },
  { separator: '"' },
  { separator: '§' },
  { columns: 'a' },
  { decimal: ';' },
  { missing: 'NA' },
])('%j is refused', async (options) => {
  expect((await failure('a', options)).message).toMatch(new RegExp(`^${Object.keys(options)} must be`))
})
