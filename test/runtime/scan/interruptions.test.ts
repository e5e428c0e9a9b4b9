// All scans share one core. One that is interrupted by another must go on as if it had not been, and at little cost.

import { expect, test, vi } from 'vitest'
import { compile } from '../../../src/index.js'
import { Window } from '../../../src/runtime/core/window.js'

test.each([{ engine: 'lazy' }, { engine: 'lazy', cacheBytes: 2000 }, { engine: 'dense' }] as const)(
  'a scan that is crossing unmatched text outlasts the growth of its table: %j',
  (options) => {
    const lexer = compile({ rules: { w: /a{100}/, n: /\d+/ } }, options)
    const found = []
    const take = (tokens) => {
      for (const { text } of tokens) found.push(text)
      lexer.tokenize('a'.repeat(100))
    }
    lexer.scan(`12 ${'-'.repeat(204)}\n`.repeat(2000), take, { unmatched: 'skip' })
    expect(found).toEqual(Array(2000).fill('12'))
  },
)

const other = compile({ rules: { x: 'x' } })
const text = 'word '.repeat(200_000)

test('a scan in each callback makes the batches no smaller', () => {
  const lexer = compile({ rules: { word: /\w+/, space: ' ' } }, { engine: 'dense' })
  const batches = (work) => {
    const lengths = []
    lexer.scan(text, (tokens) => void lengths.push(tokens.length) || work())
    return lengths
  }
  expect(batches(() => other.tokenize('x'))).toEqual(batches(() => {}))
})

test('a scan in each hook does not cost a whole window for each token', () => {
  const lexer = compile({ rules: { word: { match: /\w+ /, extend: () => other.tokenize('x').length - 1 } } })
  const opened = vi.spyOn(Window.prototype, 'open')
  const { length } = lexer.tokenize(text.slice(0, 20_000))
  const units = opened.mock.results.reduce((sum, { value }) => sum + value, 0)
  opened.mockRestore()
  expect(units / length).toBeLessThan(1100)
})
