// The recipes of the manual, and a log that is long enough to be cut.

import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'

/** The code blocks of docs/parts.md that are files, by name, and as `main.js` the one that starts a pool. */
export function recipeFiles() {
  const page = readFileSync(new URL('../../docs/parts.md', import.meta.url), 'utf8')
  const blocks = [...page.matchAll(/^```js(?: file=(\S+))?\n([^]*?)^```/gm)]
  const wanted = blocks.filter(([, name, code]) => name || code.includes('new Piscina'))
  return Object.fromEntries(wanted.map(([, name = 'main.js', code]) => [name, code]))
}

const statuses = Array.from({ length: 100_000 }, (_, i) => (i % 9973 === 5 ? 404 : 200))
export const LOG = statuses.map((status, i) => `GET /pagé/${i} ${status}\n`).join('')
export const MISSING = statuses.flatMap((status, i) => (status === 404 ? [i + 1] : []))

/** Makes a scratch folder a project that has these files, the log, the built package and one other. */
export function setUp({ folder, write }, files, other) {
  for (const [name, content] of Object.entries({ ...files, 'app.log': LOG, 'package.json': '{ "type": "module" }' }))
    write(content, name)
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(resolve(), join(folder, 'node_modules/spanlex'), 'junction')
  symlinkSync(resolve('node_modules', other), join(folder, 'node_modules', other), 'junction')
}
