// The playground's static build, served from a subfolder, and a fresh page for each test in each browser.

import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { deflateRawSync } from 'node:zlib'
import type { Browser, BrowserContext, KeyInput, Page } from 'puppeteer-core'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished } from 'vitest'
import { launchChromium } from './chromium.js'
import { launchFirefox } from './firefox.js'
import { filesOf, serve } from './server.js'

export const BUILD = ['--import', 'tsx', 'examples/playground/build.ts']
const BROWSERS = { Chromium: launchChromium, Firefox: launchFirefox }

export const link = (spec: unknown, text: string) =>
  `#${deflateRawSync(JSON.stringify({ spec: typeof spec === 'string' ? spec : JSON.stringify(spec), text })).toString('base64url')}`

/** Opens a fragment or a whole URL. Only a page that is opened `beside` another shares any storage. */
type Open = (place?: string, beside?: Page) => Promise<Page>

/** Declares the tests once for each browser. Any uncaught error or breach of the policy fails a test. */
export function inEachBrowser(declare: (open: Open, browser: string) => void) {
  let server: Awaited<ReturnType<typeof serve>>
  beforeAll(async () => {
    execFileSync(process.execPath, BUILD)
    server = await serve(filesOf('examples/playground/dist', '/play/'))
  })
  afterAll(() => server?.close())

  describe.each(Object.entries(BROWSERS))('%s', (name, launch) => {
    let browser: Browser
    const contexts = new Set<BrowserContext>()
    const errors: string[] = []
    beforeAll(async () => {
      browser = await launch()
    })
    afterEach(async () => {
      for (const context of contexts) await context.close()
      contexts.clear()
      expect(errors.splice(0)).toEqual([])
    })
    afterAll(() => browser?.close())
    declare(async (place = '', beside = undefined) => {
      const context = beside?.browserContext() ?? (await browser.createBrowserContext())
      contexts.add(context)
      const page = await context.newPage()
      page.setDefaultTimeout(60_000)
      page.on('pageerror', (error) => errors.push(String(error)))
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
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
export const clickButton = (page: Page, name: string) => click(page, `::-p-aria([name="${name}"][role="button"])`)
export const openTab = (page: Page, name: string) => click(page, `#tab-${name}`)

export async function select(page: Page, selector: string, value: string) {
  await expect.poll(() => page.select(selector, value)).toEqual([value])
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

export async function chooseFile(page: Page, path: string) {
  const [chooser] = await Promise.all([page.waitForFileChooser(), clickButton(page, 'Open file')])
  await chooser.accept([path])
}
