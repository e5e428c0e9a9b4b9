// javascript.json, and jsx.json as far as it is JavaScript.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are texts to lex

import { describe, expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { IS_FULL } from '../support/effort.js'
import { programs } from './javascript-programs.js'
import { acornSpans, typescriptRegexes } from './javascript-reference.js'
import { expectSame, read, show, spans, specOf } from './support.js'

/** After each of these, `/a/g` is a regex. */
const BEFORE_REGEX = [
  ...['', 'x =', 'x = [', 'f(1,', 'x ? y :', 'typeof', 'x in', '++', 'x = () =>', 'return /* why */', '`${'],
  ...['if (ok(s))', 'if /* c */ (a)', 'while ((a))', 'with (a)', 'for (;;)', 'for (x of y)', 'do ; while (a)'],
  ...['if (function () {})', 'if (a) ; else', 'for (x of', 'for (let of of', 'for (var x\nof', 'for (;'],
  ...['{}', 'if (a) {}\n', 'try {} catch {} finally {}', 'switch (a) {}', 'x\n{}', 'x = () => {}\n', 'debugger\n'],
  ...['function f() {}', 'async function* f() {}', 'class A {}', 'class A extends (B) {}', 'class A extends {} {}'],
  ...['x = 1\nfunction f() {}', 'x = async\nfunction f() {}', 'return\n{}', 'return /*\n*/ function f() {}'],
  ...['l: {}', 'l /**/ : {}', 'l\n: {}', 'x\nl: function f() {}', 'x = function () { l: {}', 'x = { m() { {}'],
  ...['switch (a) { case 1: {}', 'switch (a) { case b ? c : {}: {}', 'switch (a) { default: {}'],
  ...['x\n++', 'x /*\n*/ --', 'var x\n', 'let x, y\n', 'l: for (;;) break l\n', 'for (;;) continue\n'],
  ...["import 'm'\n", "import a, { b } from 'm'\n", "export * as default from 'm'\n", 'export {}\n', 'export default'],
  ...['export default function () {}', 'export default class {}', "export { a as class, b as function } from 'm'\n"],
]

/** After each of these, `/a/g` is two divisions. */
const BEFORE_DIVISION = [
  ...['x', 'x\n', 'x++', 'x /**/ --', 'f(a)', 'f(a)\n', '(a)', 'x[0]', 'this', '1', "'s'", '`t`', '/r/', 'of', 'from'],
  ...['x.default', 'x?.in', 'x.if(a)', 'x.\nwhile (a)', 'if (a) (b)', 'if (f(a)', 'import(a)', 'x = async', 'let'],
  ...['x = {}', 'x = { a: {}', 'x = { default: {}', 'x = { class: {}', 'x = { if(a) {} }', 'x ? y : {}', '`${{}'],
  ...['x = function () {}', 'x = function f(a = {}) {}', 'x = class {}', 'return {}'],
  ...['x = class A extends f(B) {}', 'x = class extends class {} {}', 'x = () => ({})', 'x = () => function () {}'],
  ...['for (; {}', 'for (x of {}', 'switch (a) { case {}', 'for (;;) break\nx', 'var x = y\n', 'export default {}'],
]

/** What makes whole programs of the beginnings above. */
const ENDINGS = ['', ']', ')', ') ;', ';) ;', '}', '} }', '}`', ':}']

describe.each(['javascript', 'jsx'] as const)('%s.json', (language) => {
  const lexer = compile(specOf(language))
  const regexes = (text: string) => spans(lexer.tokenize(text)).filter((span) => span.startsWith('regex'))

  test.each([
    'acorn/dist/acorn.mjs',
    'bootstrap/dist/js/bootstrap.bundle.min.js',
    'chevrotain/lib/chevrotain.min.mjs',
    '@codemirror/view/dist/index.js',
    ...(language === 'javascript' && IS_FULL ? ['assemblyscript/dist/asc.js', 'typescript/lib/_tsc.js'] : []),
  ])('agrees with acorn on %s', (path) => {
    const text = read(`node_modules/${path}`)
    const tokens = lexer.tokenize(text)
    expectSame(spans(tokens), acornSpans(text, language) ?? [])
    expect(tokens.stack).toEqual([])
  })

  test.each([
    ...BEFORE_REGEX.map((before) => [before, 'a regex']),
    ...BEFORE_DIVISION.map((before) => [before, 'a division']),
  ])('after %j, a slash is %s', (before, meaning) => {
    const text = ENDINGS.map((ending) => `${before} /a/g.b ${ending}`).find((whole) => acornSpans(whole, language))
    expect(text).toBeDefined()
    expect(spans(lexer.tokenize(text))).toEqual(acornSpans(text, language))
    expect(regexes(text).includes(`regex ${before.length + 1} ${before.length + 5}`)).toBe(meaning === 'a regex')
  })

  test.each(['x ? y : function () {} /a/g', 'x ? y : class {} /a/g'])('divides in %j, which acorn refuses', (text) => {
    expect([regexes(text), typescriptRegexes(text)]).toEqual([[], []])
  })

  test('agrees with acorn on generated programs', () => {
    let agreed = 0
    let disputed = 0
    for (const text of programs(language, 1, 5000)) {
      const expected = acornSpans(text, language)
      if (!expected) continue
      const tokens = lexer.tokenize(text)
      expect(tokens.stack, text).toEqual([])
      if (spans(tokens).join() === expected.join()) {
        agreed++
      } else {
        // acorn has a few slips of its own, as after `await function () {}`. A second parser must then side with us.
        expect(regexes(text), text).toEqual(typescriptRegexes(text))
        disputed++
      }
    }
    expect(agreed).toBeGreaterThan(1500)
    expect(disputed).toBeLessThan(agreed / 200)
  })

  test.each(['', 'x ', 'x = ', 'x = y ', 'x\n', 'x.', 'if ', 'return ', 'var x ', 'for (x ', 'for (', 'x = class '])(
    'refuses an unclosed comment after %j',
    (before) => {
      for (const comment of ['/*', '/* a', '/*/', '/* a *\n/']) {
        expect(() => lexer.tokenize(before + comment)).toThrow(
          expect.objectContaining({ code: 'unmatched', offset: before.length }),
        )
      }
    },
  )

  test.each(["<!-- it's\n/a/g\n--> it's", "x\n--> it's\n/a/g", 'if (<!-- )\nx-->0) /a/g', 'x<!--y'])(
    'agrees with acorn on the HTML comment marks in %j',
    (text) => {
      expect(spans(lexer.tokenize(text))).toEqual(acornSpans(text, language))
    },
  )

  test('nests templates', () => {
    const text = '`$5 $${{a: `${b}`}}$` / 2; for (x of `${`a`}` / 2 / y) /z/'
    expect(spans(lexer.tokenize(text))).toEqual(acornSpans(text, language))
  })

  test('takes Unicode names, private names and every form of number', () => {
    const text = '#!/bin/node\nlet größe, 𠮷, \\u0061b; class A { #c }; [1_0n, 0xFF, a?.5:1.e3, 017.a, 089.5, 0.0, 0n]'
    expect(spans(lexer.tokenize(text))).toEqual(acornSpans(text, language))
  })

  test('gives tokens, and no error, for any order of punctuators and keywords', () => {
    const pieces = '( ) { } [ ] ? : ; , => . / ++ x 1 function class case for if var export default'.split(' ')
    for (const a of pieces) {
      for (const b of pieces) {
        for (const c of pieces) expect(lexer.tokenize(`${a}\n${b}\n${c}\n}`)).toHaveLength(4)
      }
    }
  })
})

describe('the names that programs use', () => {
  const lexer = compile(specOf('javascript'))

  test('the types keep their kinds', () => {
    const types = 'regex comment keyword space name number string backtick punctuator templateText substitution $error'
    expect(lexer.types).toEqual(types.split(' '))
  })

  test.each([
    ['operand', '/a/g', ['regex /a/g']],
    ['operand', 'if (a) /b/', ['keyword if', 'punctuator (', 'name a', 'punctuator )', 'regex /b/']],
    ['operator', '/a/g', ['punctuator /', 'name a', 'punctuator /', 'name g']],
    ['operator', "in 'a'", ['keyword in', "string 'a'"]],
    ['property', 'if + 1', ['name if', 'punctuator +', 'number 1']],
    ['template', 'a` / 2', ['templateText a', 'backtick `', 'punctuator /', 'number 2']],
  ])('a scan that starts in %s reads %s', (mode, text, expected) => {
    expect(show(lexer.tokenize(text, { mode }))).toEqual(expected)
  })

  test('a parser can overrule the spec', () => {
    const cursor = lexer.cursor('yield /a/g')
    cursor.next()
    cursor.setMode('operator')
    expect(show(cursor)).toEqual(['punctuator /', 'name a', 'punctuator /', 'name g'])
  })
})
