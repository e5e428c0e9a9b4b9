// The parts of mapParts, together, have the rows, the bad rows and the errors of one scan.

import assert from 'node:assert/strict'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { indexFile, mapParts } from '../../src/file/index.js'
import { compile, STOP } from '../../src/index.js'
import { scanCsv, scanJsonLines } from '../../src/records/index.js'
import { rejection, scratch } from '../file/support.js'
import { blob, by, events, holds, read } from './support.js'

const { write } = scratch()
const viaJson = (value) => JSON.parse(JSON.stringify(value))

/** `work` scans with the options that it is given, and returns the scan's result. */
async function inParts(file, count, work, options = {}) {
  let runs = 0
  async function task(part) {
    runs++
    const { seam, ...value } = await work({ part: viaJson(part) })
    return { seam: viaJson(seam), value }
  }
  const values = await mapParts(file, count, task, options)
  return { values, reruns: runs - values.length }
}

const ENDS = ['\n', '\n', '\n', '\r\n', '\r']
const READERS = [
  {
    scan: scanCsv,
    top: 'A title\n\nb;a\n',
    options: { columns: ['a'] },
    pieces: ['1;é', '1;"', '";', ';', '"', '""', 'x'],
  },
  { scan: scanJsonLines, top: '\n\n{"a":0}\n', options: {}, pieces: ['{"a":"é"}\n', '{"a":1}', ' ', '{'] },
  { scan: by(/(?<a>\d+)é$/), top: '', options: {}, pieces: ['12', 'é\n', 'é', 'x'.repeat(20)] },
]

test('for any text, encoding and number of parts', async () => {
  const sample = fc.constantFrom(...READERS).chain((reader) => {
    const body = fc.array(fc.constantFrom(...reader.pieces, ...reader.pieces, ...ENDS), { size: 'medium' })
    return fc.tuple(fc.constant(reader), body)
  })
  const saving = fc.constantFrom(['utf-8', ''], ['utf-8', '\ufeff'], ['utf-16le', '\ufeff'], ['latin1', ''])
  const given = fc.constantFrom(undefined, undefined, 'windows-1252', 'shift_jis')
  const count = fc.integer({ min: 1, max: 9 })
  const property = fc.asyncProperty(
    sample,
    saving,
    given,
    count,
    async ([reader, body], [saved, mark], encoding, count) => {
      const file = blob(Buffer.from(mark + reader.top + body.join(''), saved))
      const scan = (more) => events(reader.scan, file, { ...reader.options, encoding, ...more }, ['a'])
      const whole = await scan({})
      const { values } = await inParts(file, count, scan)
      assert.deepEqual(
        values.flatMap(({ list }) => list),
        whole.list,
      )
      assert.deepEqual(values.find(({ malformed }) => malformed)?.malformed, whole.malformed)
      for (const { columns, encoding } of values) assert.deepEqual([columns, encoding], [whole.columns, whole.encoding])
    },
  )
  await holds(property, 160)
})

const NOTES = `id,note\n${'1,"one, ""two""\nthree,\n\nfour"\n'.repeat(3000)}`

test('a cut inside quotes is guessed right', async () => {
  const path = pathToFileURL(write(NOTES))
  const { values, reruns } = await inParts(path, 13, (options) => read(scanCsv, path, options))
  expect([values.length, reruns, values.reduce((sum, { rows }) => sum + rows, 0)]).toEqual([13, 0, 3000])
})

test.each([true, false])('an error is that of one scan, with positions: %s', async (positions) => {
  for (const last of ['1,2,3', 'x,"\n"']) {
    const file = blob(NOTES, last)
    const scan = (options) => scanCsv(file, (rows) => rows.column('id').numbers(), options)
    const [{ message, line }, found] = [
      await rejection(scan({})),
      await rejection(inParts(file, 4, scan, { positions })),
    ]
    expect([found.message, found.line, line]).toEqual([message, line, 12_002])
  }
})

test('with no positions, a row has no line, and malformed bytes have theirs', async () => {
  const file = blob(NOTES, Uint8Array.of(0x31, 0xff))
  const { values } = await inParts(file, 4, (options) => read(scanCsv, file, options), { positions: false })
  expect(values.at(-1).malformed).toEqual({ line: 12_002, col: 2 })
  const scan = (options) => scanCsv(file, (rows) => rows.line(0), options)
  await expect(inParts(file, 4, scan, { positions: false })).rejects.toThrow(/positions: false/)
})

test('a gzip file is one part, and STOP drops the parts after its own', async () => {
  const packed = blob(gzipSync(NOTES))
  expect((await inParts(packed, 4, (options) => read(scanCsv, packed, options))).values).toMatchObject([{ rows: 3000 }])
  expect((await inParts(blob(NOTES), 4, (options) => scanCsv(blob(NOTES), () => STOP, options))).values).toHaveLength(1)
})

test('a part of an index is refused', async () => {
  const [part] = (await indexFile(compile({ rules: { any: /[^]/ } }), blob('a'))).split(1)
  await expect(read(scanCsv, 'a', { part })).rejects.toThrow(/one of those that mapParts gave/)
})
