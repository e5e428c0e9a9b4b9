// Jest runs this, for ../jest.test.ts.

const { compile, Interner, LexError, load } = require('spanlex')
const moo = require('spanlex/moo')

const lexer = compile({ rules: { space: { match: /\s+/, skip: true }, word: /[\p{L}😀\ufffd]+/u, number: /\d+/ } })
const texts = (tokens) => Array.from(tokens, ({ text }) => text)

test('the host lacks what browsers and Node have', () => {
  expect([typeof TextDecoder, typeof TextEncoder]).toEqual(['undefined', 'undefined'])
})

test('moo', () => {
  const dropIn = moo.compile({ word: { match: /[a-zé]+/, type: moo.keywords({ if: 'if' }) }, space: / +/ })
  expect(Array.from(dropIn.reset('if café'), ({ type }) => type)).toEqual(['if', 'space', 'word'])
})

test('strings, short and long', () => {
  expect(texts(load(lexer.serialize()).tokenize('größe 42'))).toEqual(['größe', '42'])
  expect(lexer.tokenize('ab 12 '.repeat(20_000)).length).toBe(40_000)
  expect(texts(lexer.cursor('a 1'))).toEqual(['a', '1'])
  expect(() => lexer.tokenize('a ?')).toThrow(LexError)
})

test("bytes from Node's realm, good and malformed", () => {
  const bytes = Buffer.concat([Buffer.from('größe 42 日本😀 a'), Buffer.of(0xe6, 0x97, 0x62, 0xff)])
  const tokens = lexer.tokenize(bytes)
  expect(texts(tokens)).toEqual(['größe', '42', '日本😀', 'a\ufffdb\ufffd'])
  expect([tokens.number(1), new Interner().id(tokens, 0)]).toEqual([42, 0])
  const stream = lexer.stream()
  expect([...texts(stream.write(bytes.subarray(0, 3))), ...texts(stream.end(bytes.subarray(3)))]).toEqual(texts(tokens))
})
