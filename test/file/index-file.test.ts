import { appendFileSync, createReadStream, openAsBlob, truncateSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { indexFile } from '../../src/file/index.js'
import { compile, load, STOP } from '../../src/index.js'
import { texts } from '../support/helpers.js'
import { rejection, scanned, scratch } from './support.js'

const { write } = scratch()
const lexer = compile({
  modes: {
    main: { word: /\w+/, string: /"[^"]*"/, open: { match: '(', push: 'inner' }, space: { match: /\s+/, skip: true } },
    inner: { close: { match: ')', pop: true }, $include: 'main' },
  },
})
const LINES = 20_000
const text = `(\n${Array.from({ length: LINES - 1 }, (_, i) => `line${i + 2} (x)\n`).join('')}`
const path = write(text)

describe('lines', () => {
  test.each([
    ['', 1],
    ['a', 1],
    ['a\n', 2],
    ['a\r\nb\rc\n\r', 5],
  ])('%j has %i', async (text, lines) => expect((await indexFile(lexer, new Blob([text]))).lines).toBe(lines))

  test('a token of many lines is on each of them', async () => {
    const index = await indexFile(lexer, write(`a "${'\n'.repeat(5000)}" b\nc`))
    const typesOn = async (from, to) => Array.from(await index.tokens(from, to), ({ type }) => type)
    expect(await typesOn(1, 1)).toEqual(['word', 'string'])
    expect(await typesOn(2500, 2501)).toEqual(['string'])
    expect(await typesOn(5001, Infinity)).toEqual(['string', 'word', 'word'])
    expect(await typesOn(6000, 6001)).toEqual([])
  })

  test('answers can be asked for together, and kept', async () => {
    const index = await indexFile(lexer, path)
    const lines = [15_000, 2, 15_001, LINES]
    const answers = await Promise.all(lines.map((line) => index.tokens(line, line)))
    expect(answers.map(texts)).toEqual(lines.map((line) => [`line${line}`, '(', 'x', ')']))
    expect(answers[0]).toMatchObject({ mode: 'inner', stack: ['main'] })
  })

  test.each([
    [0, 1],
    [2, 1],
    [1.5, 2],
    [Number.NaN, 1],
  ])('%d to %d are refused', async (from, to) => {
    const index = await indexFile(lexer, new Blob(['a\nb']))
    expect(await rejection(index.tokens(from, to))).toBeInstanceOf(RangeError)
  })
})

test('a range may report other tokens than the index', async () => {
  const index = await indexFile(lexer, path, { only: ['open'] })
  const from = text.indexOf('line9000 ')
  expect(index.counts).toMatchObject({ open: LINES, word: 0 })
  expect(texts(await index.range(from, from + 12))).toEqual(['('])
  expect(texts(await index.range(from, from + 12, { only: ['word', 'space'], keepSkipped: true }))).toEqual([
    'line9000',
    ' ',
    'x',
  ])
})

test('a slice past the last token is empty, however much skipped text follows that', async () => {
  const index = await indexFile(lexer, write(`a (b${' \n'.repeat(10)}${'c '.repeat(100_000)}`), { only: ['open'] })
  expect(await index.slice(5, 9)).toMatchObject({ length: 0, mode: 'inner', stack: ['main'] })
})

test('an index answers while it grows, and STOP keeps what there is', async () => {
  const seen = []
  const onBatch = async (_, index) => {
    if (index.lines < 1000) return undefined
    seen.push(...texts(await index.tokens(500, 500)))
    return STOP
  }
  const index = await indexFile(lexer, path, { onBatch })
  expect(seen).toEqual(['line500', '(', 'x', ')'])
  expect(index.lines).toBeLessThan(LINES / 2)
  expect(index.counts.word + index.counts.open + index.counts.close).toBe(index.length)
  expect(texts(await index.tokens(900, 900))[0]).toBe('line900')
  expect(() => index.split(2)).toThrow(/not complete/)
})

test.each([
  ['a table', lexer],
  ['a host pattern', compile({ modes: { main: { twice: /(.)\1/, one: /[^]/ }, inner: { $include: 'main' } } })],
])('with %s, an index that has only its first batch has empty answers', async (_, lexer) => {
  const place = { mode: 'inner', stack: ['main'] }
  const index = await indexFile(lexer, path, { ...place, onBatch: () => STOP })
  for (const tokens of await Promise.all([index.tokens(1, 9), index.slice(0, 9), index.range(0, 9)])) {
    expect(tokens).toMatchObject({ length: 0, ...place })
    expect([[...tokens], [...tokens.kinds]]).toEqual([[], []])
  }
  expect(await index.text(0, 9)).toBe('')
  expect(await rejection(index.text(9, 0))).toBeInstanceOf(RangeError)
})

test('it takes a signal and reports progress', async () => {
  const calls = []
  await indexFile(lexer, path, { onProgress: (...call) => calls.push(call) })
  expect(calls.at(-1)).toEqual([text.length, text.length])
  const controller = new AbortController()
  const options = { signal: controller.signal, onBatch: () => controller.abort() }
  expect(await rejection(indexFile(lexer, path, options))).toBe(controller.signal.reason)
})

test('a stream cannot be indexed', async () => {
  const stream = createReadStream(path)
  expect(await rejection(indexFile(lexer, stream))).toBeInstanceOf(TypeError)
  stream.destroy()
})

describe('a file that has changed is a clear error', () => {
  test.each([
    ['longer', (path) => appendFileSync(path, 'x')],
    ['shorter', (path) => truncateSync(path, 100)],
    ['rewritten', (path) => writeFileSync(path, `"${' '.repeat(text.length * 0.8)}"`.padEnd(text.length))],
  ])('%s', async (_, change) => {
    const path = write(text, 'changing.txt')
    const index = await indexFile(lexer, path)
    const [part] = index.split(2)
    await index.tokens(LINES, LINES)
    change(path)
    for (const answer of [() => index.tokens(5, 5), () => scanned(lexer, path, { part })])
      expect(await rejection(answer())).toMatchObject({
        code: 'changed',
        message: expect.stringContaining('changing.txt'),
      })
  })

  test('behind a Blob', async () => {
    const path = write(text)
    const file = await openAsBlob(path)
    const index = await indexFile(lexer, file)
    appendFileSync(path, 'x')
    expect(await rejection(index.tokens(5, 5))).toMatchObject({ code: 'changed' })
    expect(await rejection(scanned(lexer, file, { part: index.split(2)[1] }))).toMatchObject({ code: 'changed' })
  })

  test('while it is being indexed', async () => {
    const path = write(text.repeat(12))
    const onEncoding = () => appendFileSync(path, 'x')
    expect(await rejection(indexFile(lexer, path, { onEncoding }))).toMatchObject({ code: 'changed' })
  })
})

describe('split', () => {
  test.each([1, 2, 3, 8])('into %i gives parts of about equal size that meet', async (count) => {
    const parts = (await indexFile(lexer, path)).split(count)
    expect(parts.map(({ start }) => start)).toEqual([0, ...parts.slice(0, -1).map(({ end }) => end)])
    expect(parts.at(-1).end).toBe(text.length)
    expect(parts.map(({ start, end }) => Math.round((5 * count * (end - start)) / text.length))).toEqual(
      Array(count).fill(5),
    )
  })

  test('gives one part of a file that cannot be cut', async () => {
    for (const text of ['', `"${'\n'.repeat(9000)}"`])
      expect((await indexFile(lexer, write(text))).split(4)).toHaveLength(1)
  })

  test.each([0, -1, 1.5, undefined])('refuses %d', async (count) => {
    const index = await indexFile(lexer, new Blob(['a']))
    expect(() => index.split(count)).toThrow(RangeError)
  })

  test('a part goes to a saved table, with its own filter and its own progress', async () => {
    const [, part] = (await indexFile(lexer, path)).split(3)
    const calls = []
    const options = { part, only: ['word'], onProgress: (...call) => calls.push(call) }
    const { tokens } = await scanned(load(lexer.serialize()), path, options)
    const inPart = ({ start }) => start >= part.start && start < part.end
    expect(tokens).toEqual([...lexer.tokenize(text, { only: ['word'] })].filter(inPart))
    const [done, total] = calls.at(-1)
    expect(done).toBe(total)
    expect(Math.abs(total - (part.end - part.start))).toBeLessThan(1000)
  })

  test('a part ends in the same place for an engine that is sure of a token sooner or later', async () => {
    // Only the dense engine knows that the first rule can never match.
    const spec = { rules: { never: /a[ab]*(?<=c)d/, one: /[ab\n]/ } }
    const engines = ['dense', 'lazy'].map((engine) => compile(spec, { engine }))
    const text = `${'ab'.repeat(200)}\n`.repeat(10)
    const file = new Blob([text])
    for (const [indexer, scanner] of [engines, engines.toReversed()]) {
      const starts = []
      for (const part of (await indexFile(indexer, file)).split(7))
        starts.push(...(await scanned(scanner, file, { part })).tokens.map(({ start }) => start))
      expect(starts).toEqual([...Array(text.length).keys()])
    }
  })
})
