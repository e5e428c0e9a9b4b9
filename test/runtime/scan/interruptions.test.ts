// All scans share one core. One that is interrupted by another must go on as if it had not been.

import { expect, test } from 'vitest'
import { compile } from '../../../src/index.js'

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
