// Tables that earlier releases saved must always open. Never write these fixtures again; add one for a new version.

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { load } from '../../src/runtime/index.js'

test('a version 1 table opens, with every feature of the format', () => {
  const lexer = load(readFileSync(new URL('../fixtures/version-1.splx', import.meta.url)), {
    hooks: { number: { value: Number }, raw: { extend: (rest) => rest.indexOf('%') + 1 || undefined } },
  })
  const tokens = lexer.tokenize('IF größe𐐀 --x -12\n# top\n<k> %a b% "one $n; two" #!', { unmatched: 'token' })
  expect(Array.from(tokens, ({ type, value }) => [type, value])).toEqual([
    ['keyword', 'IF'],
    ['name', 'größe𐐀'],
    ['minus', '-'],
    ['minus', '-'],
    ['name', 'x'],
    ['number', -12],
    ['heading', '# top'],
    ['pair', '<k>'],
    ['raw', '%a b%'],
    ['hole', '"one $'],
    ['name', 'n'],
    ['string', ' two"'],
    ['$error', '#'],
    ['leave', '!'],
  ])
  expect(tokens.groups(7)).toEqual({ key: 'k' })
  expect(tokens.mode).toBe('text')
})
