// The manual's recipe for Web Workers, on dist/web and a File that a user has chosen.

import { expect, onTestFinished, test } from 'vitest'
import { LOG, MISSING, recipeFiles } from '../file/recipes.js'
import { scratch } from '../file/support.js'
import { launch } from './support/chromium.js'
import { filesOf, serve } from './support/server.js'

const { write } = scratch()

test('workers find the lines that one scan would', async () => {
  // A worker has no import map, so this does what a bundler would.
  const linked = (code) =>
    code.replace("'spanlex'", "'/spanlex/index.js'").replace("'spanlex/file'", "'/spanlex/file.js'")
  const server = await serve({
    ...filesOf('dist/web', '/spanlex/'),
    ...Object.fromEntries(Object.entries(recipeFiles()).map(([name, code]) => [`/${name}`, linked(code)])),
    '/index.html': '<!doctype html><input type="file">',
  })
  onTestFinished(() => server.close())
  const browser = await launch()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  await page.goto(server.url)
  await page.setInputFiles('input', write(LOG))
  await page.evaluate("void Object.defineProperty(navigator, 'hardwareConcurrency', { value: 3 })")
  const workers = []
  page.on('worker', (worker) => workers.push(worker))
  const run =
    "import('/find-missing.js').then(({ findMissing }) => findMissing(document.querySelector('input').files[0]))"
  expect(await page.evaluate(run)).toEqual(MISSING)
  expect(workers).toHaveLength(3)
})
