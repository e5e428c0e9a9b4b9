// Bad uses of a rule's options. Each is one diagnostic, with its place and a remedy.

import { expect, test } from 'vitest'
import { check, compile, SpecError } from '../../src/index.js'
import { texts, thrownBy } from '../support/helpers.js'

const specOf = (rule) => ({ modes: { other: { b: 'b' }, main: { a: ['x', rule] } }, start: 'main' })
const hook = () => 0
const peek = { match: 'a', peek: true, pop: true }

test.each([
  [{ match: 'a', pop: 0 }, 'invalid', ['pop'], /a boolean or a whole number from 1 up, not 0$/],
  [{ match: 'a', pop: -1 }, 'invalid', ['pop'], /not -1$/],
  [{ match: 'a', pop: 1.5 }, 'invalid', ['pop'], /not 1\.5$/],
  [{ match: 'a', pop: Infinity }, 'invalid', ['pop'], /not Infinity$/],
  [{ match: 'a', pop: '2' }, 'invalid', ['pop'], /not "2"$/],
  [{ match: 'a', pop: null }, 'invalid', ['pop'], /not null$/],
  [{ match: 'a', next: 'other', push: 'othre' }, 'unknown-mode', ['push'], /did you mean "other"/],
  [{ match: 'a', next: 'mian', push: 'other' }, 'unknown-mode', ['next'], /did you mean "main"/],

  [{ match: 'a', peek: true }, 'conflict', ['peek'], /changes nothing.*give it "push", "pop", or "next"/],
  [{ ...peek, pop: false }, 'conflict', ['peek'], /changes nothing/],
  [{ match: 'a', peek: true, next: 'main' }, 'conflict', ['peek'], /"next" with another mode/],
  [{ ...peek, more: true }, 'conflict', [], /"peek" and "more".*remove one/],
  [{ ...peek, until: 'b' }, 'conflict', [], /"peek" and "until".*remove one/],
  [{ ...peek, extend: hook }, 'conflict', [], /"peek" and "extend".*remove one/],
  [{ ...peek, value: hook }, 'conflict', [], /"peek" and "value".*remove one/],
  [{ ...peek, peek: 1 }, 'invalid', ['peek'], /must be a boolean/],
  [{ ...peek, match: /(?=a)/ }, 'empty-match', ['match'], /make it take a character/],
  [{ peek: true, pop: true }, 'invalid', [], /give it a "match"/],

  [{ atEnd: true, match: 'a' }, 'conflict', [], /"atEnd" and "match".*move "match" to another rule/],
  [{ atEnd: true, more: true }, 'conflict', [], /"atEnd" and "more".*remove one/],
  [{ atEnd: true, until: 'a' }, 'conflict', [], /"atEnd" and "until".*remove one/],
  [{ atEnd: true, extend: hook }, 'conflict', [], /"atEnd" and "extend".*remove one/],
  [{ atEnd: true, peek: true, pop: true }, 'conflict', [], /"atEnd" and "peek".*remove one/],
  [{ atEnd: false }, 'invalid', [], /give it a "match"/],

  [{ match: /(a)/, until: '$2' }, 'invalid', ['until'], /has \$2, but the pattern has one group; add a group/],
  [
    { match: /(a)(b)/, until: '$0' },
    'invalid',
    ['until'],
    /has \$0, but the pattern has 2 groups.*use \$& for the whole/,
  ],
  [{ match: '(a)', until: '$1' }, 'invalid', ['until'], /no groups.*\$\$ for a dollar sign/],
  [{ match: [/(a)/, /(?:b)/], until: '$1' }, 'invalid', ['until'], /no groups/],
  [{ match: /(?<tag>a)/, until: '$<tga>' }, 'invalid', ['until'], /no group of that name; did you mean "tag"/],
  [{ match: /a/, until: '$<tag>' }, 'invalid', ['until'], /add \(\?<tag>…\)/],
  [{ match: 'a', until: "$'" }, 'invalid', ['until'], /only \$&, \$1 and \$<name> are filled in/],
  [{ match: 'a', until: '$`' }, 'invalid', ['until'], /only \$&, \$1 and \$<name> are filled in/],
  [{ match: 'a', until: '' }, 'invalid', ['until'], /is empty; give the text that ends the token/],
  [{ match: 'a', until: /b/ }, 'invalid', ['until'], /must be a string, not a RegExp/],
  [{ match: 'a', until: 'b', extend: hook }, 'conflict', [], /"until" and "extend".*keep one/],
  [{ regex: 'a', until: 'b' }, 'unknown-key', ['until'], /write \{ match: \{ regex: … \}, until: … \}/],
])('%o is refused', (rule, code, keys, words) => {
  const error = thrownBy(() => compile(specOf(rule)))
  expect(error).toBeInstanceOf(SpecError)
  const path = ['modes', 'main', 'a', 1, ...keys]
  expect(error.diagnostics).toEqual([
    { severity: 'error', code, mode: 'main', rule: 'a', path, message: expect.stringMatching(words) },
  ])
  expect(check(specOf(rule)).filter(({ severity }) => severity === 'error')).toEqual(error.diagnostics)
})

test.each([
  [{ match: 'a', pop: false, peek: false, atEnd: false, until: undefined }, 'aa', ['a', 'a']],
  [{ match: 'a', until: '$' }, 'ab$x', ['ab$', 'x']],
  [{ match: 'a', until: '$b$<' }, 'a$b$<x', ['a$b$<', 'x']],
  [{ match: 'a', until: '$$1' }, 'a$1x', ['a$1', 'x']],
  [{ match: { regex: '<(?&digit)(a)' }, until: '$1' }, '<1a1ax', ['<1a1a', 'x']],
  [{ match: 'b', peek: true, next: 'main', push: 'other' }, 'xb', ['x', 'b']],
])('%o is allowed', (rule, input, expected) => {
  expect(texts(compile(specOf(rule)).tokenize(input))).toEqual(expected)
})

test('rules beside modes come first in the start mode, and where that is included', () => {
  const modes = { other: { $include: 'text' }, apart: { word: /\w+/ }, text: { word: /\w+/ } }
  const lexer = compile({ modes, start: 'text', rules: { hole: /x\d/ } })
  expect(lexer.types).toEqual(['hole', 'word', '$error'])
  const types = [undefined, 'other', 'apart'].map((mode) => lexer.tokenize('x1', { mode }).type(0))
  expect(types).toEqual(['hole', 'hole', 'word'])
  expect(compile({ modes, rules: {} }).types).toEqual(['word', '$error'])
  const faulty = check({ modes, start: 'text', rules: { hole: { match: 'x', push: 'none' } } })
  expect(faulty).toMatchObject([{ mode: 'text', rule: 'hole', path: ['rules', 'hole', 'push'] }])
})
