// All small patterns against all short strings.

import { expect, test } from 'vitest'
import { compile, SpecError } from '../../src/index.js'
import { IS_FULL } from '../support/effort.js'
import { expectedOf } from '../support/expected.js'
import { Oracle } from '../support/oracle.js'
import { allStrings } from '../support/strings.js'

/** Every pattern with at most `size` leaves and operators, concatenation not counted. */
function allPatterns(size, leaves, repeats) {
  const bySize = [[], leaves]
  for (let n = 2; n <= size; n++) {
    const made = bySize[n - 1].flatMap((body) => repeats.map((repeat) => `(?:${body})${repeat}`))
    made.push(...bySize[n - 1].flatMap((part) => [`(?:${part}|)`, `(?:|${part})`]))
    for (let left = 1; left < n; left++)
      for (const a of bySize[left]) {
        for (const b of bySize[n - left]) made.push(a + b)
        for (const b of bySize[n - left - 1]) made.push(`(?:${a}|${b})`)
      }
    bySize.push([...new Set(made)])
  }
  return bySize.flat()
}

/** One input that holds every string, each after the `<` that all patterns start with and before a `~`. */
const joined = (strings) => strings.map((string) => `<${string}~`).join('')

function disagreements(specs, input) {
  const options = { unmatched: 'skip' } as const
  // A quick run takes every fifth spec.
  return specs.filter((spec, i) => {
    if (!IS_FULL && i % 5) return false
    const want = expectedOf(new Oracle(spec, true), input, options).tokens
    const got = compile(spec, { engine: i % 4 ? 'dense' : 'lazy' }).tokenize(input, options)
    const differs = (token, i) => token.type !== got.type(i) || token.start !== got.start(i) || token.end !== got.end(i)
    return want.length !== got.length || want.some(differs)
  })
}

const alone = (strategy) => (pattern) => ({ strategy, rules: { t: { regex: `<${pattern}`, flags: 'm' } } })
const GREEDY = ['*', '+', '?', '{2}']
const ALL = [...GREEDY, '*?', '+?', '??']

test('repeats and choices', () => {
  const specs = allPatterns(4, ['a', 'b'], ALL).map(alone('longest'))
  expect(specs.length).toBeGreaterThan(2000)
  expect(disagreements(specs, joined(allStrings('ab', 5))).slice(0, 5)).toEqual([])
})

test('assertions', () => {
  const leaves = ['a', '[^<~]', '\\b', '\\B', '^', '$', '(?=a)', '(?<!a)', '(?!aa)']
  const specs = allPatterns(3, leaves, ['*', '+?']).map(alone('longest'))
  expect(specs.length).toBeGreaterThan(2000)
  expect(disagreements(specs, joined(allStrings('a \n', 3))).slice(0, 5)).toEqual([])
})

test('posix', () => {
  const specs = allPatterns(4, ['a', 'b'], ['*', '?']).map(alone('posix'))
  expect(specs.length).toBeGreaterThan(500)
  expect(disagreements(specs, joined(allStrings('ab', 4))).slice(0, 5)).toEqual([])
})

test.each(['longest', 'first', 'posix'])('pairs of rules under %s', (strategy) => {
  const patterns = [
    'a',
    'ab',
    'a+',
    'a*b',
    'a|ab',
    'ab|a',
    '(?:ab)+',
    '[ab]a?',
    'a(?!b)',
    'a+(?=ba)',
    '\\ba',
    'b+$|aab',
  ]
  const specs = patterns.flatMap((x) => patterns.map((y) => ({ strategy, rules: { x: RegExp(x), y: RegExp(y) } })))
  expect(disagreements(specs, `${allStrings('ab', 5).join('~')}b`).slice(0, 5)).toEqual([])
})

test('a pattern without assertions is refused just when it matches the empty string', () => {
  const isRefused = (regex) => {
    try {
      compile({ rules: { t: { regex } } })
      return false
    } catch (error) {
      return error instanceof SpecError && error.diagnostics[0].code === 'empty-match'
    }
  }
  const wrong = allPatterns(3, ['a', '[]'], [...ALL, '{0}']).filter((p) => isRefused(p) !== RegExp(p).test(''))
  expect(wrong).toEqual([])
})
