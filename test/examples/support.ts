// What the tests of the shipped specs share: reading specs and real files, and comparing long lists of tokens.

import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LexError } from '../../src/index.js'

export const pathOf = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))
export const read = (path: string) => readFileSync(pathOf(path), 'utf8')
export const specOf = (name: string) => JSON.parse(read(`examples/${name}.json`))
export const show = (tokens) => [...tokens].map(({ type, text }) => `${type} ${text}`)
export const spans = (tokens) =>
  Array.from({ length: tokens.length }, (_, i) => `${tokens.type(i)} ${tokens.start(i)} ${tokens.end(i)}`)

/** Compares around the first difference, since a diff of a million lines would never print. */
export function expectSame(actual: string[], expected: string[], label?: string) {
  expect(expected.length, label).toBeGreaterThan(0)
  const differs = expected.findIndex((span, i) => span !== actual[i])
  const from = Math.max(0, (differs < 0 ? expected.length : differs) - 2)
  expect(actual.slice(from, from + 5), label).toEqual(expected.slice(from, from + 5))
}

/** `test`, for one that needs a Debian package. Without the package it is skipped, but in CI it runs and fails. */
export const needs = (installed: boolean) => test.skipIf(!installed && !process.env.CI)
export const needsFile = (path: string) => needs(existsSync(path))
export const needsPython = needs(spawnSync('python3', ['--version']).status === 0)

export const REFUSED = 'refused'

/** What `lex` gives, or REFUSED for a LexError. */
export function orRefused<T>(lex: () => T) {
  try {
    return lex()
  } catch (error) {
    if (error instanceof LexError) return REFUSED
    throw error
  }
}

/** Runs `check` on seeded texts of up to `maxLength` of the pieces. */
export function forTexts(pieces: string[], maxLength: number, numRuns: number, check: (text: string) => void) {
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((parts) => parts.join(''))
  fc.assert(fc.property(texts, check), { seed: 1, numRuns })
}
