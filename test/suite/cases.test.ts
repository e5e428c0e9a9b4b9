import { expect, test } from 'vitest'
import * as spanlex from '../../src/index.js'
import cases from '../cases.json' with { type: 'json' }
import { type Case, runCase } from '../support/cases.js'

test.each(cases as unknown as Case[])('$name', (entry) => {
  expect(runCase(spanlex, entry)).toBeGreaterThan(0)
})

test('the runner notices a library that is wrong in one configuration only', () => {
  const load = () => spanlex.compile({ rules: { a: 'a', b: /b+/ } }) as spanlex.Lexer
  const entry = { name: '', spec: { rules: { a: 'a', b: 'b' } }, runs: [{ input: 'bb', tokens: 'b"b"@1:1 b"b"@1:2' }] }
  expect(() => runCase({ ...spanlex, load } as typeof spanlex, entry)).toThrow(/^loaded, string, tokenize: token 0/)
})
