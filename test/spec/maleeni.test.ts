import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { compile, fromMaleeni, SpecError } from '../../src/index.js'

const specOf = (...entries) => fromMaleeni({ name: 'test', entries })
const tokens = (spec, input) => [...compile(spec).tokenize(input, { unmatched: 'skip' })]
const matches = (pattern, input) => tokens(specOf({ kind: 'a', pattern }), input).map(({ text }) => text)

function faults(source) {
  try {
    fromMaleeni(source)
  } catch (error) {
    if (error instanceof SpecError) return error.diagnostics
    throw error
  }
  return []
}

describe('patterns', () => {
  test.each([
    ['>|>=', '>=>', ['>=', '>']],
    ['a.', 'a\na😀', ['a\n', 'a😀']],
    ['^a{2}$]', 'aa ^a{2}$]', ['^a{2}$]']],
    ['[^]]', 'a] ^]', ['^]']],
    ['[^é]', 'é©', ['©']],
    ['[-a-c^]+', 'd-b^', ['-b^']],
    ['[a-]+', 'b-a', ['-a']],
    ['[\\^\\]\\-\\\\.[]+', 'a^]-\\.[', ['^]-\\.[']],
    ['\\.\\*\\+\\?\\|\\(\\)\\[\\]\\\\/', '.*+?|()[]\\/', ['.*+?|()[]\\/']],
    ['\\u{0041}[\\u{01F600}-\\u{01f602}]', 'A😁', ['A😁']],
    ['\\p{Letter}+', '漢é 1', ['漢é']],
    ['\\p{uppercaseletter}\\p{gc=LL}\\p{General Category = decimal-number}', 'aa1Aa1', ['Aa1']],
    ['\\p{Script=greek}\\p{sc=HIRA}\\p{sc=olditalic}', 'αあ𐌀', ['αあ𐌀']],
    ['\\p{white_space=yes}[^\\p{Alphabetic=no}]', ' 1 a', [' a']],
    ['\\p{Lowercase=No}\\p{upper=t}', 'aABB', ['AB']],
    ['\\p{isLetter}\\p{Is_Lu}\\p{isScript=isOld_Italic}\\p{IS-Alphabetic=\tyes }', 'aaA𐌀b', ['aA𐌀b']],
    ['a*', 'baab', ['aa']],
    ['a?b?c?', 'acbca', ['ac', 'bc', 'a']],
  ])('%s', (pattern, input, expected) => expect(matches(pattern, input)).toEqual(expected))

  test.each([
    '',
    'a|',
    '()',
    '(a',
    'a)',
    '*a',
    'a+?',
    '(?:a)',
    '[]',
    '[a',
    '[z-a]',
    '[a-\\p{L}]',
    '[\\f{a}]',
    'a\\',
    '\\d',
    '\\n',
    '\\u0041',
    '\\u{41}',
    '\\u{110000}',
    '\\u{D800}',
    '\\p{Greek}',
    '\\p{is}',
    '\\p{isisLetter}',
    '\\p{Alphabetic}',
    '\\p{Alphabetic=maybe}',
    '\\p{Emoji=yes}',
    '\\p{L',
  ])('%j is refused', (pattern) => {
    expect(faults({ entries: [{ kind: 'a', pattern }] })).toMatchObject([
      { code: 'syntax', rule: 'a', path: ['entries', 0, 'pattern'], message: expect.stringMatching(/\^$/) },
    ])
  })

  test('blanks may stand around the name of a fragment', () => {
    const spec = specOf({ kind: 'a', pattern: '\\f{ x }\\f{\tx}' }, { kind: 'x', pattern: '[0-9]', fragment: true })
    expect(tokens(spec, '1 23').map(({ text }) => text)).toEqual(['23'])
  })

  test('any pattern takes its longest match that is not empty', () => {
    const pattern = (atoms) =>
      fc.letrec((tie) => ({
        any: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom(...atoms),
          fc.array(tie('any'), { minLength: 2, maxLength: 4 }).map((parts) => parts.join('')),
          fc.tuple(tie('any'), tie('any')).map(([a, b]) => `(${a}|${b})`),
          fc.tuple(tie('any'), fc.constantFrom('*', '+', '?')).map(([body, sign]) => `(${body})${sign}`),
        ),
      })).any
    const atoms = ['a', 'b?', 'a*', 'c?', '[^a]']
    const inputs = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 5 }), { minLength: 8 })
    const property = fc.property(pattern([...atoms, '\\f{f}']), pattern(atoms), inputs, (main, fragment, texts) => {
      const lexer = compile(specOf({ kind: 'a', pattern: main }, { kind: 'f', pattern: fragment, fragment: true }))
      const whole = new RegExp(`^(?:${main.replaceAll('\\f{f}', `(?:${fragment})`)})$`)
      for (const text of texts) {
        let end = text.length
        while (end && !whole.test(text.slice(0, end))) end--
        const first = lexer.tokenize(text, { unmatched: 'token' }).at(0)
        expect(first?.type === 'a' ? first.end : 0).toBe(end)
      }
    })
    fc.assert(property, { seed: 1, numRuns: 400 })
  })
})

describe('specifications', () => {
  const entries = [
    { kind: 'text', pattern: '\\f{letters}', modes: ['one', 'two'] },
    { kind: 'open', pattern: '<', push: 'one', modes: null },
    { kind: 'swap', pattern: '/', modes: ['one'], pop: true, push: 'two' },
    { kind: 'close', pattern: '>', modes: ['two'], pop: true, push: '' },
    { kind: 'letters', pattern: '\\f{text}*', fragment: true },
    { kind: 'text', pattern: 'a|b', fragment: true },
  ]

  test('modes and fragments carry over into plain JSON', () => {
    const spec = specOf(...entries)
    expect(JSON.parse(JSON.stringify(spec))).toStrictEqual(spec)
    expect(fromMaleeni(`\ufeff${JSON.stringify({ entries })}`)).toEqual(spec)
    expect(tokens(spec, '<ab/b>a<').map(({ type }) => type)).toEqual(['open', 'text', 'swap', 'text', 'close', 'open'])
  })

  test('every fault is listed', () => {
    const found = faults({
      entries: [
        { kind: 'a', pattern: '\\f{digit}', mode: ['x'] },
        { kind: 'a', pattern: 'a', push: 'nowhere' },
        { kind: 'loop', pattern: '\\f{loop}', fragment: true },
        { kind: '$b' },
        7,
      ],
    })
    expect(found.map(({ code, path }) => `${code} ${path.slice(1).join('.')}`)).toEqual([
      'unknown-key 0.mode',
      'unknown-fragment 0.pattern',
      'conflict 1.kind',
      'unknown-mode 1.push',
      'fragment-cycle 2.pattern',
      'invalid 3',
      'invalid 3.kind',
      'invalid 4',
    ])
  })

  test.each([[null], ['{'], [{}], [{ entries: [] }], [{ entries: [{ kind: 'a', pattern: 'a', modes: ['x'] }] }]])(
    '%j is refused',
    (source) => expect(faults(source)).toHaveLength(1),
  )

  test('deep nesting and fragments that multiply meet a limit', () => {
    const fragments = (count, pattern) =>
      Array.from({ length: count }, (_, n) => ({
        kind: `f${n}`,
        pattern: n === count - 1 ? 'a?' : pattern(`\\f{f${n + 1}}`),
        fragment: true,
      }))
    const nested = (inner) => `${'('.repeat(120)}${inner}${')*'.repeat(120)}`
    for (const more of [
      [{ kind: 'f0', pattern: '('.repeat(100_000), fragment: true }],
      fragments(40, (use) => use + use),
      fragments(300, (use) => use),
      fragments(10_000, (use) => use).reverse(),
      fragments(200, nested),
    ]) {
      expect(faults({ entries: [{ kind: 'a', pattern: '\\f{f0}' }, ...more] })[0].code).toBe('limit')
    }
  })
})
