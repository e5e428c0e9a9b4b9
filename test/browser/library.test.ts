// dist/web in Chromium and in Firefox, under a strict Content-Security-Policy. The work is done by page/jobs.ts.

import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import cases from '../cases.json' with { type: 'json' }
import type { Jobs } from './page/jobs.js'
import type { Thread } from './page/main.js'
import { launch } from './support/chromium.js'
import { launchFirefox } from './support/firefox.js'
import { filesOf, POLICY, serve } from './support/server.js'

let server: Awaited<ReturnType<typeof serve>>

beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: ['main', 'worker', 'compiler'].map((name) => `test/browser/page/${name}.ts`),
    alias: {
      spanlex: '/spanlex/index.js',
      'spanlex/file': '/spanlex/file.js',
      'spanlex/records': '/spanlex/records.js',
      'spanlex/document': '/spanlex/document.js',
    },
    external: ['/spanlex/*'],
    bundle: true,
    format: 'esm',
    outdir: 'unwritten',
    write: false,
  })
  const html = '<!doctype html><script type="module" src="/main.js"></script>'
  const files = {
    ...filesOf('dist/web', '/spanlex/'),
    ...Object.fromEntries(outputFiles.map(({ path, contents }) => [`/${basename(path)}`, contents])),
    '/core.wasm': readFileSync('dist/core.wasm'),
    '/index.html': html,
    '/no-wasm.html': html,
  }
  server = await serve(files, (path) => (path === '/no-wasm.html' ? "script-src 'self'" : POLICY))
})

afterAll(() => server?.close())

/**
 * Starts a browser for the tests of a `describe`, and returns a function that opens a page, which then runs jobs.
 * Playwright and Puppeteer agree on the few methods that this needs.
 */
function useBrowser(start) {
  let browser: Browser
  beforeAll(async () => {
    browser = await start()
  })
  afterAll(() => browser?.close())
  return async (path = '') => {
    const page = await browser.newPage()
    await page.goto(server.url + path)
    return (thread: Thread, name: keyof Jobs, ...args: unknown[]) =>
      page.evaluate(({ thread, request }) => runJob(thread, request), { thread, request: { name, args } })
  }
}

const ascii = (text: string) => [...Buffer.from(text)]
const lineWith = (hex: string) => [...ascii('ab 12 /* c */ <d<e>> '), ...Buffer.from(hex, 'hex'), 13, 10]
const UTF16 = [...Buffer.from('ab 12 /* c */ <d<e>> 𝒜本\r\n', 'utf16le')]

/** A file with no mark is scanned with its `encoding`. */
const FILES = [
  { encoding: 'utf-8', mark: [0xef, 0xbb, 0xbf], line: lineWith('e697a5e69cac'), word: '日本' },
  { encoding: 'utf-16le', mark: [0xff, 0xfe], line: UTF16, word: '𝒜本' },
  { encoding: 'windows-1252', mark: [], line: lineWith('8ae9df'), word: 'Šéß' },
  { encoding: 'shift_jis', mark: [], line: lineWith('93fa967b'), word: '日本' },
  { encoding: 'gb18030', mark: [], line: lineWith('c8d581308938'), word: '日ß' },
  { encoding: 'iso-2022-jp', mark: [], line: lineWith('1b2442467c4b5c1b2842'), word: '日本' },
]

const RECORD_SUMS = Array(4).fill({ sums: ['Köln, "Dom" 15000', '日本 20000'], rows: 20_000, badLines: [20_002] })

describe.each([
  ['Chromium', launch],
  ['Firefox', launchFirefox],
])('%s', (browser, start) => {
  const open = useBrowser(start)
  let run: Awaited<ReturnType<typeof open>>
  beforeAll(async () => {
    run = await open()
  })

  describe.each<Thread>(['main thread', 'Worker'])('%s', (thread) => {
    test('the policy is in force', async () => {
      await expect(run(thread, 'evaluate')).rejects.toThrow(/EvalError/)
    })

    test.each(cases.map(({ name }, index) => ({ name, index })))('case: $name', async ({ index }) => {
      expect(await run(thread, 'runCase', index)).toBeGreaterThan(0)
    })

    test('strings are copied in exactly, by the string builtins', async () => {
      expect(await run(thread, 'copyStrings')).toEqual({ wrong: [], encoded: 0 })
    })

    test('a signal stops a Blob', async () => {
      expect(await run(thread, 'abortBlob')).toEqual({ batches: 2, name: 'AbortError' })
    })

    test('leaving a cloned response neither hangs nor closes the clone', async () => {
      expect(await run(thread, 'leaveClonedResponse')).toBe(2e6)
    })

    test.each(['resizable', 'shared'])('bytes in %s memory are read as any others', async (kind) => {
      expect(await run(thread, 'readMemory', kind)).toEqual(['größe', 42, 'größe', expect.stringContaining('größe §')])
    })

    test.each(FILES)('a Blob in $encoding is scanned, indexed and split', async ({ encoding, mark, line, word }) => {
      expect(await run(thread, 'readFile', encoding, mark, line, 12_000)).toEqual({
        encoding,
        word,
        lines: 12_001,
        parts: 20,
      })
    })

    test('a File is read as CSV, as JSON Lines and as lines', async () => {
      expect(await run(thread, 'sumRecords')).toEqual(RECORD_SUMS)
    })

    test('gzip of several members is read whole, and a cut one is an error', async () => {
      // The stored member has what looks like the start of another inside it.
      const stored = gzipSync(Buffer.from('a\x1f\x8b\x08b ', 'latin1'), { level: 0 })
      const bytes = [...Buffer.concat([gzipSync('a 1\n'.repeat(100_000)), gzipSync(''), stored, gzipSync('c 2')])]
      for (const size of [0, 1, 50]) expect(await run(thread, 'readGzip', bytes, size)).toBe(200_005)
      for (const cut of [1, 9, 40]) expect(await run(thread, 'readGzip', bytes.slice(0, -cut), 0)).toBe('damaged')
    })

    test('the first malformed bytes of a Blob are placed', async () => {
      expect(await run(thread, 'findMalformed')).toEqual({ line: 20_001, col: 4 })
    })

    test.each([
      ['stop', 'resolved'],
      ['throw', 'SyntaxError'],
      ['abort', 'AbortError'],
    ])('scanFile ends at once on %s', async (how, ending) => {
      expect(await run(thread, 'endFile', how)).toEqual({ ending, batches: 1 })
    })

    test('an edited document has the tokens of a fresh scan', async () => {
      expect(await run(thread, 'editDocument', 60)).toBeGreaterThan(1000)
    })
  })

  test('a Blob of over 300 MB streams in a Worker', async () => {
    // An odd number of bytes, so that the chunks cut it everywhere, inside characters too.
    const line = 'Donaudampfschifffahrtsgesellschaft 1234567890123 größer 日本語\r\n'
    const [width, lines] = [Buffer.byteLength(line), 70_000 * 64]
    expect(width % 2).toBe(1)
    const size = width * lines
    expect(size).toBeGreaterThan(300e6)
    expect(await run('Worker', 'streamBlob', line, 70_000, 64)).toMatchObject({
      size,
      counts: [3 * lines, lines, 0, 0],
      length: (width - 5) * lines,
      last: { text: '日本語', start: size - 11, end: size - 2, line: lines, col: line.indexOf('日') + 1 },
    })
  })

  test('a page that may not compile WebAssembly is told so', async () => {
    const strict = await open('no-wasm.html')
    await expect(strict('main thread', 'tokenize', 'a 1')).rejects.toThrow(/'wasm-unsafe-eval'.*useCore/)
    await expect(strict('main thread', 'startCore')).rejects.toThrow(/'wasm-unsafe-eval'.*useCore/)
  })

  if (browser !== 'Chromium') return

  // Firefox does not let such a page receive a module either.
  test('a page that may not compile WebAssembly works once it is handed the core', async () => {
    const strict = await open('no-wasm.html')
    await strict('main thread', 'useCore')
    expect(await strict('main thread', 'tokenize', 'a 1')).toEqual(['word', 'number'])
    expect(await strict('main thread', 'sumRecords')).toEqual(RECORD_SUMS)
    const { wrong, encoded } = await strict('main thread', 'copyStrings')
    expect([wrong, encoded > 0]).toEqual([[], true])
  })

  test('a Blob streams to its end while garbage is collected', async () => {
    expect(await run('Worker', 'streamWhileCollecting')).toEqual(Array(8).fill(30_000))
  })

  describe("under the main thread's old size limit", () => {
    const LIMIT = /^(?!.*Content-Security).*over 4 KB.*await startCore\(\).*worker/

    test.each(['inlined', 'fetched'])('the %s core is refused for its size, until startCore', async (core) => {
      const old = await open()
      await old('main thread', 'lowerSizeLimit')
      if (core === 'fetched') await old('main thread', 'useFetchedCore')
      await expect(old('main thread', 'tokenize', 'a 1')).rejects.toThrow(LIMIT)
      await old('main thread', 'startCore')
      expect(await old('main thread', 'copyStrings')).toMatchObject({ wrong: [] })
      expect(await old('main thread', 'findMalformed')).toEqual({ line: 20_001, col: 4 })
      expect(await old('main thread', 'editDocument', 10)).toBeGreaterThan(100)
    })

    test('a worker needs nothing', async () => {
      const old = await open()
      await old('Worker', 'lowerSizeLimit')
      expect(await old('Worker', 'tokenize', 'a 1')).toEqual(['word', 'number'])
    })

    test('a policy that forbids compiling is still named', async () => {
      const old = await open('no-wasm.html')
      await old('main thread', 'lowerSizeLimit')
      await expect(old('main thread', 'startCore')).rejects.toThrow(/'wasm-unsafe-eval'/)
    })
  })
})
