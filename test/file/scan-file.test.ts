import { appendFileSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { scanFile } from '../../src/file/index.js'
import { compile, Interner, load, STOP } from '../../src/index.js'
import { texts } from '../support/helpers.js'
import { rejection, scanned, scratch } from './support.js'

const { folder, write } = scratch()
const lexer = compile({
  modes: {
    main: {
      number: /\d+/,
      word: /\p{L}+/u,
      quote: { match: /\$\w*\$/, until: '$&' },
      string: /"[^"]*"/,
      open: { match: '(', push: 'inner' },
      space: { match: /\s+/, skip: true },
    },
    inner: { close: { match: ')', pop: true }, $include: 'main' },
  },
})
/** Several buffers long. */
const LINES = 100_000
const long = Buffer.from(Array.from({ length: LINES }, (_, i) => `${i} (naïve 日本語 words)\r\n`).join(''))
const longPath = write(long)

/** A sum over all that can be read of the tokens. */
function digest() {
  const state = { sum: 0, count: 0 }
  const add = (tokens) => {
    for (const { type, text, start, end, line, col } of tokens) {
      state.sum =
        (31 * state.sum + type.length + text.charCodeAt(text.length - 1) + start + 3 * end + 5 * line + 7 * col) | 0
      state.count++
    }
  }
  return { state, add }
}

async function expectAsOneScan(lexer, bytes, file, options = {}) {
  const [ours, theirs] = [digest(), digest()]
  await scanFile(lexer, file, ours.add, options)
  lexer.scan(bytes, theirs.add, options)
  expect(ours.state).toEqual(theirs.state)
  expect(ours.state.count).toBeGreaterThan(0)
}

test.each([
  ['a path', () => longPath],
  ['a file URL', () => pathToFileURL(longPath)],
  ['a file URL as a string', () => pathToFileURL(longPath).href],
  ['a Blob', () => new Blob([long])],
])('%s gives the tokens of one scan', (_, file) => expectAsOneScan(lexer, long, file()))

test('so does a saved table', () => expectAsOneScan(load(lexer.serialize()), long, longPath, { only: ['word'] }))

test('so does a spec with a host pattern', () => {
  const hosted = compile({ rules: { twice: /(\d)\1/, rest: /\D+|\d/ } })
  return expectAsOneScan(hosted, long, longPath, { only: ['twice'] })
})

test('a token may be longer than a buffer', async () => {
  const bytes = Buffer.from(`a "${'é\r\n'.repeat(700_000)}" b $x$${'$y$\n'.repeat(600_000)}$x$ c`)
  await expectAsOneScan(lexer, bytes, write(bytes))
  expect(await rejection(scanned(lexer, write(bytes), { maxPending: 1e6 }))).toMatchObject({ code: 'limit', offset: 2 })
})

test('an empty file has no batch, but for an atEnd token', async () => {
  const empty = write('')
  expect(await scanned(lexer, empty)).toEqual({ tokens: [], mode: 'main', stack: [], encoding: 'utf-8' })
  const ended = compile({ rules: { a: 'a', end: { atEnd: true } } })
  expect((await scanned(ended, empty)).tokens).toMatchObject([{ type: 'end', start: 0, end: 0 }])
})

test('the result has the mode and the stack, with which another scan can go on', async () => {
  const { mode, stack } = await scanned(lexer, write('((a'))
  expect([mode, stack]).toEqual(['inner', ['main', 'inner']])
  expect(await scanned(lexer, write('))'), { mode, stack })).toMatchObject({ mode: 'main', stack: [] })
})

describe('a batch', () => {
  test('lasts until its promise settles, while other scans use the core', async () => {
    const run = async (file, pause) => {
      const names = new Interner()
      let sum = 0
      const add = async (tokens) => {
        const { kinds, starts } = tokens
        await pause()
        for (let i = 0; i < tokens.length; i++)
          sum += starts[i] + (kinds[i] ? names.id(tokens, i) : tokens.number(i) + tokens.position(i).line)
      }
      await scanFile(lexer, file, add)
      return sum
    }
    const other = write(long.subarray(long.indexOf('\n', 2_000_000)))
    const alone = [await run(longPath, () => {}), await run(other, () => {})]
    const pause = async () => lexer.tokenize(await delay(0, 'x 1 (y)'))
    expect(await Promise.all([run(longPath, pause), run(other, pause)])).toEqual(alone)
  })

  test('cannot be read afterwards', async () => {
    const kept = []
    await scanFile(lexer, longPath, (tokens) => void kept.push(tokens))
    for (const tokens of [kept[0], kept.at(-1)]) expect(() => tokens.text(0)).toThrow(/only during its callback/)
  })

  test.each([
    ['returned', () => STOP],
    ['resolved', async () => STOP],
  ])('is the last if STOP is %s', async (_, answer) => {
    const onBatch = vi.fn(answer)
    await scanFile(lexer, longPath, onBatch)
    expect(onBatch).toHaveBeenCalledOnce()
  })
})

describe('errors', () => {
  test('come after the tokens before them, and say where', async () => {
    const bytes = Buffer.concat([long, Buffer.from('ab "cd')])
    const { state, add } = digest()
    const error = await rejection(scanFile(lexer, write(bytes), add))
    expect(state.count).toBe(6 * LINES + 1)
    expect(error).toMatchObject({ code: 'unmatched', offset: long.length + 3, line: LINES + 1, col: 4 })
    expect(error.failure).toEqual({ offset: bytes.length, line: LINES + 1, col: 7, rules: ['string'] })
  })

  test("so does a hook's", async () => {
    const failure = new Error('From the hook')
    const extend = () => {
      throw failure
    }
    const seen = []
    const hooked = compile({ rules: { a: 'a', b: { match: 'b', extend } } })
    expect(await rejection(scanFile(hooked, write('aab'), (tokens) => void seen.push(...texts(tokens))))).toBe(failure)
    expect(seen).toEqual(['a', 'a'])
  })

  test.each([
    ['ENOENT', join(folder, 'missing.txt')],
    ['EISDIR', folder],
  ])('%s names the file', async (code, path) => {
    expect(await rejection(scanned(lexer, path))).toMatchObject({ code, path, message: expect.stringContaining(path) })
  })

  test.each([
    [TypeError, () => scanFile({}, longPath, () => {})],
    [TypeError, () => scanFile(lexer, longPath, { only: [] })],
    [TypeError, () => scanned(lexer, long)],
    [TypeError, () => scanned(lexer, undefined)],
    [TypeError, () => scanned(lexer, new Blob(['a']).stream().pipeThrough(new TextDecoderStream()))],
    [TypeError, () => scanned(lexer, longPath, { part: { start: 0, end: 10 } })],
    [RangeError, () => scanned(lexer, longPath, { only: ['nmber'] })],
    [RangeError, () => scanned(lexer, longPath, { stack: ['outer'] })],
    [RangeError, () => scanned(lexer, longPath, { unmatched: 'ignore' })],
  ])('a wrong argument is a rejection (%#)', async (Kind, call) => expect(await rejection(call())).toBeInstanceOf(Kind))
})

describe('onProgress', () => {
  const progressOf = async (file, onBatch = () => {}) => {
    const calls = []
    await scanFile(lexer, file, onBatch, { only: ['number'], onProgress: (...call) => calls.push(call) })
    return calls
  }

  test('rises to the size', async () => {
    const calls = await progressOf(longPath)
    expect(calls.length).toBeGreaterThan(2)
    expect(calls.filter(([done, total], i) => total !== long.length || done <= (calls[i - 1]?.[0] ?? 0))).toEqual([])
    expect(calls.at(-1)).toEqual([long.length, long.length])
    expect(await progressOf(write(''))).toEqual([[0, 0]])
  })

  test('ends with what was read of a file that grows or shrinks', async () => {
    const shorter = long.indexOf('\n', 2_500_000)
    for (const [change, size] of [
      [(path) => appendFileSync(path, 'more'), long.length + 4],
      [(path) => truncateSync(path, shorter), shorter],
    ]) {
      const path = write(long)
      const onBatch = vi.fn().mockImplementationOnce(() => change(path))
      expect((await progressOf(path, onBatch)).at(-1)).toEqual([size, size])
    }
  })
})

test('memory does not grow with the input', async () => {
  const before = process.memoryUsage().arrayBuffers
  let most = 0
  async function* copies() {
    for (let i = 0; i < 60; i++) {
      yield long
      most = Math.max(most, process.memoryUsage().arrayBuffers - before)
    }
  }
  let last = 0
  const note = (tokens) => {
    last = tokens.position(tokens.length - 1).line
  }
  await scanFile(lexer, copies(), note, { only: ['number'] })
  expect(last).toBe(60 * LINES)
  expect(most).toBeLessThan(10 * long.length)
})

test('a long scan of a Blob whose reads settle at once lets other tasks run', async () => {
  let clock = 0
  const now = vi.spyOn(Date, 'now').mockImplementation(() => (clock += 100))
  onTestFinished(() => now.mockRestore())
  const chunk = Buffer.from('1 ')
  let reads = 0
  const blob = Object.assign(new Blob([chunk]), {
    stream: () => new ReadableStream({ pull: (out) => (++reads < 1e5 ? out.enqueue(chunk) : out.close()) }),
  })
  const stop = new AbortController()
  const onBatch = () => void setImmediate(() => stop.abort())
  await expect(scanFile(lexer, blob, onBatch, { signal: stop.signal })).rejects.toThrow('aborted')
})
