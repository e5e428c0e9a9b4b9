import { build } from 'esbuild'
import type { Browser, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { launch } from './support/chromium.js'
import { serve } from './support/server.js'

const LINE = 'let total = 12 * `a text`; /* a note */'

let browser: Browser
let server: Awaited<ReturnType<typeof serve>>
let page: Page
const errors: string[] = []

beforeAll(async () => {
  const { outputFiles } = await build({ entryPoints: ['test/browser/page/editor.ts'], bundle: true, write: false })
  server = await serve({
    '/index.html': '<!doctype html><link rel="icon" href="data:,"><body><script src="/editor.js"></script>',
    '/editor.js': outputFiles[0].contents,
  })
  browser = await launch()
  page = await browser.newPage()
  page.on('pageerror', (error) => errors.push(String(error)))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  await page.goto(server.url)
})

afterEach(() => expect(errors.splice(0)).toEqual([]))

afterAll(async () => {
  await browser?.close()
  server?.close()
})

const open = (line: string, count: number) =>
  page.evaluate(({ line, count }) => testEditor.open(line, count), { line, count })
const goTo = (offset: number) => page.evaluate((offset) => testEditor.goTo(offset), offset)

/** Checks the marks against a fresh scan, and returns them. */
async function marks() {
  const { shown, expected } = await page.evaluate(() => testEditor.marks())
  expect(shown).toEqual(expected)
  expect(shown.length).toBeGreaterThan(0)
  expect(shown.length).toBeLessThan(5000)
  return shown.map(({ type, text }) => `${type}:${text}`)
}

test.each([
  ['many lines', `${LINE}\n`],
  ['one line', `${LINE} `],
])('typing into 30 MB in %s', async (_, line) => {
  const length = await open(line, 750_000)
  expect(length).toBe(30e6)
  expect(await marks()).toContain('comment:/* a note */')

  await goTo(length / 2)
  await page.keyboard.type('let x = 345 ? ')
  expect(await marks()).toEqual(expect.arrayContaining(['number:345', '$error:?']))

  // A quote turns all that follows inside out.
  await page.keyboard.type('`')
  expect(await marks()).toContain('string:let total = 12 * ')
  await goTo(length)
  expect(await marks()).not.toContain('comment:/* a note */')

  await goTo(length / 2 + 15)
  await page.keyboard.press('Backspace')
  await goTo(length)
  await page.keyboard.type('678 ')
  expect(await marks()).toEqual(expect.arrayContaining(['comment:/* a note */', 'number:678']))
})

test('a token of many lines is coloured when both of its ends are out of sight', async () => {
  const length = await open('let a = 1;\n', 100_000)
  await page.evaluate(() => testEditor.change([{ from: 0, insert: '/*' }]))
  await goTo(length / 2)
  expect(await marks()).toContain('keyword:let')
  await page.evaluate((from) => testEditor.change([{ from, insert: '*/' }]), length)
  expect(await marks()).not.toContain('keyword:let')
  expect(await page.evaluate((offset) => testEditor.typeAt(offset), length / 2)).toBe('comment')
})

test('one transaction may change several places', async () => {
  await open('let a = 1;\n', 3)
  const changes = [
    { from: 0, to: 3, insert: '/*\r\n*/' },
    { from: 8, to: 14 },
    { from: 30, insert: '77' },
  ]
  await page.evaluate((changes) => testEditor.change(changes), changes)
  expect(await marks()).toEqual(['comment:/*', 'comment:*/', 'number:1', 'keyword:let', 'number:771'])
})

test("the editor's theme gives the colours, and may change", async () => {
  await open(LINE, 1)
  const colour = () => page.getByText('let', { exact: true }).evaluate((span) => getComputedStyle(span).color)
  expect(await colour()).toBe('rgb(0, 0, 0)')
  await page.evaluate(() => testEditor.useDefaultTheme())
  expect(await colour()).toBe('rgb(119, 0, 136)')
})
