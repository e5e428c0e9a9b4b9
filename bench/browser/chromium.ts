// Starts Chromium on one of this folder's pages.

import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium, type Page } from 'playwright-core'
import { pageScript } from '../bundle.js'
import { type Findings, LEFT_OUT } from '../report.js'
import { serveOnLoopback } from './server.js'

/** Opens a new page that can fetch `job` from /job and `input` from /input, and closes it after `use`. */
export type Visit = <T>(job: string, input: Uint8Array | string, use: (page: Page) => Promise<T>) => Promise<T>

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  return process.env.CHROMIUM || names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
}

/** What `measure` finds, or no rows and a note where there is no Chromium. */
export async function inChromium(entry: string, measure: (visit: Visit) => Promise<Findings>): Promise<Findings> {
  const executablePath = findChromium()
  if (!executablePath) return { rows: [], notes: [`${LEFT_OUT}: no chromium on the PATH.`] }
  const script = pageScript(entry)
  const browser = await chromium.launch({ executablePath, args: ['--js-flags=--expose-gc'] })
  const server = await serveOnLoopback()
  server.files.set('/', { type: 'text/html', body: '<!doctype html><script type="module" src="/page.js"></script>' })
  server.files.set('/page.js', { type: 'text/javascript', body: script })
  try {
    return await measure(async (job, input, use) => {
      server.files.set('/job', { type: 'application/json', body: job })
      server.files.set('/input', { type: 'application/octet-stream', body: input })
      const page = await browser.newPage()
      try {
        await page.goto(server.url)
        return await use(page)
      } finally {
        await page.close()
      }
    })
  } finally {
    await browser.close()
    server.close()
  }
}
