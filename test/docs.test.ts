// Runs each `js` block of the README and docs/ against the built package, and compares what it prints with its
// `// → text` comments.

import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'

const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : []))]
const prose = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '')
const anchorsOf = (page) =>
  Array.from(prose(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

describe.each(pages)('%s', (page) => {
  const text = readFileSync(page, 'utf8')

  for (const { 1: code, index } of text.matchAll(/^```js\n([^]*?)^```/gm)) {
    test(`the example at line ${text.slice(0, index).split('\n').length} prints what it says`, () => {
      const printed = execFileSync(process.execPath, ['--input-type=module'], {
        input: code,
        encoding: 'utf8',
        env: { ...process.env, FORCE_COLOR: '0' },
      })
      expect(printed).toBe(Array.from(code.matchAll(/\/\/ → ?(.*)/g), ([, line]) => `${line}\n`).join(''))
    })
  }

  test('its links lead somewhere', () => {
    const broken = Array.from(prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))
      },
    )
    expect(broken.map(([link]) => link)).toEqual([])
  })
})
