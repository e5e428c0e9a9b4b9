import nearley from 'nearley'
import compileGrammar from 'nearley/lib/compile.js'
import generate from 'nearley/lib/generate.js'
import language from 'nearley/lib/nearley-language-bootstrapped.js'
import { describe, expect, test } from 'vitest'
import { nearleyLexer } from '../../src/adapters/nearley.js'
import { compile } from '../../src/index.js'

const GRAMMAR = `
@lexer lexer
list -> item:* {% ([items]) => items.join(' ') %}
item -> (%number | %name | %op | %raw) {% ([[token]]) => token + '@' + token.line + ':' + token.col %}
      | %open (%text | %hole list "}"):* %close {% ([, parts]) => '<' + parts.flat() + '>' %}
      | "(" list ")" {% ([, list]) => '[' + list + ']' %}
`

const MAIN = {
  space: { match: /\s+/, skip: true },
  comment: { match: /\/\*[^]*?\*\//, skip: true },
  number: { match: /\d+(?:\.\d+)?/, value: Number },
  name: /\p{L}+/u,
  op: ['=', '==', '/'],
  paren: ['(', ')'],
  open: { match: '`', push: 'string' },
  brace: { match: '}', pop: true },
  raw: '@',
}
const STRING = { text: /[^`{]+/, hole: { match: '{', push: 'main' }, close: { match: '`', pop: true } }

/** Compiles the grammar as nearleyc does. Every parser that it makes shares one lexer, as a grammar module's do. */
function setUp(main = MAIN, options?) {
  const lexer = nearleyLexer(compile({ modes: { main, string: STRING } }), options)
  const [tree] = new nearley.Parser(nearley.Grammar.fromCompiled(language)).feed(GRAMMAR).results
  const module = { exports: {} }
  new Function('module', 'lexer', generate(compileGrammar(tree, {}), 'grammar'))(module, lexer)
  const newParser = (options?) => new nearley.Parser(nearley.Grammar.fromCompiled(module.exports), options)
  const parse = (...chunks) => lexer.end(chunks.reduce((parser, chunk) => parser.feed(chunk), newParser())).results
  return { lexer, newParser, parse }
}

const { lexer, newParser, parse } = setUp()

describe('feeding', () => {
  const text = '𝒜ß == 1.50 /* c\r\n*/ (`a{`b{x}`}c` / 2)\r\nend'
  const expected = ['𝒜ß@1:1 ==@1:5 1.5@1:8 [<a,{,<b,{,x@2:11,}>,},c> /@2:18 2@2:20] end@3:1']

  test('any two cuts give the same parse', () => {
    for (let first = 0; first <= text.length; first++) {
      for (let second = first; second <= text.length; second++) {
        const chunks = [text.slice(0, first), text.slice(first, second), text.slice(second)]
        expect(parse(...chunks)).toEqual(expected)
        const started = chunks.reduce((parser, chunk) => parser.feed(chunk), lexer.start(newParser()))
        expect(lexer.end(started).results).toEqual(expected)
      }
    }
    expect(parse(...text.split(''))).toEqual(expected)
  })

  test('the last token waits for the end', () => {
    const parser = newParser().feed('1 2')
    expect(parser.results).toEqual(['1@1:1'])
    expect(lexer.end(lexer.end(parser)).results).toEqual(['1@1:1 2@1:3'])
    expect(() => parser.feed('3')).toThrow('The input has ended')
  })

  test('an input with no tokens leaves nothing for the next parser', () => {
    expect([parse(), parse(' ', '\n'), parse('a')]).toEqual([[''], [''], ['a@1:1']])
  })

  test('parsers that have had a token can be fed in turn, or dropped', () => {
    newParser().feed('dropped `half')
    const [left, right] = [newParser().feed('a b'), newParser().feed('1 2')]
    for (const _ of [1, 2]) {
      left.feed('c')
      right.feed('3')
    }
    expect([lexer.end(left).results, lexer.end(right).results]).toEqual([['a@1:1 bcc@1:3'], ['1@1:1 233@1:3']])
  })

  test('started parsers share no text, even before their first token', () => {
    const { lexer, newParser } = setUp()
    newParser().feed('dropped')
    lexer.start(newParser()).feed('dropped')
    const [left, right] = [lexer.start(newParser()), lexer.start(lexer.start(newParser()))]
    for (const [first, second] of ['a1', 'b2', '  ', 'c3']) {
      left.feed(first)
      right.feed(second)
    }
    expect([lexer.end(left).results, lexer.end(right).results]).toEqual([['ab@1:1 c@1:4'], ['12@1:1 3@1:4']])
  })

  test('a postprocessor can run another started parser', () => {
    const lexer = nearleyLexer(compile({ rules: { quoted: /'[^']*'/, digit: /\d/ } }))
    const parse = (text) => lexer.end(lexer.start(new nearley.Parser(grammar)).feed(text)).results[0]
    const add = ([list, token]) => [...list, token.type === 'digit' ? token.text : parse(token.text.slice(1, -1))]
    const ParserRules = [
      { name: 'list', symbols: [], postprocess: () => [] },
      ...['quoted', 'digit'].map((type) => ({ name: 'list', symbols: ['list', { type }], postprocess: add })),
    ]
    const grammar = nearley.Grammar.fromCompiled({ Lexer: lexer, ParserStart: 'list', ParserRules })
    expect(parse("1'23'45")).toEqual(['1', ['2', '3'], '4', '5'])
  })

  test('a lexer with a host pattern gives its tokens at the end', () => {
    expect(setUp({ ...MAIN, raw: /(#+)[^#]+\1/ }).parse('a ##b', '#', '# c')).toEqual(['a@1:1 ##b##@1:3 c@1:9'])
  })

  test('scan options', () => {
    expect(setUp(MAIN, { unmatched: 'skip' }).parse('a ?', '? b')).toEqual(['a@1:1 b@1:6'])
  })
})

describe('going back', () => {
  test('restore returns to the modes and the unfinished token, even after the end or an error', () => {
    const parser = newParser().feed('`a{1')
    const saved = parser.save()
    for (const digit of '23') {
      expect(lexer.end(parser.feed(`${digit}}\``)).results).toEqual([`<a,{,1${digit}@1:4,}>`])
      parser.restore(saved)
      expect(() => parser.feed(' )')).toThrow('Unexpected paren')
      parser.restore(saved)
    }
  })

  test('after start, restore is exact around feeds that give no token', () => {
    const parser = lexer.start(newParser()).feed('1')
    const saved = parser.save()
    parser.feed('2').restore(saved)
    expect(lexer.end(parser.feed('3')).results).toEqual(['13@1:1'])
  })

  test.each([false, true])(
    'after start, a saved state is not changed by what follows (keepHistory: %s)',
    (keepHistory) => {
      const parser = lexer.start(newParser({ keepHistory })).feed('a 1')
      const first = parser.save()
      const second = parser.feed('2').save()
      lexer.end(parser.feed(' b c'))
      for (const [saved, number] of [
        [second, 123],
        [first, 13],
        [first, 13],
      ]) {
        parser.restore(saved)
        expect(lexer.end(parser.feed('3')).results).toEqual([`a@1:1 ${number}@1:3`])
      }
    },
  )

  test('after start, rewind goes to any token, the last too', () => {
    const parser = lexer.start(newParser({ keepHistory: true })).feed('a b c ')
    parser.rewind(3)
    expect(parser.feed('d ').results).toEqual(['a@1:1 b@1:3 c@1:5 d@1:7'])
    parser.rewind(1)
    expect(lexer.end(parser.feed('x')).results).toEqual(['a@1:1 x@1:3'])
  })

  test('rewind', () => {
    const parser = newParser({ keepHistory: true }).feed('a\nb(c d) ')
    parser.rewind(3)
    expect(lexer.end(parser.feed('x)')).results).toEqual(['a@1:1 b@2:1 [x@2:3]'])
    parser.rewind(2)
    expect(() => parser.feed('x ')).toThrow('changes the token at line 2, column 1')
  })
})

describe('errors', () => {
  test('a syntax error shows its line, across chunks', () => {
    expect(() => parse('a\n\tb ', ') c\nd')).toThrow(
      'Syntax error at line 2, column 4:\n\n   b ) c\n     ^\nUnexpected',
    )
  })

  test('unmatched text is reported by nearley, after the tokens before it', () => {
    expect(() => parse('a\nb ?')).toThrow(/No rule matches "\?" at line 2, column 3.*Instead, I was expecting/s)
    expect(() => parse('a ) ?')).toThrow('Unexpected paren')
    expect(() => parse('?')).toThrow('No rule matches')
    expect(parse('a')).toEqual(['a@1:1'])
  })

  test('misuse', () => {
    expect(() => setUp().lexer.end(newParser())).toThrow('another lexer')
    expect(() => setUp().lexer.start(newParser())).toThrow('another lexer')
    expect(() => lexer.start(newParser().grammar)).toThrow('takes a nearley Parser')
    expect(() => newParser().feed(Buffer.from('a'))).toThrow('takes a string')
    expect([lexer.has('name'), lexer.has('nmae')]).toEqual([true, false])
  })
})

describe('peek, until, pop and atEnd', () => {
  const lexer = nearleyLexer(
    compile({
      modes: {
        main: { name: /[a-z]+/, tag: { match: '<', peek: true, push: 'tag' }, end: { atEnd: true } },
        tag: { open: { match: '<', push: 'tag' }, quote: { match: /\[=*/, until: '$&', pop: 2 } },
      },
    }),
  )
  const symbols = ['name', 'open', 'quote', 'name', 'end'].map((type) => ({ type }))
  const grammar = nearley.Grammar.fromCompiled({
    Lexer: lexer,
    ParserStart: 'all',
    ParserRules: [{ name: 'all', symbols, postprocess: (tokens) => tokens.join('|') }],
  })

  test.each([false, true])('work at any cut, with keepHistory %s', (keepHistory) => {
    const text = 'ab<[=x[[=c'
    for (let cut = 0; cut <= text.length; cut++) {
      const parser = lexer.start(new nearley.Parser(grammar, { keepHistory }))
      expect(lexer.end(parser.feed(text.slice(0, cut)).feed(text.slice(cut))).results).toEqual(['ab|<|[=x[[=|c|'])
    }
  })

  test('an error says where a rule failed', () => {
    const { lexer, newParser } = setUp({ ...MAIN, raw: /@\w+;/ })
    expect(() => lexer.end(lexer.start(newParser()).feed('a @bc!'))).toThrow('rule "raw" fails at "!"')
  })
})

test('with no call of end, as in nearley-test, skipped text after the last token brings it', () => {
  const { newParser } = setUp()
  expect(newParser({ keepHistory: true }).feed('a b ').results).toEqual(['a@1:1 b@1:3'])
})
