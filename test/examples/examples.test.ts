import { readdirSync, readFileSync } from 'node:fs'
import { tokenize as tokenizeCss } from '@csstools/css-tokenizer'
import fc from 'fast-check'
import { createScanner } from 'jsonc-parser'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { check, compile, load } from '../../src/index.js'

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')
const specOf = (name) => JSON.parse(read(`examples/${name}.json`))
const show = (tokens) => [...tokens].map(({ type, text }) => `${type} ${text}`)
const spans = (tokens) =>
  Array.from({ length: tokens.length }, (_, i) => `${tokens.type(i)} ${tokens.start(i)} ${tokens.end(i)}`)

/** Compares around the first difference, since a diff of a million lines would never print. */
function expectSame(actual, expected) {
  expect(expected.length).toBeGreaterThan(0)
  const differs = expected.findIndex((span, i) => span !== actual[i])
  const from = Math.max(0, (differs < 0 ? expected.length : differs) - 2)
  expect(actual.slice(from, from + 5)).toEqual(expected.slice(from, from + 5))
}

const names = readdirSync(new URL('../../examples', import.meta.url))
  .filter((file) => file.endsWith('.json'))
  .map((file) => file.slice(0, -'.json'.length))

describe.each(names)('%s.json', (name) => {
  test('gets no warning', () => {
    expect(check(specOf(name)).filter(({ severity }) => severity !== 'info')).toEqual([])
  })

  test('streams from a saved table', () => {
    const lexer = compile(specOf(name), { hostPatterns: false })
    const text = 'select "größe", 1.5e3 /* two */ {a: [`b`]}\r\n'
    const stream = load(lexer.serialize()).stream({ unmatched: 'token' })
    const streamed = [...[...text].flatMap((char) => show(stream.write(char))), ...show(stream.end())]
    expect(streamed).toEqual(show(lexer.tokenize(text, { unmatched: 'token' })))
  })
})

describe('JSON', () => {
  const lexer = compile(specOf('json'))
  // By jsonc-parser's SyntaxKind, which starts at 1.
  const TYPES = 'lbrace rbrace lbracket rbracket comma colon null true false string number'.split(' ')
  const END = 17

  test.each([
    'typescript/lib/ru/diagnosticMessages.generated.json',
    'typescript/lib/typesMap.json',
    '@biomejs/biome/configuration_schema.json',
    'bootstrap/dist/css/bootstrap.css.map',
  ])('agrees with jsonc-parser on %s', (file) => {
    const text = read(`node_modules/${file}`)
    const scanner = createScanner(text, true)
    const expected = []
    for (let kind = scanner.scan(); kind !== END; kind = scanner.scan()) {
      expected.push(`${TYPES[kind - 1]} ${scanner.getTokenOffset()} ${scanner.getPosition()}`)
    }
    expectSame(spans(lexer.tokenize(text)), expected)
  })

  test.each(['"\\x41"', '"tab\there"', '"\\u12"', '.5', '+1', 'True'])('refuses %s', (text) => {
    expect(() => lexer.tokenize(text)).toThrow()
  })
})

describe('CSS', () => {
  const lexer = compile(specOf('css'))
  const RENAMED = {
    '(': 'lparen',
    ')': 'rparen',
    '[': 'lbracket',
    ']': 'rbracket',
    '{': 'lbrace',
    '}': 'rbrace',
    CDO: 'cdo',
    CDC: 'cdc',
  }
  const typeOf = (name) => RENAMED[name] ?? name.replace(/-(.)/, (_, letter) => letter.toUpperCase())
  const reference = (css) =>
    tokenizeCss({ css })
      .slice(0, -1)
      .map(([type, , start, last]) => `${typeOf(type.replace('-token', ''))} ${start} ${last + 1}`)
  const ours = (css) => spans(lexer.tokenize(css, { keepSkipped: true }))

  test.each(['bootstrap.css', 'bootstrap.min.css', 'bootstrap.rtl.css'])('agrees with css-tokenizer on %s', (file) => {
    const css = read(`node_modules/bootstrap/dist/css/${file}`)
    expectSame(ours(css), reference(css))
  })

  test('agrees with css-tokenizer on broken text', () => {
    const pieces = [
      ...'aeE1-+.%#@()"\'\\/*<>!;{ \n\r\f\t\0\x01é词',
      'url(',
      'U\\72 l(',
      '\\41',
      '\r\n',
      '<!--',
      '-->',
      '/*',
    ]
    const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 10 }).map((parts) => parts.join(''))
    // The standard reads a backslash at the very end as part of a name; the example has it as a delim.
    // It reads NUL as U+FFFD everywhere; css-tokenizer does not inside url().
    const property = fc.property(
      texts.filter((css) => !css.endsWith('\\') && !(css.includes('l(') && css.includes('\0'))),
      (css) => {
        expect(ours(css)).toEqual(reference(css))
      },
    )
    fc.assert(property, { seed: 1, numRuns: 20_000 })
  })
})

describe('JavaScript', () => {
  const lexer = compile(specOf('javascript'))
  const LITERALS = {
    [ts.SyntaxKind.RegularExpressionLiteral]: 'regex',
    [ts.SyntaxKind.StringLiteral]: 'string',
    [ts.SyntaxKind.NumericLiteral]: 'number',
    [ts.SyntaxKind.BigIntLiteral]: 'number',
  }

  test.each([
    'typescript/lib/typescript.js',
    'bootstrap/dist/js/bootstrap.bundle.min.js',
    'chevrotain/lib/chevrotain.min.mjs',
    'assemblyscript/dist/asc.js',
  ])("finds the literals that TypeScript's parser finds in %s", (path) => {
    const text = read(`node_modules/${path}`)
    const file = ts.createSourceFile('input.js', text, ts.ScriptTarget.Latest)
    const expected = []
    const visit = (node) => {
      if (node.kind in LITERALS) expected.push(`${LITERALS[node.kind]} ${node.getStart(file)} ${node.end}`)
      ts.forEachChild(node, visit)
    }
    visit(file)
    expectSame(
      spans(lexer.tokenize(text)).filter((span) => /^(regex|string|number) /.test(span)),
      expected,
    )
  })

  test('nests templates', () => {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the text to lex
    expect(show(lexer.tokenize('`$5 $${{a: `${b}`}}$` / 2'))).toEqual([
      'backtick `',
      'templateText $5 $',
      'substitution ${',
      'punctuator {',
      'name a',
      'punctuator :',
      'backtick `',
      'substitution ${',
      'name b',
      'punctuator }',
      'backtick `',
      'punctuator }',
      'punctuator }',
      'templateText $',
      'backtick `',
      'punctuator /',
      'number 2',
    ])
  })

  test.each([
    ['a / b / c', []],
    ['a++ / b / c', []],
    ['f(a) / b[0] / this / c', []],
    ['a.default / b?.in / c', []],
    ['a = /[/]\\//g / 2', ['/[/]\\//g']],
    ['return /* why */ /=/', ['/=/']],
    ['if(a){b()}/c/.test(d)', ['/c/']],
  ])('tells a regex from a division in %s', (text, regexes) => {
    expect([...lexer.tokenize(text)].filter(({ type }) => type === 'regex').map((token) => token.text)).toEqual(regexes)
  })

  test('takes Unicode names, private names and every form of number', () => {
    expect(show(lexer.tokenize('#!/bin/node\nlet größe 𠮷 \\u0061b #c 1_0n 0xFF a?.5:1.e3'))).toEqual([
      'keyword let',
      'name größe',
      'name 𠮷',
      'name \\u0061b',
      'name #c',
      'number 1_0n',
      'number 0xFF',
      'name a',
      'punctuator ?',
      'number .5',
      'punctuator :',
      'number 1.e3',
    ])
  })
})

test('CSV keeps commas, quotes and line ends inside a quoted field', () => {
  expect(show(compile(specOf('csv')).tokenize('5" nail,,"a,""b""\n"\r\n'))).toEqual([
    'field 5" nail',
    'comma ,',
    'comma ,',
    'quoted "a,""b""\n"',
    'newline \r\n',
  ])
})

test('SQL finds keywords in any case, and not inside names', () => {
  const text = `SeLeCt selected, "from", größe::int /* a */ FROM t -- b\nwhere n >= $1 || N'it''s' || E'\\'' or .5e1`
  expect(show(compile(specOf('sql')).tokenize(text))).toEqual([
    'keyword SeLeCt',
    'name selected',
    'punctuation ,',
    'quotedName "from"',
    'punctuation ,',
    'name größe',
    'operator ::',
    'keyword int',
    'keyword FROM',
    'name t',
    'keyword where',
    'name n',
    'operator >=',
    'parameter $1',
    'operator ||',
    "string N'it''s'",
    'operator ||',
    "string E'\\''",
    'keyword or',
    'number .5e1',
  ])
})

test('an access log splits into its fields', () => {
  const text =
    '192.0.2.7 - ann [05/Mar/2025:09:41:07 -0700] "GET /a?b=1 HTTP/1.1" 200 512 "-" "x \\"y\\""\n2001:db8::1 "\\x16"'
  expect(show(compile(specOf('access-log')).tokenize(text))).toEqual([
    'address 192.0.2.7',
    'missing -',
    'word ann',
    'time [05/Mar/2025:09:41:07 -0700]',
    'request "GET /a?b=1 HTTP/1.1"',
    'number 200',
    'number 512',
    'string "-"',
    'string "x \\"y\\""',
    'newline \n',
    'address 2001:db8::1',
    'string "\\x16"',
  ])
})
