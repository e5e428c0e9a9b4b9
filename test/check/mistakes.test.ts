import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { check, compile } from '../../src/index.js'

const CODES = ['regex-as-literal', 'regex-slashes', 'missing-flag', 'backspace']
const found = (spec) => {
  const all = check(spec)
  expect(all.filter(({ severity }) => severity === 'error')).toEqual([])
  return all.filter(({ code }) => CODES.includes(code))
}
const codes = (pattern) => found({ rules: { t: pattern } }).map(({ code }) => code)
const words = (text) => text.raw[0].trim().split(/\s+/)

describe('a mistake gets one warning', () => {
  test.each([
    ...words`\d+ \d \s* \w{2} \S+ [a-z] [0-9]+ [A-Za-z_]\w* -?\d+(\.\d+)? "[^"]*" 0x[0-9a-f]+ [+*/-] \p{L} \p{Lu}+`,
    ...words`//.* #.* ".*?" if|else (true|false) \bif\b \r?\n [а-я]+ [^,]`,
    '[ \t]',
    '[ ]+',
  ])('the literal %j', (text) => expect(codes(text)).toEqual(['regex-as-literal']))

  test.each(words`/[a-z]+/i /\d+/ /\s+/g /select/i /if|else/ /"[^"]*"/ /\p{L}+/u`)('%j with its slashes', (text) => {
    expect([codes(text), codes({ regex: text })]).toEqual([['regex-slashes'], ['regex-slashes']])
  })

  test.each(words`\p{L}+ [\p{Lu}_] \P{Script=Greek} \u{1F600}`)('%j without its flag', (regex) => {
    expect([codes({ regex }), codes(new RegExp(regex, 'i'))]).toEqual([['missing-flag'], ['missing-flag']])
    expect([codes({ regex, flags: 'u' }), codes({ regex, flags: 'v' })]).toEqual([[], []])
  })

  test.each(['\bif\b', 'if\b', '\b(?:a|b)', '[a-z]+\b'])('a backspace in %j', (text) => {
    expect([codes(text), codes({ regex: text })]).toEqual([['backspace'], ['backspace']])
  })

  test('in a fragment', () => {
    const spec = { fragments: { a: '/[a-z]+/', b: '\\p{L}' }, rules: { a: { regex: '(?&a)' }, b: { regex: '(?&b)' } } }
    expect(found(spec)).toMatchObject([
      { code: 'regex-slashes', path: ['fragments', 'a'] },
      { code: 'missing-flag', rule: 'b' },
    ])
  })
})

test.each([
  ['\\d+', '42'],
  ['/[a-z]+/gi', 'aB'],
  ['\\p{L}+', 'été'],
])('the remedy for %j works', (text, input) => {
  const [{ message, severity, path }] = found({ rules: { t: text } })
  expect([severity, path]).toEqual(['warning', ['rules', 't']])
  const remedy = JSON.parse(message.slice(message.indexOf('{ "regex"')))
  expect(
    compile({ rules: { t: remedy } })
      .tokenize(input)
      .text(0),
  ).toBe(input)
})

describe('there is no false alarm', () => {
  test.each([
    ['TypeScript', Object.values(ts.SyntaxKind).flatMap((kind) => ts.tokenToString(Number(kind)) ?? [])],
    ['C++ and MATLAB', words`.* ->* <=> [[ ]] [] () ... .^ ./ .\ .' .+ ::* /* */ /**/ // /// c++ ??/ \ \\`],
    ['Haskell, OCaml and Prolog', words`<*> <|> >>= [| |] [|| (* *) *. +. .|. \+ \= \== \/ /\ =\= [<>] (|) [:] [..]`],
    ['Lisp and SystemVerilog', words`let* null? 1+ *ns* #\a #\s [* [*] [+] [-> [=] |-> |=>`],
    ['markup and logs', words`<![CDATA[ [x] [INFO] [in-progress] [a-z-list] [/b] [...] {{- */* *.* /usr/ /api/v /../`],
    ['escapes', words`\n \t \b \d \s \w \D \\ \" \u`],
    ['TeX and psql', words`\begin \section* \d \d+ \dt \dt+ \s \[ \] \( \) \sum \pi \b`],
  ])('on the literals of %s', (_, literals) => expect(codes(literals)).toEqual([]))

  test.each([
    ...words`/\*[^]*?\*/ /\*(?:[^*]|\*+[^*/])*\*+/ /\+[\s\S]*?\+/ /(\\\n)?[*][\w\W]*?[*]/ //.* /.+?/ /[^/\n]+/ /=|/`,
    ...words`/(?:\\.|[^/\\])+/[a-z]* \/\w+\/ \\p\{L\} \\p{2} p{2} \bif\b [\b] \x08 if\x08`,
    '\b',
    '\b+',
    '.\b.',
    '[\b\t]',
  ])('on the regex %j', (regex) => expect(codes({ regex })).toEqual([]))

  test('on a backspace alone, or a rule for paths', () => {
    expect(found({ rules: { erase: '\b', path: { regex: '/[a-z]+/' } } })).toEqual([])
  })
})
