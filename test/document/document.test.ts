import { afterEach, describe, expect, test, vi } from 'vitest'
import javascript from '../../examples/javascript.json' with { type: 'json' }
import { openDocument } from '../../src/document/index.js'
import { View } from '../../src/document/view.js'
import { compile, LexError, type Lexer, type Spec, type Tokens } from '../../src/index.js'
import { load } from '../../src/runtime/index.js'
import { Model } from './model.js'

const lexer = compile({
  rules: { comment: /\/\*[^]*?\*\//, op: /[/*]/, word: /[a-z]+/, space: { match: /\s+/, skip: true } },
})
const texts = (tokens: Tokens) => Array.from(tokens, ({ text }) => text)
const modelOf = (lexer: Lexer, text: string) =>
  new Model(lexer, openDocument(lexer, text), text, { unmatched: 'token' })

afterEach(() => vi.restoreAllMocks())

test('a range has the tokens that overlap it', () => {
  const doc = openDocument(lexer, 'one two ? three')
  expect(texts(doc.tokens(3, 4))).toEqual([])
  expect(texts(doc.tokens(4, 4))).toEqual([])
  expect(texts(doc.tokens(5, 5))).toEqual(['two'])
  expect(texts(doc.tokens(2, 9))).toEqual(['one', 'two', '?'])
  expect(doc.tokens(8, 9).type(0)).toBe('$error')
})

test('the empty token at the end overlaps no range, and comes if there is no upper bound', () => {
  const doc = openDocument(compile({ rules: { a: 'a', end: { atEnd: true } } }), 'aa')
  expect(texts(doc.tokens(0, 2))).toEqual(['a', 'a'])
  expect(texts(doc.tokens(1))).toEqual(['a', ''])
  doc.edit(0, 2)
  expect(texts(doc.tokens())).toEqual([''])
})

test('an edit changes a token far before it', () => {
  const model = modelOf(lexer, `a /* ${'word '.repeat(20_000)}`)
  expect(texts(model.document.tokens(0, 4))).toEqual(['a', '/', '*'])
  model.check(90_000, 90_100)
  model.edit(95_000, 95_000, '*/')
  expect(model.document.tokens(2, 3).end(0)).toBe(95_002)
  model.check(94_000, 96_000)
  model.edit(95_000, 95_001, '')
  model.check(50_000, 50_100)
})

test('groups that a far lookahead chooses are those of the whole text', () => {
  const either = compile({ rules: { x: /(?<a>x)(?=y*z)|(?<b>x)/, other: /[yz]/ } })
  const doc = openDocument(either, `x${'y'.repeat(50_000)}z`)
  expect(doc.tokens(0, 1).groups(0)).toEqual({ a: 'x' })
  doc.edit(doc.length - 1, doc.length)
  expect(doc.tokens(0, 1).groups(0)).toEqual({ b: 'x' })
})

test('tokens outlast later edits, and a loaded lexer will do', () => {
  const doc = openDocument(load(lexer.serialize()), 'one\r\ntwo')
  const before = doc.tokens(5, 8)
  doc.edit(4, 4, 'x')
  expect(before.at(0)).toMatchObject({ text: 'two', start: 5, line: 2 })
  expect(doc.tokens(6, 9).at(0)).toMatchObject({ text: 'two', start: 6, line: 3 })
})

test('a fault is thrown only for a range that reaches it, and an edit mends it', () => {
  const doc = openDocument(lexer, 'one ? two', { unmatched: 'throw' })
  expect(texts(doc.tokens(0, 3))).toEqual(['one'])
  expect(() => doc.tokens(6, 9)).toThrow(LexError)
  doc.edit(4, 5)
  expect(texts(doc.tokens())).toEqual(['one', 'two'])
})

test('a hook that throws leaves the document usable', () => {
  let isBroken = true
  const extend = () => {
    if (isBroken) throw new Error('broken')
    return 1
  }
  const doc = openDocument(compile({ rules: { a: 'a', pair: { match: '\\', extend } } }), 'aa\\aa')
  expect(() => doc.tokens()).toThrow('broken')
  isBroken = false
  expect(texts(doc.tokens())).toEqual(['a', 'a', '\\a', 'a'])
})

test.each([
  [-1, 2],
  [0, 8],
  [3, 2],
  [0.5, 2],
  [0, Number.NaN],
  [0, Infinity],
  ['0', 2],
  [null, 2],
] as [number, number][])('the range from %s to %s is refused, and changes nothing', (from, to) => {
  const doc = openDocument(lexer, 'one two')
  expect(() => doc.edit(from, to, 'x')).toThrow(RangeError)
  expect(() => doc.tokens(from, to)).toThrow(RangeError)
  expect(() => doc.text(from, to)).toThrow(RangeError)
  expect(texts(doc.tokens())).toEqual(['one', 'two'])
})

test('wrong arguments are refused at once', () => {
  expect(() => openDocument(lexer, new Uint8Array(1) as never)).toThrow('takes a string, not Uint8Array')
  expect(() => openDocument({} as never, '')).toThrow('Expected a lexer')
  expect(() => openDocument(lexer, '').edit(0, 0, 1 as never)).toThrow(TypeError)
  for (const options of [{ mode: 'x' }, { stack: ['x'] }, { only: ['x'] }, { unmatched: 'x' }]) {
    expect(() => openDocument(lexer, '', options as never)).toThrow(RangeError)
  }
})

describe.each([
  ['many lines', '\n'],
  ['one line', ' '],
])('the text that is read, in %s', (_, lineEnd) => {
  const code = compile(javascript as Spec)
  const line = `function f(a) { return \`<\${a / 2}>\` + "s" /* c */ }${lineEnd}`
  const text = line.repeat(40_000)
  const middle = 20_000 * line.length

  function unitsRead(work: () => void): number {
    const read = vi.spyOn(View.prototype, 'read')
    work()
    const total = read.mock.calls.reduce((sum, [from, to]) => sum + to - from, 0)
    read.mockRestore()
    return total
  }

  test('is only what comes before the range', () => {
    const units = unitsRead(() => openDocument(code, text).tokens(50_000, 52_000))
    expect(units).toBeGreaterThan(52_000)
    expect(units).toBeLessThan(80_000)
  })

  test('after an edit ends where the scan is in step', () => {
    const doc = openDocument(code, text)
    const last = () => doc.tokens(doc.length - 2000, doc.length)
    last()
    for (const insert of ['x', '/*', '\n', '{}', line.repeat(200)]) {
      doc.edit(middle, middle, insert)
      expect(unitsRead(last)).toBeLessThan(50_000)
    }
  })

  test('ends with the range if the edit changes all that follows', () => {
    const doc = openDocument(code, text)
    doc.tokens(text.length - 1, text.length)
    doc.edit(middle, middle, '`${')
    expect(unitsRead(() => doc.tokens(middle, middle + 2000))).toBeLessThan(50_000)
    doc.edit(middle, middle + 3)
    expect(unitsRead(() => doc.tokens(text.length - 1, text.length))).toBeLessThan(50_000)
  })
})
