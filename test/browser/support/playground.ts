// The playground's static build, served from a subfolder, and a page for each test in each browser.

import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { deflateRawSync } from 'node:zlib'
import type { Browser, KeyInput, Page } from 'puppeteer-core'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished } from 'vitest'
import { launchChromium } from './chromium.js'
import { launchFirefox } from './firefox.js'
import { filesOf, serve } from './server.js'

export const BUILD = ['--import', 'tsx', 'examples/playground/build.ts']
const BROWSERS = { Chromium: launchChromium, Firefox: launchFirefox }

const BLANK = '<!doctype html><link rel="icon" href="data:,">'

export const link = (spec: unknown, text: string) =>
  `#${deflateRawSync(JSON.stringify({ spec: typeof spec === 'string' ? spec : JSON.stringify(spec), text })).toString('base64url')}`

/** Opens a fragment or a whole URL. A test starts with empty storage, which its pages share. */
type Open = (place?: string) => Promise<Page>

/** Declares the tests once for each of the browsers. Any uncaught error or breach of the policy fails a test. */
export function inBrowsers(names: (keyof typeof BROWSERS)[], declare: (open: Open, browser: string) => void) {
  let server: Awaited<ReturnType<typeof serve>>
  beforeAll(async () => {
    execFileSync(process.execPath, BUILD)
    server = await serve({ ...filesOf('examples/playground/dist', '/play/'), '/blank.html': BLANK })
  })
  afterAll(() => server?.close())

  describe.each(names)('%s', (name) => {
    let browser: Browser
    /** The first serves test after test, since a new one takes seconds to start. */
    const pages: Page[] = []
    let opened = 0
    const errors: string[] = []
    const newPage = async () => {
      const page = await browser.newPage()
      page.setDefaultTimeout(60_000)
      page.on('pageerror', (error) => errors.push(String(error)))
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
      page.on('dialog', (dialog) => dialog.accept())
      return page
    }
    beforeAll(async () => {
      browser = await BROWSERS[name]()
    })
    afterEach(async () => {
      for (const page of pages.splice(1)) await page.close()
      await pages[0]?.bringToFront()
      await pages[0]?.goto(`${server.url}blank.html`)
      await pages[0]?.evaluate(() => localStorage.clear())
      opened = 0
      expect(errors.splice(0)).toEqual([])
    })
    afterAll(() => browser?.close())
    declare(async (place = '') => {
      pages[opened] ??= await newPage()
      const page = pages[opened++]
      await page.setViewport({ width: 1280, height: 720 })
      await page.goto(new URL(place, `${server.url}play/`).href)
      return page
    }, name)
  })
}

export const labelled = (name: string) => `[aria-label="${name}"]`
export const EXAMPLE = '.spec header select'

/** The text of each element that a CSS selector finds, or one of its attributes. */
export const read = (page: Page, selector: string, attribute?: string) =>
  page.evaluate(
    (selector, attribute) =>
      Array.from(document.querySelectorAll(selector), (each) =>
        String(attribute ? each.getAttribute(attribute) : each.textContent),
      ),
    selector,
    attribute,
  )

export const texts = (page: Page, selector: string) => expect.poll(() => read(page, selector))
export const text = (page: Page, selector: string) => expect.poll(async () => (await read(page, selector)).join('\n'))
export const status = (page: Page, name: string) => text(page, `[role=status]${labelled(name)}`)
export const alert = (page: Page) => text(page, '[role=tabpanel]:not([hidden]) [role=alert]')

/** The coloured tokens of the text editor. */
export const marks = (page: Page) =>
  expect.poll(() =>
    page.evaluate(() =>
      Array.from(
        document.querySelectorAll<HTMLElement>('.cm-content .token'),
        (mark) => `${mark.dataset.type}:${mark.textContent}`,
      ),
    ),
  )

export const click = (page: Page, selector: string) => page.locator(selector).click()
export const button = (name: string) => `::-p-xpath(//button[.="${name}" or @aria-label="${name}"])`
export const clickButton = (page: Page, name: string) => click(page, button(name))
export const openTab = (page: Page, name: string) => click(page, `#tab-${name}`)

export async function select(page: Page, selector: string, value: string) {
  await expect.poll(() => page.select(selector, value)).toEqual([value])
}

/** Chooses from the Example list by title. */
export async function pick(page: Page, title: string) {
  await texts(page, `${EXAMPLE} option`).toContain(title)
  const values = await read(page, `${EXAMPLE} option`, 'value')
  await select(page, EXAMPLE, values[(await read(page, `${EXAMPLE} option`)).indexOf(title)])
}

export const picked = (page: Page) => text(page, `${EXAMPLE} option:checked`)

/** Holds back the page's calls to its workers whose JSON matches. The result lets them go. */
export async function holdCalls(page: Page, pattern: RegExp, most = 1e9) {
  const release = await page.evaluateHandle(
    (source, most) => {
      const { postMessage } = Worker.prototype
      const held: (() => void)[] = []
      Worker.prototype.postMessage = function (...parts) {
        const send = () => postMessage.apply(this, parts)
        if (held.length >= most || !new RegExp(source).test(JSON.stringify(parts[0]))) return send()
        document.body.dataset.held = String(held.push(send))
      }
      return () => {
        Worker.prototype.postMessage = postMessage
        for (const send of held) send()
      }
    },
    pattern.source,
    most,
  )
  return () => release.evaluate((run) => run())
}

/** Presses each key in turn, in the element if one is given. A key may have a modifier, as `Shift+Tab` does. */
export async function press(page: Page, keys: string[], selector?: string) {
  if (selector) await (await page.waitForSelector(selector))?.focus()
  for (const chord of keys) {
    const [key, modifier] = chord.split('+').reverse() as KeyInput[]
    if (modifier) await page.keyboard.down(modifier)
    await page.keyboard.press(key)
    if (modifier) await page.keyboard.up(modifier)
  }
}

export const COMMAND = process.platform === 'darwin' ? 'Meta' : 'Control'

/** By a paste, since the editor closes brackets that are typed. */
export async function replaceText(page: Page, name: 'Spec' | 'Text', text: string) {
  await press(page, [`${COMMAND}+a`], labelled(name))
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer()
    clipboardData.setData('text/plain', text)
    document.activeElement?.dispatchEvent(Object.assign(new Event('paste', { bubbles: true }), { clipboardData }))
  }, text)
}

/** A file that lasts until the test ends. */
export function scratchFile(content: string | Uint8Array, name = 'file'): string {
  const folder = mkdtempSync(join(tmpdir(), 'spanlex-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

export async function chooseFile(page: Page, path: string, by = 'Open file') {
  const [chooser] = await Promise.all([page.waitForFileChooser(), clickButton(page, by)])
  await chooser.accept([path])
}

export const TOKENS = labelled('Tokens')

/** Place, offset, type, text and stack. */
export const selected = (page: Page) =>
  texts(page, `${TOKENS} [aria-selected=true] :is(.place, .offset, .type, .token, .stack)`)
export const tokens = (page: Page) => texts(page, `${TOKENS} .token`)

export async function goToLine(page: Page, line: number) {
  await press(page, [`${COMMAND}+a`], labelled('Line'))
  await page.keyboard.type(`${line}\n`)
}

export const LISTS = {
  modes: {
    top: { open: { match: '[', push: 'list' }, end: 'end' },
    list: {
      space: { match: { regex: '\\s+' }, skip: true },
      open: { match: '<', push: 'tag' },
      close: { match: ']', pop: true },
    },
    tag: { item: { regex: '[a-z\\n]+' }, close: { match: '>', pop: true } },
  },
}
