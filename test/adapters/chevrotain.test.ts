import { createToken, EmbeddedActionsParser, Lexer } from 'chevrotain'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { chevrotainLexer } from '../../src/adapters/chevrotain.js'
import { compile } from '../../src/index.js'

const Sign = createToken({ name: 'Sign', pattern: Lexer.NA })
const Space = createToken({ name: 'Space', pattern: /\s+/, group: Lexer.SKIPPED })
const Comment = createToken({ name: 'Comment', pattern: /#[^#]*#\s*/, group: 'comments' })
const Int = createToken({ name: 'Int', pattern: /\d+/ })
const Plus = createToken({ name: 'Plus', pattern: '+', categories: Sign })
const Minus = createToken({ name: 'Minus', pattern: '-', categories: Sign })
const Open = createToken({ name: 'Open', pattern: '(' })
const Close = createToken({ name: 'Close', pattern: ')' })
const VOCABULARY = [Sign, Space, Comment, Int, Plus, Minus, Open, Close]
const RULES = Object.fromEntries(VOCABULARY.slice(1).map(({ name, PATTERN }) => [name, PATTERN]))

class Calculator extends EmbeddedActionsParser {
  constructor() {
    super(VOCABULARY, { recoveryEnabled: true })
    this.performSelfAnalysis()
  }

  sum = this.RULE('sum', () => {
    let total = this.SUBRULE(this.term)
    this.MANY(() => {
      total += (this.CONSUME(Sign).tokenType === Plus ? 1 : -1) * this.SUBRULE2(this.term)
    })
    return total
  })

  term = this.RULE('term', () =>
    this.OR([
      { ALT: () => this.CONSUME(Int).payload },
      {
        ALT: () => {
          this.CONSUME(Open)
          const total = this.SUBRULE(this.sum)
          this.CONSUME(Close)
          return total
        },
      },
    ]),
  )
}

test('a parser takes the tokens, with categories, payloads and error recovery', () => {
  const rules = { ...RULES, Space: { match: /\s+/, skip: true }, Int: { match: /\d+/, value: Number } }
  const lexer = chevrotainLexer(compile({ rules }), VOCABULARY)
  const parser = new Calculator()
  parser.input = lexer.tokenize('50 - (10 #ten# - 2)').tokens
  expect([parser.sum(), parser.errors]).toEqual([42, []])
  parser.input = lexer.tokenize('(1 + 2\n  3) + 4').tokens
  expect(parser.sum()).toBe(7)
  expect(parser.errors).toMatchObject([{ token: { image: '3', startLine: 2, startColumn: 3 } }])
})

const delegate = (lexer) => ({ types: lexer.types, tokenize: (text, options) => lexer.tokenize(text, options) })

test.each([
  ['a lexer', (lexer) => lexer],
  ['an object that delegates to one', delegate],
])("the result for %s is that of Chevrotain's own lexer", (_, wrap) => {
  const ours = chevrotainLexer(wrap(compile({ rules: RULES })), VOCABULARY)
  const theirs = new Lexer(VOCABULARY)
  // Chevrotain says that such a token ends in column 1, wherever its last unit is.
  const hasWrongEnd = ({ image, startLine, endLine }) => endLine > startLine && /[\r\n]$/.test(image)
  const plain = ({ tokens, groups, errors }) => ({
    tokens,
    comments: groups.comments.map((token) => (hasWrongEnd(token) ? { ...token, endColumn: 0 } : token)),
    errors: errors.map(({ offset, line, column, length }) => [offset, line, column, length]),
  })
  const unit = fc.constantFrom(...'12+-()## \n\r?😀', '\r\n')
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 30, size: 'max' }), (text) => {
      expect(plain(ours.tokenize(text))).toEqual(plain(theirs.tokenize(text)))
    }),
    { seed: 4, numRuns: 1000 },
  )
  expect(ours.tokenize('#\nab#\n').groups.comments).toMatchObject([{ endLine: 2, endColumn: 4 }])
})

test('types by rule name, a start mode and kept trivia', () => {
  const modes = { main: { word: /\w+/ }, sums: { digits: /\d+/, space: { match: ' ', skip: true } } }
  const lexer = chevrotainLexer(compile({ modes }), { digits: Int, space: Comment }, { keepSkipped: true })
  expect(lexer.tokenize('1 😀', 'sums')).toMatchObject({
    tokens: [{ image: '1', tokenType: Int }],
    groups: { comments: [{ image: ' ' }] },
    errors: [{ offset: 2, length: 2, message: 'Cannot make a token of "😀" at line 1, column 3' }],
  })
  expect(() => lexer.tokenize('a')).toThrow('Rule "word" has no token type')
})

test('an error covers the text of a more rule, and shows the start of a long run', () => {
  const lexer = chevrotainLexer(compile({ rules: { Int: /\d+/, sign: { match: '-', more: true } } }), [Int])
  expect(lexer.tokenize(`1-?2?${'😀'.repeat(20)}3-`).errors.map(({ message }) => message)).toEqual([
    'Cannot make a token of "-?" at line 1, column 2',
    `Cannot make a token of "?${'😀'.repeat(9)}…" at line 1, column 5`,
    'Cannot make a token of "-" at line 1, column 47',
  ])
})

test('an object that delegates has payloads, empty tokens and a last error as a lexer has', () => {
  const rules = {
    Int: { match: /\d+/, value: Number },
    Plus: { atEnd: true },
    Open: { match: '(', extend: () => undefined },
  }
  const [own, wrapped] = [compile({ rules }), delegate(compile({ rules }))].map((one) =>
    chevrotainLexer(one, VOCABULARY),
  )
  for (const text of ['1\n2', '1?(2']) expect(wrapped.tokenize(text)).toEqual(own.tokenize(text))
  expect(wrapped.tokenize('1?(2')).toMatchObject({ tokens: [{ payload: 1 }], errors: [{ length: 1 }, { length: 2 }] })
})

test('misuse', () => {
  expect(() => chevrotainLexer({}, VOCABULARY)).toThrow('Expected a lexer')
  const lexer = compile({ rules: RULES })
  expect(() => chevrotainLexer(lexer, [{ name: 'Int' }])).toThrow('must come from createToken')
  expect(() => chevrotainLexer(lexer, VOCABULARY).tokenize(Buffer.from('1'))).toThrow('takes a string')
})

describe('every fault of the text is in errors', () => {
  const run = (modes, text) => {
    const lexer = compile({ modes })
    const types = lexer.types.slice(0, -1).map((name) => createToken({ name }))
    const { tokens, errors } = chevrotainLexer(lexer, types).tokenize(text)
    return { images: tokens.map(({ image }) => image), tokens, errors }
  }
  const space = { match: /\s+/, skip: true }

  test.each([
    ['extend', { extend: () => undefined }, 'Rule "raw": The input ends inside'],
    ['until', { until: '>' }, 'Cannot make a token of "-<b c"'],
  ])('an unclosed %s token', (_, options, message) => {
    const main = { space, word: /\w/, sign: { match: '-', more: true }, raw: { match: '<', ...options } }
    expect(run({ main }, 'a?\n -<b c')).toMatchObject({
      images: ['a'],
      errors: [
        { offset: 1, length: 1 },
        { offset: 4, line: 2, column: 2, length: 5, message: expect.stringContaining(message) },
      ],
    })
  })

  test("a pop with no saved mode, as in Chevrotain's own lexer", () => {
    const Push = createToken({ name: 'Push', pattern: '(', push_mode: 'main' })
    const Pop = createToken({ name: 'Pop', pattern: ')', pop_mode: true })
    const theirs = new Lexer({ modes: { main: [Space, Push, Pop] }, defaultMode: 'main' }).tokenize('())\n ()) (')
    const main = { space, Push: { match: '(', push: 'main' }, Pop: { match: ')', pop: true } }
    const { images, errors } = run({ main }, '())\n ()) (')
    expect(images).toEqual(theirs.tokens.map(({ image }) => image))
    expect(errors).toEqual(theirs.errors.map((error) => ({ ...error, message: expect.any(String) })))
    expect(errors[1].message).toBe('No saved mode is left to pop to after ")" at line 2, column 4')
  })

  test('a pop of more modes than are saved, by a rule that is skipped', () => {
    const main = { open: { match: '(', push: 'main' }, all: { match: ']', pop: 2, skip: true } }
    expect(run({ main }, '((](]').errors).toMatchObject([{ offset: 4, length: 1 }])
  })

  test('peeks that go round for ever', () => {
    const main = { word: 'a', back: { match: '!', peek: true, pop: true } }
    expect(run({ main }, 'a!a')).toMatchObject({
      images: ['a'],
      errors: [
        { offset: 1, length: 0 },
        { offset: 1, length: 2, message: expect.stringContaining('go round for ever') },
      ],
    })
  })

  test('but a hook that is wrong or throws is a fault of the program', () => {
    expect(() => run({ main: { raw: { match: '<', extend: () => 9 } } }, '<')).toThrow('"extend" must return')
    expect(() => run({ main: { raw: { match: '<', extend: () => JSON.parse('') } } }, '<')).toThrow(SyntaxError)
  })

  test('peek, until and atEnd make none', () => {
    const main = { word: /\w+/, tag: { match: '<', peek: true, push: 'tag' }, end: { atEnd: true } }
    const tag = { quote: { match: /<(\w)/, until: '$1>', pop: true } }
    const { images, tokens, errors } = run({ main, tag }, 'a<q>\nq>b')
    expect([images, errors]).toEqual([['a', '<q>\nq>', 'b', ''], []])
    expect(tokens[3]).toMatchObject({ startOffset: 8, endOffset: 7, startColumn: 4, endColumn: 3, endLine: 2 })
  })
})
