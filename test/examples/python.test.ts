import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { CORNERS, cpythonTokens, libraryFiles } from './python-reference.js'
import { expectSame, needsPython, show, spans, specOf } from './support.js'

const lexer = compile(specOf('python'))

/** Blanks are no tokens to CPython, and its INDENT and DEDENT are the indent recipe's. */
function expectAgreement(sources: string[]) {
  const isCompared = (span: string) => !/^(space|indent|dedent) /.test(span)
  cpythonTokens(sources).forEach((tokens, i) => {
    const expected = (tokens ?? []).map((token) => token.join(' '))
    const actual = spans(lexer.tokenize(sources[i], { keepSkipped: true }))
    expectSame(actual.filter(isCompared), expected.filter(isCompared), sources[i].slice(0, 200))
  })
}

needsPython("agrees with tokenize on CPython's library", () => {
  const names = 'argparse.py ast.py asyncio/tasks.py colorsys.py fractions.py html/entities.py shlex.py tokenize.py'
  expectAgreement(libraryFiles(names.split(' ')))
})

needsPython('agrees with tokenize on the corners of the language', () => {
  expectAgreement(CORNERS)
})

test('reports a line end only where it ends a statement', () => {
  expect(show(lexer.tokenize('\n# a\nif (b,\n c): \\\n d\re'))).toEqual([
    ...['keyword if', 'operator (', 'name b', 'operator ,', 'name c', 'operator )', 'operator :', 'name d'],
    ...['newline \r', 'name e', 'newline '],
  ])
})

test('an unclosed bracket stays on the stack', () => {
  expect(lexer.tokenize('f(a, [b], [\n').stack).toHaveLength(2)
})

test.each(['"a', "'a\nb'", '"""a', '"""a"', "'''a''", 'r"\\"', 'a \\ b', 'a\\', '$a', 'a?', 'a ! b'])(
  'refuses %j',
  (text) => {
    expect(() => lexer.tokenize(text)).toThrow(expect.objectContaining({ code: 'unmatched' }))
  },
)
