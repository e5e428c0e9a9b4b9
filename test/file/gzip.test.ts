import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { FileError, indexFile, scanFile } from '../../src/file/index.js'
import { compile, STOP } from '../../src/index.js'
import { cutsEvery } from '../support/drivers.js'
import { chunked, rejection, scanned, scratch } from './support.js'

const { write } = scratch()
const lexer = compile({ rules: { word: /\S+/, space: { match: /\s+/, skip: true } } })
const texts = ['größe 1\r', '', `\n${'a line of text\n'.repeat(3000)}`, 'end']
const members = Buffer.concat(texts.map((text) => gzipSync(text)))
const hex = (text) => Buffer.from(text, 'hex')

test('the members of a gzip file are one text, from any source', async () => {
  const expected = [...lexer.tokenize(Buffer.from(texts.join('')))]
  for (const file of [write(members), new Blob([members]), chunked(members, cutsEvery(1, members.length))])
    expect(await scanned(lexer, file)).toEqual({ tokens: expected, mode: 'main', stack: [], encoding: 'utf-8' })
})

test('zeros after the last member are padding', async () => {
  const padded = Buffer.concat([gzipSync('a b'), Buffer.alloc(500)])
  for (const file of [write(padded), chunked(padded, [23, 100])])
    expect((await scanned(lexer, file)).tokens).toHaveLength(2)
})

test('the encoding is that of the unpacked bytes, and latin1 gives the packed ones', async () => {
  const path = write(gzipSync(Buffer.from('\ufeffé b', 'utf16le')))
  expect(await scanned(lexer, path)).toMatchObject({ encoding: 'utf-16le', tokens: [{ text: 'é' }, { text: 'b' }] })
  expect((await scanned(lexer, path, { encoding: 'latin1' })).tokens[0].text).toMatch(/^\W\x8b/)
})

test('progress counts the bytes as they are stored, and STOP ends the scan', async () => {
  const packed = gzipSync('word '.repeat(1_000_000))
  const calls = []
  await scanFile(lexer, write(packed), () => {}, { only: [], onProgress: (...call) => calls.push(call) })
  expect(calls.at(-1)).toEqual([packed.length, packed.length])
  let batches = 0
  await scanFile(lexer, write(packed), () => ++batches && STOP)
  expect(batches).toBe(1)
})

const damaged = [
  ['in its header', members.subarray(0, 5)],
  ['in its data', members.subarray(0, 120)],
  ['in its trailer', members.subarray(0, -1)],
  ['with a wrong sum', Buffer.from(members).fill(1, members.length - 8, members.length - 6)],
  ['with zeros between its members', Buffer.concat([members, Buffer.alloc(9), members])],
  ['with other bytes after it', Buffer.concat([members, Buffer.from('more text')])],
]

test.each(damaged)('one that is cut or damaged is an error: %s', async (_, bytes) => {
  const error = await rejection(scanned(lexer, write(bytes, 'cut.gz')))
  expect(error).toBeInstanceOf(FileError)
  expect(error).toMatchObject({ code: 'damaged', message: expect.stringContaining('cut.gz') })
})

test("the failure of a stream is its own, and not gzip's", async () => {
  const failure = new Error('lost')
  async function* failing() {
    yield members.subarray(0, 100)
    throw failure
  }
  expect(await rejection(scanned(lexer, failing()))).toBe(failure)
})

test.each([
  ['zip', hex('504b0304140000000800')],
  ['zstd', hex('28b52ffd2400010000')],
  ['bzip2', hex('425a6839314159265359c1c0')],
  ['xz', hex('fd377a585a000004')],
  ['zip inside gzip', gzipSync(hex('504b0304140000000800'))],
])('%s is refused by name', async (name, bytes) => {
  for (const file of [write(bytes), chunked(bytes, [1, 2, 3, 4])])
    expect(await rejection(scanned(lexer, file))).toMatchObject({
      code: 'compressed',
      message: expect.stringContaining(name),
    })
})

test('text that only starts like one of them is text', async () => {
  for (const text of ['PK', 'BZh91 a', '(']) expect((await scanned(lexer, write(text))).tokens[0].start).toBe(0)
})

test('gzip cannot be indexed', async () => {
  expect(await rejection(indexFile(lexer, write(members)))).toMatchObject({
    code: 'compressed',
    message: expect.stringContaining('gzip'),
  })
})
