import { createScanner } from 'jsonc-parser'
import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { expectSame, read, spans, specOf } from './support.js'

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
