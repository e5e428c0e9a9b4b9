// What the three readers share.

import { inspect } from 'node:util'
import { describe, expect, test } from 'vitest'
import { compile, STOP } from '../../src/index.js'
import { RecordError, scanCsv, scanJsonLines } from '../../src/records/index.js'
import { rejection, scratch } from '../file/support.js'
import { slow } from '../support/effort.js'
import { blob, by, events, read } from './support.js'

const { write } = scratch()

/** Each has one line at the top that is no row, and then the column `a`. */
const FORMATS = [
  { name: 'CSV', scan: scanCsv, top: 'a\n', row: (text) => `"${text}"\n`, bad: 'x,y\n' },
  { name: 'JSON Lines', scan: scanJsonLines, top: '\n', row: (text) => `{"a":"${text}"}\n`, bad: 'x,y\n' },
  { name: 'lines', scan: by(/^<(?<a>.*)>$/), top: '\n', row: (text) => `<${text}>\n`, bad: 'x,y\n' },
]

describe.each(FORMATS)('$name', ({ scan, top, row, bad }) => {
  const COUNT = 40_000
  const texts = Array.from({ length: COUNT }, (_, i) => (i % 997 ? `${i % 10}` : `é${'x'.repeat(i * 3)}`))
  const large = top + texts.map(row).join('')

  test('every row of a file of many windows, and of rows that are longer than one', async () => {
    const [found, progress] = [[], []]
    function onRows(rows) {
      for (let i = 0; i < rows.length; i++) found[rows.line(i) - 2] = rows.column('a').text(i)
    }
    const result = await scan(write(large), onRows, { onProgress: (...pair) => progress.push(pair) })
    expect(result).toEqual({ encoding: 'utf-8', malformed: undefined, rows: COUNT, badRows: 0, columns: ['a'] })
    expect(found.join() === texts.join()).toBe(true)
    expect(progress.at(-1)).toEqual(Array(2).fill(Buffer.byteLength(large)))
  })

  test('a bad row rejects after the rows before it, or is left out', async () => {
    const text = top + row(1) + row(2) + bad + row(3)
    const seen = []
    const error = await rejection(scan(blob(text), (rows) => seen.push(...rows), {}))
    expect(error).toBeInstanceOf(RecordError)
    expect([error.line, seen]).toEqual([4, [{ a: '1' }, { a: '2' }]])
    expect((await events(scan, blob(text), {}, ['a'])).list.map(({ cells, bad }) => bad ?? cells[0])).toEqual([
      '1',
      '2',
      'x,y',
      '3',
    ])
    expect(await read(scan, text, { onBadRow: async () => STOP })).toMatchObject({ rows: 2, badRows: 1 })
  })

  test('a batch lasts until its promise settles, whatever runs meanwhile, and no longer', async () => {
    let kept = []
    async function onRows(rows) {
      const before = rows.column('a').numbers()
      await read(scanJsonLines, '{"b":[7]}\n'.repeat(9))
      compile({ rules: { digit: /\d/ } })
        .tokenize('9'.repeat(99))
        .numbers()
      kept = [rows, rows.column('a'), ...(kept[2] ? [kept[2]] : [[]])]
      kept[2].push(...before, ...rows)
    }
    await scan(blob(top + row(1) + bad + row(2)), onRows, { onBadRow() {} })
    const [rows, column, seen] = kept
    expect(seen).toEqual([1, { a: '1' }, 2, { a: '2' }])
    for (const use of [() => rows.line(0), () => rows.column('a'), () => [...rows], () => column.text(0)]) {
      expect(use).toThrow(/only during its callback/)
    }
    expect(inspect(rows)).toBe('Rows(1) <past its callback>')
  })

  test('STOP and a signal end the scan', async () => {
    const { rows } = await scan(blob(large, bad), () => STOP, {})
    expect(rows > 0 && rows < COUNT).toBe(true)
    const stopper = new AbortController()
    const wait = () => new Promise(() => stopper.abort('enough'))
    expect(await rejection(scan(blob(large), wait, { signal: stopper.signal }))).toBe('enough')
  })

  test('a row of a live stream does not wait for the next', async () => {
    const seen = []
    async function* live() {
      yield Buffer.from(top)
      for (const text of ['1', 'x'.repeat(150_000), '3']) {
        yield Buffer.from(row(text))
        while (seen.at(-1) !== text) await new Promise((resolve) => setTimeout(resolve, 5))
      }
    }
    const onRows = (rows) => seen.push(rows.column('a').text(0))
    expect(await scan(live(), onRows, { columns: ['a'] })).toMatchObject({ rows: 3 })
  })

  test('a row past maxPending is refused with its line, even if it never ends', async () => {
    const maxPending = row('12345').length - 1
    const text = top + row('12345') + row('123456')
    expect(await rejection(read(scan, text, { maxPending, onBadRow() {} }))).toMatchObject({ code: 'limit', line: 3 })
    let sent = 0
    async function* endless() {
      yield Buffer.from(top + row(1) + row('\0').split('\0')[0])
      for (; ; sent += 10_000) yield Buffer.alloc(10_000, 'x')
    }
    const { message } = await rejection(read(scan, endless(), { maxPending: 300_000 }))
    expect(message).toMatch(/^Line 3 starts a row that is longer than the maxPending limit of 300000\./)
    expect(message.endsWith('A quote may be open.')).toBe(scan === scanCsv)
    expect(sent).toBeLessThanOrEqual(300_000)
  })

  test('the first malformed bytes are reported, and another encoding mends them', async () => {
    const bytes = Buffer.from(top + row('x').repeat(20_000) + row('caf\xe9') + row('\xe9'), 'latin1')
    const reports = []
    const { malformed } = await scan(blob(bytes), () => {}, { onMalformed: (found) => reports.push(found) })
    expect(malformed).toEqual({ line: 20_002, col: row('caf\xe9').indexOf('\xe9') + 1 })
    expect(reports).toEqual([{ ...malformed, offset: bytes.indexOf(0xe9), byte: 0xe9, encoding: 'utf-8' }])
    const mended = await read(scan, bytes, { encoding: 'windows-1252' })
    expect([mended.all.at(-2), mended.malformed]).toEqual([{ a: 'café' }, undefined])
    const wide = Buffer.from(`\ufeff${top}${row('x')}${row('\ud800')}`, 'utf16le')
    expect(await read(scan, wide)).toMatchObject({ encoding: 'utf-16le', malformed: { line: 3 } })
  })
})

slow('offsets and lines go on past 4 GiB, in constant memory', async () => {
  const chunk = Buffer.from(`${'x'.repeat(1021)},7\n`.repeat(1024))
  async function* huge() {
    yield Buffer.from('a,b\n')
    for (let count = 0; count < 4100; count++) yield chunk
  }
  const before = process.memoryUsage.rss()
  let last = []
  await scanCsv(huge(), (rows) => {
    const [column, index] = [rows.column('b'), rows.length - 1]
    last = [rows.line(index), column.start(index), column.number(index)]
  })
  expect(last).toEqual([4100 * 1024 + 1, 4100 * 2 ** 20 + 2, 7])
  expect(process.memoryUsage.rss() - before).toBeLessThan(200e6)
})
