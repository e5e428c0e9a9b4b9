import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { build } from 'esbuild'
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import cases from '../cases.json' with { type: 'json' }
import type { Jobs } from './page/jobs.js'
import type { Thread } from './page/main.js'
import { launch } from './support/chromium.js'
import { filesOf, POLICY, serve } from './support/server.js'

let browser: Browser
let server: Awaited<ReturnType<typeof serve>>
let page: Page

const run = (on: Page, thread: Thread, name: keyof Jobs, ...args: unknown[]) =>
  on.evaluate(({ thread, request }) => runJob(thread, request), { thread, request: { name, args } })

beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: ['main', 'worker', 'compiler'].map((name) => `test/browser/page/${name}.ts`),
    alias: { spanlex: '/spanlex/index.js' },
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
  browser = await launch()
  page = await browser.newPage()
  await page.goto(server.url)
})

afterAll(async () => {
  await browser?.close()
  server?.close()
})

describe.each<Thread>(['main thread', 'Worker'])('%s', (thread) => {
  test('the policy is in force', async () => {
    await expect(run(page, thread, 'evaluate')).rejects.toThrow(/EvalError/)
  })

  test.each(cases.map(({ name }, index) => ({ name, index })))('$name', async ({ index }) => {
    expect(await run(page, thread, 'runCase', index)).toBeGreaterThan(0)
  })

  test('strings are copied in exactly, by the string builtins', async () => {
    expect(await run(page, thread, 'copyStrings')).toEqual({ wrong: [], encoded: 0 })
  })

  test('a signal stops a Blob', async () => {
    expect(await run(page, thread, 'abortBlob')).toEqual({ batches: 2, name: 'AbortError' })
  })
})

test('a Blob of over 300 MB streams in a Worker', async () => {
  // An odd number of bytes, so that the chunks cut it everywhere, inside characters too.
  const line = 'Donaudampfschifffahrtsgesellschaft 1234567890123 größer 日本語\r\n'
  const [width, lines] = [Buffer.byteLength(line), 70_000 * 64]
  expect(width % 2).toBe(1)
  const size = width * lines
  expect(size).toBeGreaterThan(300e6)
  expect(await run(page, 'Worker', 'streamBlob', line, 70_000, 64)).toMatchObject({
    size,
    counts: [3 * lines, lines, 0, 0],
    length: (width - 5) * lines,
    last: { text: '日本語', start: size - 11, end: size - 2, line: lines, col: line.indexOf('日') + 1 },
  })
})

test('a Blob streams to its end while garbage is collected', async () => {
  expect(await run(page, 'Worker', 'streamWhileCollecting')).toEqual(Array(8).fill(30_000))
})

test('a page that may not compile WebAssembly is told so, and works once it is handed the core', async () => {
  const strict = await browser.newPage()
  await strict.goto(`${server.url}no-wasm.html`)
  await expect(run(strict, 'main thread', 'tokenize', 'a 1')).rejects.toThrow(/'wasm-unsafe-eval'.*useCore/)
  await run(strict, 'main thread', 'useCore')
  expect(await run(strict, 'main thread', 'tokenize', 'a 1')).toEqual(['word', 'number'])
  const { wrong, encoded } = await run(strict, 'main thread', 'copyStrings')
  expect([wrong, encoded > 0]).toEqual([[], true])
})
