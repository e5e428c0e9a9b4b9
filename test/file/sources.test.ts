// Each kind of source, ended in each way, through tokenizeStream and scanFile. What must be closed is not written down
// here: the host's own `for await` reads a twin of the source, and is left at the same point. Vitest fails a test that
// hangs, and a run with an uncaught error.

import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, createReadStream, openAsBlob, openSync, readdirSync, statSync, writeSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { createServer, request } from 'node:http'
import { join } from 'node:path'
import { PassThrough, Readable } from 'node:stream'
import { setTimeout as delay } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import nodeFetch, { Blob as FetchBlob } from 'node-fetch'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { scanFile } from '../../src/file/index.js'
import { compile, LexError, STOP } from '../../src/index.js'
import { rejection, scratch } from './support.js'

vi.setConfig({ testTimeout: 60_000 })

/** Closing takes turns of the event loop and of the thread pool, which a busy machine may put off for seconds. */
const eventually = (check) => vi.waitFor(check, { timeout: 25_000, interval: 10 })

const { folder, write } = scratch()
const lexer = compile({ rules: { word: /[a-z]+/, space: { match: ' ', skip: true } } })
/** It fails at the second word. */
const strict = compile({ rules: { word: 'one', space: { match: ' ', skip: true } } })

/** Longer than what scanFile gathers before its first batch. */
const CHUNK = Buffer.from('one two '.repeat(4000))
const CHUNKS = 40
const CONTENT = Buffer.concat(Array(CHUNKS).fill(CHUNK))
const WORDS = CONTENT.length / 4
const path = write(CONTENT)
const FAILURE = new Error('The source failed')
const REASON = new Error('No longer wanted')

/** What a source does after its first chunk: gives the 'rest', or 'stalls' for ever, or 'fails'. */
async function* chunksThat(then, log = []) {
  try {
    yield CHUNK
    if (then === 'stalls') await new Promise(() => {})
    if (then === 'fails') throw await delay(20, FAILURE)
    for (let i = 1; i < CHUNKS; i++) yield CHUNK
  } finally {
    log.push('closed')
  }
}

function webStream(then, type = undefined) {
  const log = []
  const chunks = chunksThat(then)
  const stream = new ReadableStream({
    type,
    async pull(controller) {
      const { done, value } = await chunks.next()
      if (done) controller.close()
      else controller.enqueue(new Uint8Array(value))
    },
    cancel: () => void log.push('cancelled'),
  })
  return { source: stream, log, state: () => [stream.locked, ...log] }
}

const nodeState = (stream) => ({ source: stream, state: () => stream.destroyed })

/** Not made from a generator, which cannot be destroyed while it waits. */
function nodeStream(then, options = {}) {
  const stream = new PassThrough(options)
  stream.write(CHUNK)
  if (then === 'rest') stream.end(CONTENT.subarray(CHUNK.length))
  if (then === 'fails') stream.once('data', () => setTimeout(() => stream.destroy(FAILURE), 20)).pause()
  return nodeState(stream)
}

/** A connection is cut only once its first chunk has been read, since a web stream that fails drops what it holds. */
const doomed = []
function cutConnections() {
  for (const response of doomed.splice(0)) response.destroy()
}

const server = createServer((incoming, response) => {
  if (incoming.url === '/upload') return server.emit('upload', incoming, response)
  response.write(CHUNK)
  if (incoming.url === '/rest') response.end(CONTENT.subarray(CHUNK.length))
  if (incoming.url === '/fails') doomed.push(response)
})
const url = (name) => `http://127.0.0.1:${server.address().port}/${name}`
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'))
afterAll(() => {
  server.closeAllConnections()
  server.close()
})

const ALL = ['rest', 'stalls', 'fails']
const blob = (source) => ({ source, state: () => source.size })

/** Each has a name, what it can be made to do, and a function that makes it and a view of its state. */
const SOURCES = [
  ['a Blob', ['rest'], () => blob(new Blob([CONTENT]))],
  ['a Blob of a file', ['rest'], async () => blob(await openAsBlob(path))],
  ['a Blob of node-fetch', ['rest'], async () => blob(await (await nodeFetch(url('rest'))).blob())],
  ['a web stream', ALL, (then) => webStream(then)],
  ['a web stream of bytes', ALL, (then) => webStream(then, 'bytes')],
  [
    'a branch of a tee',
    ALL,
    (then) => {
      const { source, log } = webStream(then)
      const [branch] = source.tee()
      return { source: branch, state: () => [branch.locked, ...log] }
    },
  ],
  ...[false, true].map((isCloned) => [
    `the body of a ${isCloned ? 'cloned ' : ''}response`,
    ALL,
    async (then) => {
      const response = await fetch(url(then))
      const copy = isCloned && response.clone()
      return { source: response.body, state: () => [response.body.locked, copy.bodyUsed] }
    },
  ]),
  ['the body of a response of node-fetch', ALL, async (then) => nodeState((await nodeFetch(url(then))).body)],
  ['a Node stream', ALL, (then) => nodeStream(then)],
  ['a Node stream with autoDestroy: false', ALL, (then) => nodeStream(then, { autoDestroy: false })],
  ['a Node stream of objects', ['rest', 'fails'], (then) => nodeState(Readable.from(chunksThat(then)))],
  ['a file stream', ['rest'], () => nodeState(createReadStream(path))],
  [
    'a file stream with autoClose: false',
    ['rest'],
    async () => {
      const handle = await open(path)
      const source = handle.createReadStream({ autoClose: false })
      return { source, state: () => handle.fd === -1, end: () => source.destroy() }
    },
  ],
  [
    'the request that a server gets',
    ['rest', 'stalls'],
    async (then) => {
      const sending = request(url('upload'), { method: 'POST', agent: false }).on('error', () => {})
      sending.write(CHUNK)
      if (then === 'rest') sending.end(CONTENT.subarray(CHUNK.length))
      const [source, response] = await once(server, 'upload')
      return { source, state: () => [source.destroyed, response.socket.destroyed], end: () => sending.destroy() }
    },
  ],
  [
    'an async iterator',
    ALL,
    (then) => {
      const log = []
      const chunks = chunksThat(then)
      const iterator = { next: () => chunks.next(), return: async () => ({ done: Boolean(log.push('returned')) }) }
      return { source: { [Symbol.asyncIterator]: () => iterator }, state: () => log }
    },
  ],
  [
    'an async generator',
    ['rest', 'fails'],
    (then) => {
      const source = chunksThat(then)
      return { source, state: async () => (await source.next()).done }
    },
  ],
]

/** Each calls `onBatch` until that says STOP. */
const READERS = {
  async tokenizeStream(lexer, source, onBatch, options) {
    for await (const tokens of lexer.tokenizeStream(source, options)) if (onBatch(tokens) === STOP) break
  },
  scanFile,
}

/** Each has what the source does, whether the reader leaves it early, and a run that checks its own outcome. */
const ENDINGS = [
  [
    'the end',
    'rest',
    false,
    async (read, source) => {
      let words = 0
      const count = ({ length }) => {
        words += length
      }
      await read(lexer, source, count)
      expect(words).toBe(WORDS)
    },
  ],
  ['a break', 'rest', true, (read, source) => read(lexer, source, () => STOP)],
  [
    "the consumer's error",
    'rest',
    true,
    async (read, source) => {
      const fail = () => {
        throw REASON
      }
      expect(await rejection(read(lexer, source, fail))).toBe(REASON)
    },
  ],
  [
    'a LexError',
    'rest',
    true,
    async (read, source) => expect(await rejection(read(strict, source, () => {}))).toBeInstanceOf(LexError),
  ],
  [
    "the source's error",
    'fails',
    false,
    async (read, source) => {
      const onBatch = vi.fn(cutConnections)
      expect(await rejection(read(lexer, source, onBatch))).not.toBeInstanceOf(LexError)
      expect(onBatch).toHaveBeenCalled()
    },
  ],
  [
    'an abort before the start',
    'rest',
    true,
    async (read, source) => {
      const onBatch = vi.fn()
      expect(await rejection(read(lexer, source, onBatch, { signal: AbortSignal.abort(REASON) }))).toBe(REASON)
      expect(onBatch).not.toHaveBeenCalled()
    },
  ],
  ...[
    ['an abort between reads', 'rest', (abort) => abort()],
    ['an abort during a read', 'stalls', (abort) => setTimeout(abort, 30)],
  ].map(([name, then, when]) => [
    name,
    then,
    true,
    async (read, source) => {
      const controller = new AbortController()
      const onBatch = () => void when(() => controller.abort(REASON))
      expect(await rejection(read(lexer, source, onBatch, { signal: controller.signal }))).toBe(REASON)
    },
  ]),
]

/** The host is not waited for once it has left, since on a branch of a tee it never returns. */
function readByHost(source, leaves) {
  return new Promise((resolve) => {
    const loop = async () => {
      for await (const _ of source.stream?.() ?? source) {
        cutConnections()
        if (!leaves) continue
        resolve()
        break
      }
    }
    loop().then(resolve, resolve)
  })
}

describe.each(SOURCES)('%s', (_, behaviours, make) => {
  const cases = ENDINGS.filter(([, then]) => behaviours.includes(then))
  test.each(cases.flatMap((ending) => Object.keys(READERS).map((reader) => [reader, ...ending])))(
    '%s, ended by %s',
    async (reader, _, then, leaves, run) => {
      const twin = await make(then)
      await readByHost(twin.source, leaves)
      const ours = await make(then)
      await run(READERS[reader], ours.source)
      const agree = async () => expect(await ours.state()).toEqual(await twin.state())
      await eventually(agree)
      // Both may have agreed only because neither had got round to closing.
      await delay(5)
      await eventually(agree)
      for (const { end } of [twin, ours]) end?.()
    },
  )
})

describe.each(Object.entries(READERS))('%s', (_, read) => {
  test('leaves the other branch of a cloned response whole', async () => {
    const response = await fetch(url('rest'))
    const copy = response.clone()
    await read(lexer, response.body, () => STOP)
    expect((await copy.arrayBuffer()).byteLength).toBe(CONTENT.length)
  })

  test('leaves no error behind from a file stream that was still opening', async () => {
    const missing = () => createReadStream(join(folder, 'missing'))
    const stream = missing()
    expect(await rejection(read(lexer, stream, () => {}, { signal: AbortSignal.abort(REASON) }))).toBe(REASON)
    await new Promise((resolve) => stream.on('close', resolve))
    expect(await rejection(read(lexer, missing(), () => {}))).toMatchObject({ code: 'ENOENT' })
  })

  test('does not wait for a generator that is stuck', async () => {
    const signal = AbortSignal.timeout(30)
    expect(await rejection(read(lexer, chunksThat('stalls'), () => {}, { signal }))).toBe(signal.reason)
  })

  test('delivers the tokens of a short source that then fails', async () => {
    async function* short() {
      yield Buffer.from('one two ')
      throw FAILURE
    }
    const texts = []
    const keep = (tokens) => void texts.push(...Array.from(tokens, ({ text }) => text))
    expect(await rejection(read(lexer, short(), keep))).toBe(FAILURE)
    expect(texts).toEqual(['one', 'two'])
  })

  test.each([Blob, FetchBlob])('takes an empty Blob', async (Kind) => {
    await read(lexer, new Kind([]), ({ length }) => expect(length).toBe(0))
  })

  test('takes its listener off the signal', async () => {
    const { signal } = new AbortController()
    const [added, removed] = ['addEventListener', 'removeEventListener'].map((name) => vi.spyOn(signal, name))
    await read(lexer, chunksThat('rest'), () => {}, { signal })
    await eventually(() => expect(removed.mock.calls).toEqual(added.mock.calls))
  })
})

describe.skipIf(process.platform === 'win32')('a file that scanFile opens is closed', () => {
  /** Only those of one file, since the sockets of earlier tests come and go. */
  function descriptors(file = path) {
    const { dev, ino } = statSync(file)
    const all = readdirSync('/dev/fd').map((fd) => statSync(`/dev/fd/${fd}`, { throwIfNoEntry: false }))
    return all.filter((stats) => stats?.dev === dev && stats.ino === ino).length
  }

  test.each(ENDINGS.filter(([, then]) => then === 'rest'))('after %s', async (_, __, ___, run) => {
    const before = descriptors()
    for (const file of [path, pathToFileURL(path)]) await run(scanFile, file)
    expect(descriptors()).toBeLessThanOrEqual(before)
  })

  test('after an abort while it is being opened or read', async () => {
    const before = descriptors()
    for (const wait of [() => {}, () => new Promise(setImmediate), () => delay(1)]) {
      const controller = new AbortController()
      const scan = rejection(scanFile(lexer, path, () => new Promise(() => {}), { signal: controller.signal }))
      await wait()
      controller.abort(REASON)
      expect(await scan).toBe(REASON)
    }
    await eventually(() => expect(descriptors()).toBeLessThanOrEqual(before))
  })

  test('after an abort while a named pipe is silent', async () => {
    const pipe = join(folder, 'pipe')
    execFileSync('mkfifo', [pipe])
    const writer = openSync(pipe, 'r+')
    expect(descriptors(pipe)).toBe(1)
    writeSync(writer, 'one two ')
    const controller = new AbortController()
    const onBatch = vi.fn(() => void setTimeout(() => controller.abort(REASON), 10))
    expect(await rejection(scanFile(lexer, pipe, onBatch, { signal: controller.signal }))).toBe(REASON)
    expect(onBatch).toHaveBeenCalledOnce()
    closeSync(writer)
    await eventually(() => expect(descriptors(pipe)).toBe(0))
  })
})

test("an abort gives its reason to a web stream's cancel", async () => {
  const lexer = compile({ rules: { any: /[^]/ } })
  const drain = async (batches) => {
    for await (const _ of batches);
  }
  for (const scan of [
    (stream, signal) => scanFile(lexer, stream, () => {}, { signal }),
    (stream, signal) => drain(lexer.tokenizeStream(stream, { signal })),
  ]) {
    const controller = new AbortController()
    const reasons = []
    const stream = new ReadableStream({
      pull: () => controller.abort('enough'),
      cancel: (reason) => reasons.push(reason),
    })
    await scan(stream, controller.signal).catch(() => {})
    expect(reasons).toEqual(['enough'])
  }
})
