import assert from 'node:assert/strict'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RecordError, scanCsv, scanJsonLines } from '../../src/records/index.js'
import { rejection } from '../file/support.js'
import { blob, holds } from './support.js'

/** By `numbers`, which `number` must agree with. */
async function numbersOf(scan, text, options = {}) {
  const all = []
  function onRows(rows) {
    const column = rows.column('x')
    const each = Array.from({ length: rows.length }, (_, i) => column.number(i))
    expect([...column.numbers()]).toEqual(each)
    all.push(...each)
  }
  await scan(blob(text), onRows, { columns: ['x'], ...options })
  return all
}

const ofCells = (cells, options) => numbersOf(scanCsv, `n;x\n${cells.map((cell) => `0;${cell}\n`).join('')}`, options)

test('a number is that of Number', async () => {
  const cells = [
    '1',
    '-0',
    '2.50',
    '.5',
    '+3',
    ' 4 ',
    '1e-7',
    '0.30000000000000004',
    '123456789012345678901',
    '-Infinity',
  ]
  expect(await ofCells(cells)).toEqual(cells.map(Number))
  const withCommas = cells.map((cell) => `"${cell.replace('.', ',')}"`)
  expect(await ofCells(withCommas, { decimal: ',' })).toEqual(cells.map(Number))
})

test('a long decimal is rounded as Number rounds it, at a tie too', async () => {
  const pointed = fc
    .tuple(fc.constantFrom('', '-', '000', '-00000000'), fc.bigInt(0n, 10n ** 20n), fc.nat(8), fc.nat(30))
    .map(
      ([front, digits, dropped, at]) =>
        front + `${digits / 10n ** BigInt(dropped)}`.replace(new RegExp(`.{0,${at}}$`), '.$&'),
    )
  const printed = fc
    .tuple(fc.double({ min: 0, max: 2, noNaN: true }), fc.nat(22))
    .map(([x, power]) => `${(1 + x) * 10 ** (power - 5)}`)
  // Around the points half way between two doubles, and around the powers of two, where their spacing changes.
  const near = fc.tuple(
    fc.integer({ min: 50, max: 59 }),
    fc.integer({ min: -300, max: 300 }),
    fc.constantFrom('', '.5', '.25', '.49', '.51'),
  )
  const tied = near.map(([power, offset, fraction]) => `${2n ** BigInt(power) + BigInt(offset)}${fraction}`)
  const small = fc
    .tuple(fc.nat(9), fc.bigInt(1n, 10n ** 17n))
    .map(([zeros, digits]) => `0.${'0'.repeat(zeros)}${digits}`)
  const cells = fc.array(fc.oneof(pointed, printed, tied, small), { minLength: 50 })
  await holds(
    fc.asyncProperty(cells, async (cells) => assert.deepEqual(await ofCells(cells), cells.map(Number))),
    100,
  )
  for (const junk of ['1234567890.123456.7', '12345678901234567-8', '12345678901234567 8']) {
    await expect(ofCells([junk])).rejects.toThrow(/not a number/)
  }
})

test('a cell that is blank, absent or missing is NaN', async () => {
  const cells = ['', '""', ' ', 'NA', ' NA ', '-999', '1e99', '"n""a"']
  const missing = ['NA', '-999', '1e99', 'n"a']
  expect(await ofCells([...cells, '-999.0', '7'], { missing })).toEqual([...cells.map(() => Number.NaN), -999, 7])
  expect(await numbersOf(scanCsv, 'n,x\n1')).toEqual([Number.NaN])
  const lines = '{}\n{"x":null}\n{"x":""}\n{"x":"-"}\n{"x":"\\u0031"}\n{"x":2e1}'
  expect(await numbersOf(scanJsonLines, lines, { missing: ['-'] })).toEqual([...Array(4).fill(Number.NaN), 1, 20])
})

test.each([
  ['1,5', '.', /If "," is its decimal mark, pass decimal: ','\.$/],
  ['1,234', '.', /and does not mark thousands, pass decimal: ','/],
  ['1.234', ',', /and does not mark thousands, pass decimal: '\.'/],
  ['1.234,5', ',', /Read it with text\(i\)/],
  ['12 kg', '.', /Read it with text\(i\)/],
  ['NaN', '.', /list it in the option `missing`\.$/],
])('%j is no number with the decimal mark %j', async (text, decimal, advice) => {
  const error = await rejection(ofCells(['1', text], { decimal, onBadRow() {} }))
  expect(error).toBeInstanceOf(RecordError)
  expect(error).toMatchObject({ code: 'number', line: 3, column: 'x', text })
  expect(error.message).toContain(`Line 3 has "${text}" in column "x", which is not a number.`)
  expect(error.message).toMatch(advice)
})

test('only the cell that is no number throws', async () => {
  const seen = []
  await scanJsonLines(blob('{"x":true}\n{"x":2}\n{"x":"1,5"}'), (rows) => {
    const column = rows.column('x')
    expect(() => column.numbers()).toThrow(RecordError)
    if (rows.length > 1) seen.push(column.number(1))
    else expect(() => column.number(0)).toThrow(/Line 3 .* Read it with text/)
  })
  expect(seen).toEqual([2])
})
