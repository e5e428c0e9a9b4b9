// The specs of specs/ against each language's own tokenizer: on real files, on the traps, and on random texts.
// LANGUAGE_FILES sets how many of each corpus are read.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll, describe, expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { programs } from '../examples/javascript-programs.js'
import { specOf } from '../examples/support.js'
import { corpus, NAMES } from './corpora.js'
import { compare } from './references/index.js'
import { PIECES, readTrap, TRAPS } from './traps.js'

const FILES = Number(process.env.LANGUAGE_FILES ?? 1100)
const MINUTES = 60_000

const folder = mkdtempSync(join(tmpdir(), 'spanlex-'))
afterAll(() => rmSync(folder, { recursive: true }))

function saved(texts: string[]) {
  return texts.map((text, index) => {
    const path = join(folder, String(index))
    writeFileSync(path, text)
    return path
  })
}

function randomTexts(name: string) {
  if (!PIECES[name]) return [...programs(name, 1, 3000)]
  const texts = fc.array(fc.constantFrom(...PIECES[name]), { minLength: 1, maxLength: 14, size: 'max' })
  return fc.sample(texts, { seed: 1, numRuns: name === 'html' ? 20_000 : 1500 }).map((pieces) => pieces.join(''))
}

describe.each(NAMES)('%s.json', (name) => {
  const lexer = compile(specOf(name))

  test('agrees on 999 real files in 1,000', { timeout: 10 * MINUTES }, () => {
    const { files, differences } = compare(name, lexer, corpus(name, FILES))
    expect(files).toBeGreaterThanOrEqual(1000)
    expect(differences.length, differences.join('\n')).toBeLessThanOrEqual(files / 1000)
  })

  test.skipIf(!TRAPS[name])('agrees on all of each trap', () => {
    const { files, differences } = compare(name, lexer, saved(TRAPS[name].map((trap) => readTrap(trap).text)))
    expect([files, differences]).toEqual([TRAPS[name].length, []])
  })

  test('agrees on random texts', () => {
    const { files, differences } = compare(name, lexer, saved(randomTexts(name)))
    expect(files).toBeGreaterThan(200)
    // TypeScript's parser accepts some programs that its checker refuses, such as `a < b >= c`.
    expect(differences.length, differences.join('\n')).toBeLessThanOrEqual(PIECES[name] ? 0 : files / 500)
  })
})
