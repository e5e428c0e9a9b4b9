import { expect, test } from 'vitest'
import { check, compile } from '../../src/index.js'

const slow = (spec) => check(spec).filter(({ code }) => code === 'slow-path')
const space = { match: /\s+/, skip: true }
const call = /\w+(?=\s*\()/
const inner = { rest: { match: /[^]/, pop: true } }

test.each([
  ['a backreference', { a: /(['"]).*?\1/ }, 'a pattern for each text'],
  ['a long lookbehind', { a: /(?<=ab+)c/ }, 'no more than 64'],
  ['a named group in a lookahead', { a: /a(?=(?<rest>b+c))/ }, 'out of the lookahead'],
  ['a long lookahead at the start', { a: /(?=\w*\d)\w+/ }, 'move it to the end'],
  ['a long lookahead in a loop', { a: /(?:\w(?!\s*;))+/ }, 'move it to the end'],
  ['a long lookahead that pushes', { a: { match: call, push: 'inner' }, name: /\w+/ }, 'the text that follows'],
  ['a long lookahead that changes mode', { a: { match: call, next: 'inner' }, name: /\w+/ }, 'the text that follows'],
  ['a long lookahead whose rival pops', { a: call, name: { match: /\w+/, pop: true } }, 'the text that follows'],
  ['a property of strings', { a: { regex: '\\p{RGI_Emoji}', flags: 'v' } }, 'single characters'],
  ['extend', { a: { match: ['<', '['], extend: () => 0 } }, 'a mode that pushes itself'],
  ['a fixed until', { a: { match: '/*', until: '*/' } }, 'end the pattern with [^]*?'],
  ['an until from the match', { a: { match: /\$\w*\$/, until: '$&' } }, 'the commonest closing text'],
  ['a long peek', { a: { match: /\w+/, peek: true, push: 'inner' } }, 'match only the first'],
  ['more beside named groups', { a: { match: '#', more: true }, b: /(?<digit>\d)/ }, 'as rule "b" has'],
  ['a blow-up', { b: /x+/, a: /[01]*1[01]{24}/ }, 'the lazy engine'],
])('%s gets one info with a remedy', (_, main, remedy) => {
  expect(slow({ modes: { main, inner } })).toMatchObject([
    { severity: 'info', rule: 'a', message: expect.stringContaining(remedy) },
  ])
})

test('rules that are too large only together are blamed together', () => {
  const rules = Object.fromEntries(
    [...'abcdefghijklmnop'].map((x) => [x, { regex: `[a-p]*${x}[a-p]*${x.toUpperCase()}` }]),
  )
  expect(slow({ rules })).toMatchObject([{ path: [], message: expect.stringContaining('the rules together') }])
})

test.each([
  [{ run: /a*b/, a: 'a' }, 'run'],
  [{ tag: /<[^>\n]*>/, sign: /[<>]/, name: /\w+/, space }, 'tag'],
  [{ call: /\w+(?:\.\w+)*\(/, name: /\w+/, dot: '.', space }, 'call'],
])('rollback over many tokens has an example that is many tokens: %o', (rules, rule) => {
  const found = slow({ rules })
  expect(found).toMatchObject([{ severity: 'info', rule }])
  const tokens = compile({ rules }).tokenize(found[0].example.slice(0, -1))
  expect(tokens.length).toBeGreaterThan(3)
  expect(Array.from(tokens, ({ type }) => type)).not.toContain(rule)
})

test.each([
  ['more', { a: { match: '"', more: true, push: 'inner' } }],
  ['named groups', { a: /(?<digit>\d)/ }],
  ['changes of mode', { a: { match: '(', pop: 2, next: 'main', push: 'inner' }, end: { atEnd: true } }],
  ['a short peek', { a: { match: /\w/, peek: true, push: 'inner' } }],
  ['a short rollback', { float: /\d+\.\d+/, int: /\d+/, range: '..' }],
  ['a rollback over one token', { call: /\w+\s*\(/, name: /\w+/, space }],
  ['a comment that only the end can fail', { comment: /\/\*[^]*?\*\//, sign: /[/*]/, name: /\w+/, space }],
  ['a rollback into an error', { bytes: /b"[^"\n]*"/, name: /\w+/, sign: /[^\w"]/ }],
  ['a trailing lookahead', { call, name: /\w+/, space, open: { match: '(', push: 'inner' } }],
  ['a lookahead in a trailing one', { a: /a(?=b+(?=cd))/ }],
  ['a trailing lookahead in each alternative', { a: /a(?=\s*;)\b|b(?!\s*,)(?=\s*\w)/ }],
  ['a short lookahead that pushes', { call: { match: /\w+(?= ?\()/, push: 'inner' }, name: /\w+/ }],
  ['a short lookahead in a loop', { text: /(?:(?!\{\{)[^])+/ }],
  ['rivals that lead to one mode', { a: { match: call, next: 'inner' }, name: { match: /\w+/, next: 'inner' } }],
  ['a rule that never wins', { any: /[^]/, a: { match: '<', until: '>' } }],
])('%s gets none', (_, main) => {
  expect(check({ modes: { main, inner } }).filter(({ severity }) => severity === 'error')).toEqual([])
  expect(slow({ modes: { main, inner } })).toEqual([])
})
