// The elements of jsx.json. Its JavaScript is tested beside javascript.json.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are texts to lex

import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { acornSpans } from './javascript-reference.js'
import { expectSame, pathOf, read, spans, specOf } from './support.js'

const lexer = compile(specOf('jsx'))

test("agrees with acorn-jsx on react-table's sources", () => {
  const folder = 'node_modules/react-table/src'
  let tags = 0
  for (const file of readdirSync(pathOf(folder), { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.js')) continue
    const text = read(`${folder}/${file}`)
    const found = spans(lexer.tokenize(text))
    expectSame(found, acornSpans(text, 'jsx') ?? [], file)
    tags += found.filter((span) => span.startsWith('jsxTagStart')).length
  }
  expect(tags).toBeGreaterThan(300)
})

test.each([
  '<a />',
  '<></>',
  "<p>it's // not /* a */ `comment` &amp; \r\n é</p>",
  '<a.b.c d:e="\\" data-f=\'\n\' class {...g} h={<i />} j=<k>l</k> />',
  '<a>{/* none */}{b}<c>{`${<d />}`}</c><></></a>',
  '< a /* b */ c // d\n>< /* e */ f / ></ /* g */ a >',
  'x = <a /> / 2 / y < z > w',
  'a < b > c, f(a) <b> c, x = {} <b> c, a\n<b> c, a++ <b> c',
  'if (a) <b>"</b>; else {} <c>"</c>',
  'x = a ? <b>:</b> : () => <c>)</c>',
  'for (x of <a>)</a>) <b>{{}}</b>',
  'function f(a = <b>{c}</b>) { return <d>\n</d> }',
])('agrees with acorn-jsx on %j', (text) => {
  const tokens = lexer.tokenize(text)
  expect(spans(tokens)).toEqual(acornSpans(text, 'jsx'))
  expect(tokens.stack).toEqual([])
})

test('an unclosed element stays on the stack', () => {
  expect(lexer.tokenize('<a><b></b>').stack).toHaveLength(1)
})

test.each(['<a b="c>', '<a /* b>', '<a + />', '<a></a b="c">'])('refuses %s', (text) => {
  expect(() => lexer.tokenize(text)).toThrow(expect.objectContaining({ code: 'unmatched' }))
})
