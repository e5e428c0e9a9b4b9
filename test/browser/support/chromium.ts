import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

/** Playwright turns off background networking itself, and adds --no-sandbox. */
export function launch() {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  const executablePath = process.env.CHROMIUM ?? onPath
  if (!executablePath) throw new Error('No chromium on the PATH. Install it, or set CHROMIUM to its executable.')
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', '--js-flags=--expose-gc'] })
}
