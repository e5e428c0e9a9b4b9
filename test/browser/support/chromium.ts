import { chromium } from 'playwright-core'
import puppeteer from 'puppeteer-core'
import { executable } from './executable.js'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const ARGS = ['--disable-gpu', '--disable-quic']

/** Playwright turns off background networking itself, and adds --no-sandbox. */
export function launch() {
  const executablePath = executable('CHROMIUM', NAMES)
  return chromium.launch({ executablePath, args: [...ARGS, '--js-flags=--expose-gc'] })
}

/** For tests that also run in Firefox, and so are written for Puppeteer. As root, Chromium starts only without its sandbox. */
export function launchChromium() {
  const args = [...ARGS, '--disable-component-update', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])]
  return puppeteer.launch({ executablePath: executable('CHROMIUM', NAMES), args, timeout: 100_000 })
}
