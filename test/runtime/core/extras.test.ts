// A browser's bundle of `load` has no extras, and must give the same results.

import { expect, onTestFinished, test } from 'vitest'
import { compile, load } from '../../../src/index.js'
import { extras } from '../../../src/runtime/core/extras.js'

test('searches, `until` tokens and numbers are the same without them', () => {
  const rules = { raw: { match: /<(?<tag>\w+)>/, until: '</$<tag>>' }, value: /(?<==)[^ ]+/ }
  const table = compile({ rules }).serialize()
  const values = ['7', '-', '.', '-0', '1e3', '0.30000000000000004', 'Infinity', 'I', '0x1f', 'x']
  const text = values.map((value) => `${'some text '.repeat(300)}a=${value} <b>c=1</b> `).join('')
  const read = () => {
    const tokens = load(table).tokenize(text, { unmatched: 'skip' })
    return Array.from(tokens, ({ text }, index) => [text, tokens.number(index)])
  }
  const expected = values.flatMap((value) => [value, '<b>c=1</b>']).map((text) => [text, Number(text)])
  expect(read()).toEqual(expected)
  const all = { ...extras }
  onTestFinished(() => void Object.assign(extras, all))
  for (const name of Object.keys(all)) delete extras[name]
  expect(read()).toEqual(expected)
})
