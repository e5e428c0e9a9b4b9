// The recipes of the manual, and a log that is long enough to be split.

import { readFileSync } from 'node:fs'

/** The code blocks of docs/files.md that are files, by name, and as `main.js` the one that starts a pool. */
export function recipeFiles() {
  const page = readFileSync(new URL('../../docs/files.md', import.meta.url), 'utf8')
  const blocks = [...page.matchAll(/^```js(?: file=(\S+))?\n([^]*?)^```/gm)]
  const wanted = blocks.filter(([, name, code]) => name || code.includes('new Piscina'))
  return Object.fromEntries(wanted.map(([, name = 'main.js', code]) => [name, code]))
}

const statuses = Array.from({ length: 100_000 }, (_, i) => (i % 9973 === 5 ? 404 : 200))
export const LOG = statuses.map((status, i) => `GET /pagé/${i} ${status}\n`).join('')
export const MISSING = statuses.flatMap((status, i) => (status === 404 ? [i + 1] : []))
