import { expect, test } from 'vitest'
import { compile, fromLex, SpecError } from '../../src/index.js'

const tokens = (file, input) =>
  [...compile(fromLex(file)).tokenize(input, { unmatched: 'skip' })].map(({ type, text }) => `${type} ${text}`)

test('a file becomes plain JSON, with ignore skipped and the longest match taken', () => {
  const file = '\ufeffignore=[ \\t\\n]+\r\n\r\nif=if\rid=[a-z]+\n  cmp = >|<|<=|>=\nop=\\-|\\+\nop=\\*\n'
  expect(JSON.parse(JSON.stringify(fromLex(file)))).toStrictEqual(fromLex(file))
  expect(tokens(file, 'if iffy <= -\t*')).toEqual(['if if', 'id iffy', 'cmp <=', 'op -', 'op *'])
})

test.each([
  ['==|=', '===', ['==', '=']],
  ['//.*', '//a😀\r\nb', ['//a😀']],
  ['"[^"]*"', '"a\nb"', ['"a\nb"']],
  ['{|}|]|^|$', '{}]^$', ['{', '}', ']', '^', '$']],
  ['[0-9]*', 'a12', ['12']],
  ['a b \t', 'ab a b ', ['a b']],
  ['a\\ ', 'aa ', ['a ']],
  ['a| ', 'a ', ['a', ' ']],
  ['a\\\\ ', 'a\\ ', ['a\\']],
])('t=%s', (pattern, input, texts) => {
  expect(tokens(`t=${pattern}`, input)).toEqual(texts.map((text) => `t ${text}`))
})

test.each(['', '\\b', '[\\w-a]', '\\x41', 'a{2}', '^a', '(a|b$)', '[[:alpha:]]', '[^]', 'a*?', '(?=a)'])(
  't=%s is refused and not guessed at',
  (pattern) => expect(() => fromLex(`t=${pattern}`)).toThrow(/^rule "t": line 1, column \d+: /),
)

test.each([
  ['d', /[0-9]/],
  ['w', /[0-9A-Za-z_]/],
  ['s', /[ \t\n\v\f\r]/],
])('\\%s and its negation are about ASCII, inside a class and outside', (letter, members) => {
  const all = [...Array.from({ length: 256 }, (_, code) => String.fromCharCode(code)), '٣', '\u2028', '😀']
  const taken = (pattern) => tokens(`t=${pattern}`, all.join('')).map((token) => token.slice(2))
  const [inside, outside] = [true, false].map((wanted) => all.filter((one) => members.test(one) === wanted))
  const [plain, negated] = [`\\${letter}`, `\\${letter.toUpperCase()}`]
  for (const pattern of [plain, `[${plain}]`, `[^${negated}]`]) expect(taken(pattern)).toEqual(inside)
  for (const pattern of [negated, `[${negated}]`, `[^${plain}]`]) expect(taken(pattern)).toEqual(outside)
  expect(taken(`[#${plain}-]`)).toEqual(all.filter((one) => members.test(one) || '#-'.includes(one)))
})

test('class escapes can be repeated', () => {
  expect(tokens('ignore=\\s+\nid=[a-zA-Z_]\\w*\nint=\\d+', 'a_1 \t\n42')).toEqual(['id a_1', 'int 42'])
})

test('every fault is listed with its line', () => {
  expect(() => fromLex('a=(\nwhat\nok=x\n$b=b')).toThrow(
    expect.objectContaining({
      diagnostics: [
        expect.objectContaining({ rule: 'a', message: expect.stringMatching(/^line 1, column 3: unterminated/) }),
        expect.objectContaining({ message: 'line 2, column 1: expected name=regex' }),
        expect.objectContaining({ code: 'reserved-name', message: expect.stringMatching(/^line 4, column 1: /) }),
      ],
    }),
  )
  expect(() => fromLex('\n')).toThrow(SpecError)
})
