import { expect, test } from 'vitest'
import { openDocument } from '../../src/document/index.js'
import { compile, LexError } from '../../src/index.js'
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

/** Since Python 3.12 a field is read as code, so the f-string's own quote does not end it there. */
test.each([
  ...['f""', 'f"{a}{{"', 'f"{d["k"]}"', "Rf'{f'{f'{'}'}'}'}'", 'f"{a:\'>{w["x"]}}"', 'f"{a:#x}"', 't"{d["k"]}"'],
  ...['f"{a # }"\n}"', 'f"{a[1:"}"]}"', 'f"{ {"a": "}"} }"', 'f"{a if"{" else b}"', 'rf"\\{"a"}\\""', 'f"\\N{DASH}"'],
  ...['f"""{"""a"""}""\n"{b}"""', "f'''{f'''{a}\n'''}'''", 'f"{"\\""}\\\r\n"'],
])('takes %j as one string', (text) => {
  const tokens = lexer.tokenize(`(${text},)`)
  expect(show(tokens)).toEqual(['operator (', `string ${text}`, 'operator ,', 'operator )', 'newline '])
  expect(tokens.stack).toEqual([])
})

test.each(['f"a', 'f"{a"', 'f"{a}\n"', 'f"""{a}"', 'f"{(a"', "f'{a:'"])('refuses the unclosed %j', (text) => {
  expect(() => lexer.tokenize(text)).toThrow(LexError)
})

test.each(['\\\n\n', '  \\\r\n\r\n', '\\\n\\\n  # c\n', ' \\\n \\\n \n'])('%j is a blank line', (line) => {
  expect(show(lexer.tokenize(`a\n${line}b\n`))).toEqual(['name a', 'newline \n', 'name b', 'newline \n'])
})

test.each([
  ...[
    'f"hi {x}',
    'f"hi',
    'f"',
    "rt'{x} a",
    'f"{{',
    'f"a\\"',
    'f"{d["k"]}',
    'f"{x:>{w}}',
    'f"{x:>3}',
    'f"{x:>3"',
    'f"{x:',
  ],
  ...['f"hi {x"', "f'hi {'", 'f"a\\\nb'],
])('the unclosed %j spoils one line', (text) => {
  for (const end of ['\n', '\r\n']) {
    const document = openDocument(lexer, `a = ${end}b = "c"${end}`)
    document.edit(4, 4, text)
    expect(show(document.tokens())).toEqual([
      ...['name a', 'operator =', `$error ${text}`, `newline ${end}`],
      ...['name b', 'operator =', 'string "c"', `newline ${end}`],
    ])
    expect(() => lexer.tokenize(text + end)).toThrow(LexError)
  }
  expect(lexer.tokenize(`[(${text}\n`, { unmatched: 'token' }).stack).toHaveLength(2)
})

test('the kinds keep their released order', () => {
  expect(lexer.types.join(' ')).toBe('indent comment nl newline operator space keyword name number string $error')
})
