import { expect, test } from 'vitest'
import { openDocument } from '../../src/document/index.js'
import { scanFile } from '../../src/file/index.js'
import * as spanlex from '../../src/index.js'
import cases from '../cases.json' with { type: 'json' }
import { type Case, runCase } from '../support/cases.js'
import { expectedOf } from '../support/expected.js'
import { utf8 } from '../support/helpers.js'
import { Oracle } from '../support/oracle.js'
import { Subject } from '../support/runner.js'
import { Verifier } from '../support/verifier.js'

test.each(cases as unknown as Case[])('$name', (entry) => {
  expect(runCase(spanlex, entry)).toBeGreaterThan(0)
})

test('the runner lets the engines differ on where an alternative that can never match fails', () => {
  expect(new Subject(spanlex, { rules: { r: /ab|b$b/ } }).check('b_')).toBeGreaterThan(0)
})

test('a failure does not depend on how much of Unicode the default engine has read', () => {
  const subject = new Subject(spanlex, { rules: { han: /ab\p{sc=Han}/u, wide: /ab\u{1f980}/iu } })
  expect(subject.check('ab_', {}, { failure: 'han,wide@1:3' })).toBeGreaterThan(0)
})

test('the runner notices a library that is wrong in one configuration only', () => {
  const load = () => spanlex.compile({ rules: { a: 'a', b: /b+/ } }) as spanlex.Lexer
  const entry = { name: '', spec: { rules: { a: 'a', b: 'b' } }, runs: [{ input: 'bb', tokens: 'b"b"@1:1 b"b"@1:2' }] }
  expect(() => runCase({ ...spanlex, load } as typeof spanlex, entry)).toThrow(/^loaded, string, tokenize: token 0/)
})

// These two wait or take only strings, and have fuzzers of their own in test/file and test/document.
test.each((cases as unknown as Case[]).filter(({ runs }) => runs))(
  'as a file and as a document: $name',
  async (entry) => {
    const { spec, runs = [] } = entry
    const lexer = spanlex.compile(spec) as spanlex.Lexer
    for (const { input } of runs)
      for (const unmatched of ['token', 'throw'] as const) {
        const options = { ...entry.options, unmatched }
        const verify = async (source, drive) => {
          const expected = expectedOf(new Oracle(spec), source, options)
          const verifier = new Verifier(expected, lexer.types, 'modes' in spec, new spanlex.Interner())
          try {
            verifier.ended(await drive(verifier))
          } catch (error) {
            if (!(error instanceof spanlex.LexError)) throw error
            if (error.tokens) verifier.batch(error.tokens)
            verifier.failed(error)
          }
        }
        const bytes = typeof input === 'string' ? utf8(input) : Uint8Array.from(input)
        // A file with the mark of UTF-16 is decoded, where a scan refuses it.
        if (bytes[0] < 0xfe || !bytes.length) {
          const asFile = { encoding: 'utf-8', ...options }
          await verify(bytes, (verifier) =>
            scanFile(lexer, new Blob([bytes]), (tokens) => verifier.batch(tokens), asFile),
          )
        }
        if (typeof input !== 'string') continue
        await verify(input, (verifier) => {
          const document = openDocument(lexer, input.slice(1), options)
          document.edit(0, 0, input.slice(0, 1))
          const tokens = document.tokens()
          verifier.batch(tokens)
          return tokens
        })
      }
  },
)
