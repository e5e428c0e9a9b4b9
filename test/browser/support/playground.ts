// The playground's static build, served from a subfolder, and a fresh page for each test.

import { execFileSync } from 'node:child_process'
import { deflateRawSync } from 'node:zlib'
import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { launch } from './chromium.js'
import { filesOf, serve } from './server.js'

export const BUILD = ['--import', 'tsx', 'examples/playground/build.ts']

export const link = (spec: unknown, text: string) =>
  `#${deflateRawSync(JSON.stringify({ spec: typeof spec === 'string' ? spec : JSON.stringify(spec), text })).toString('base64url')}`

/** Any uncaught error or breach of the policy fails the test. */
export function usePlayground() {
  let browser: Browser
  let server: Awaited<ReturnType<typeof serve>>
  const errors: string[] = []
  beforeAll(async () => {
    execFileSync(process.execPath, BUILD)
    server = await serve(filesOf('examples/playground/dist', '/play/'))
    browser = await launch()
  })
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close()
    expect(errors.splice(0)).toEqual([])
  })
  afterAll(async () => {
    await browser?.close()
    server?.close()
  })
  return async (fragment = '', options: BrowserContextOptions = {}, url = `${server.url}play/`) => {
    const page = await (await browser.newContext(options)).newPage()
    page.setDefaultTimeout(60_000)
    page.on('pageerror', (error) => errors.push(String(error)))
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    await page.goto(url + fragment)
    return page
  }
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
export const editor = (page: Page, name: 'Spec' | 'Text') => page.getByRole('textbox', { name, exact: true })
export const openTab = (page: Page, name: string) => page.getByRole('tab', { name }).click()
export const status = (page: Page, name: string) => expect.poll(() => page.getByRole('status', { name }).textContent())
export const alert = (page: Page) => expect.poll(() => page.getByRole('alert').textContent())

export async function replaceText(page: Page, name: 'Spec' | 'Text', text: string) {
  await editor(page, name).press('ControlOrMeta+a')
  await page.keyboard.insertText(text)
}

/** The coloured tokens of the text editor. */
export const marks = (page: Page) =>
  expect.poll(() =>
    page
      .locator('.cm-content .token')
      .evaluateAll((all) => all.map((mark) => `${mark.getAttribute('data-type')}:${mark.textContent}`)),
  )
