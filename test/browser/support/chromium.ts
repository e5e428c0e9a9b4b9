import { chromium } from 'playwright-core'
import { executable } from './executable.js'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

/** Playwright turns off background networking itself, and adds --no-sandbox. */
export function launch() {
  const executablePath = executable('CHROMIUM', NAMES)
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', '--js-flags=--expose-gc'] })
}
