import { tokenize as tokenizeCss } from '@csstools/css-tokenizer'
import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { expectSame, forTexts, read, spans, specOf } from './support.js'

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
  forTexts(pieces, 10, 20_000, (css) => {
    // The standard reads NUL as U+FFFD everywhere; css-tokenizer does not inside url().
    if (!(css.includes('l(') && css.includes('\0'))) expect(ours(css)).toEqual(reference(css))
  })
})

test.each([
  ['ident', 'a\\'],
  ['ident', '\\'],
  ['ident', '-\\'],
  ['atKeyword', '@\\'],
  ['hash', '#a\\'],
  ['dimension', '1\\'],
  ['dimension', '1e\\'],
  ['string', '"a\\'],
  ['url', 'url(a\\'],
  ['badUrl', 'url(a b\\'],
  ['comment', '/* a *'],
])('the end of the input ends the %s %s, as the standard says', (type, css) => {
  expect(ours(css)).toEqual([`${type} 0 ${css.length}`])
})
