import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { slow } from '../support/effort.js'
import { jsonLines, ROOT, WORDS, workspace } from './run.js'

const { cwd, run, write } = workspace()
const diagnose = (...args) => JSON.parse(run(['check', '--json', ...args]).out)
const places = (...args) =>
  diagnose(...args)
    .filter(({ severity }) => severity !== 'info')
    .map(({ code, line, col }) => `${code}@${line}:${col}`)

describe('check', () => {
  const bad = write(
    'bad.json',
    '{ "rules": {\r\n  "a": { "regex": "a(" },\r\n  "b": { "match": "b", "skipp": true } } }',
  )

  test('prints every error as a compiler does, and so do the other commands', () => {
    const report = `bad.json:2:3: error: rule "a": unterminated group [syntax]
  /a(/
     ^
bad.json:3:24: error: rule "b": unknown key "skipp"; did you mean "skip"? [unknown-key]
`
    expect(run(['check', bad])).toMatchObject({ status: 1, out: report })
    for (const args of [['lex'], ['graph'], ['compile', '-o', '-']]) {
      expect(run([...args, bad], '')).toMatchObject({ status: 1, out: '', err: report })
    }
  })

  test('--json gives the diagnostics with their places', () => {
    expect(diagnose(bad)[1]).toMatchObject({ file: 'bad.json', line: 3, col: 24, severity: 'error', rule: 'b' })
  })

  test('warnings do not fail, overlaps need --ambiguity, and --ignore-case counts', () => {
    const spec = '{"rules":{"if":"if","name":{"regex":"[a-z]+"},"upper":"IF"}}'
    const codes = (...args) => JSON.parse(run(['check', '-', '--json', ...args], spec).out).map(({ code }) => code)
    expect(codes()).not.toContain('overlap')
    expect(codes()).not.toContain('unreachable-rule')
    expect(codes('--ambiguity')).toContain('overlap')
    expect(run(['check', '-', '-i'], spec)).toMatchObject({
      status: 0,
      out: expect.stringMatching(/^<stdin>:1:47: warning: rule "upper".*\[unreachable-rule\]$/m),
    })
  })

  test('names cannot drive the terminal', () => {
    expect(run(['check', '-'], '{"rules":{"\\u001b[2J":""}}').out).toContain('rule "\\u001b[2J"')
  })

  const isClean = (name) => expect(places(join(ROOT, 'examples', name))).toEqual([])
  test('a shipped spec is clean', () => isClean('xml.json'))
  slow.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.json')))('%s is clean', isClean)
})

describe('JSON specs', () => {
  test.each([
    ['{"rules": {\n "a": "a",\n}}', "2:10: error: invalid JSON: JSON allows no ',' before '}'"],
    ['{"rules": {\r "a": "a"\r "b": "b"}}', "3:2: error: invalid JSON: expected ','"],
    ['{"rules": {"a": {"regex": "\\\\s\\d"}}}', '1:31: error: invalid JSON: JSON has no escape \\d'],
    ['// rules\n{}', '1:1: error: invalid JSON: JSON has no comments'],
    ['{}\n```', '2:1: error: invalid JSON: this is a Markdown code fence'],
    ['{“rules”: {}}', '1:2: error: invalid JSON: unexpected "“rules”" (U+201C)'],
    ['{"rules": {"a": "a"', "1:20: error: invalid JSON: expected '}'"],
    ['{"rules": {"a": "a", "a": "b"}}', '1:22: error: the key "a" is repeated'],
    ['['.repeat(100_000), '1:101: error: the JSON nesting limit'],
    ['', '1:1: error: the file is empty'],
    ['some prose', '1:1: error: this is not a spec'],
  ])('fault %#', (text, message) => {
    const { status, out } = run(['check', '-'], text)
    expect([status, out]).toEqual([1, expect.stringContaining(`<stdin>:${message}`)])
  })

  test('a rule may be named __proto__', () => {
    expect(run(['lex', write('proto.json', '{"rules":{"__proto__":"a"}}')], 'a').out).toContain('__proto__  "a"')
  })
})

describe('modules', () => {
  const rules = '{ rules: { n: { match: /\\d+/, value: Number }, big: { match: /x/, value: () => 1n } } }'

  test.each([
    ['spec.mjs', `export default ${rules}`],
    ['spec.cjs', `module.exports = ${rules}`],
    ['compiled.cjs', `exports.__esModule = true; exports.default = ${rules}`],
    ['lexer.mjs', `import { compile } from 'spanlex'; export default compile(${rules})`],
  ])('%s', (name, source) => {
    expect(jsonLines(run(['lex', write(name, source), '-f', 'jsonl'], '42x').out).map(({ value }) => value)).toEqual([
      42,
      '1',
    ])
  })

  test("a lexer's error is told as a spec's is", () => {
    write('made.mjs', `import { compile } from 'spanlex'; export default compile(${rules})`)
    write('plain.mjs', `export default ${rules}`)
    for (const format of ['text', 'summary']) {
      const [made, plain] = ['made.mjs', 'plain.mjs'].map((name) => run(['lex', name, '-f', format], '4x?'))
      expect(made).toEqual(plain)
      expect(made).toMatchObject({ status: 1, err: expect.stringContaining('<stdin>:1:3: error: No rule matches') })
    }
  })

  test('TypeScript, where tsx is installed', () => {
    symlinkSync(join(ROOT, 'node_modules/tsx'), join(cwd, 'node_modules/tsx'), 'junction')
    for (const name of ['spec.mts', 'spec.ts']) {
      write(name, `const spec: object = ${rules}\nexport default spec`)
      expect(run(['lex', name], '042').out).toBe('1:1      n       "042" = 42\n')
    }
  })

  test('an extension in capitals, which Node refuses, gets its remedy', () => {
    expect(run(['lex', write('Loud.MJS', `export default ${rules}`)], '1')).toMatchObject({
      status: 2,
      err: expect.stringContaining('rename it to Loud.mjs'),
    })
  })

  test('diagnostics point into the source', () => {
    const source = `// string: { n:
const apart = { deep: '' }
export default {
  modes: {
    main: { string: { match: /["}]/, push: 'string' }, n: ['a', /b*/] },
    string: {
      n: { match: 'x', popp: true },
    },
    apart,
  },
}`
    expect(places(write('placed.mjs', source))).toEqual(['empty-match@2:17', 'empty-match@5:65', 'unknown-key@7:24'])
  })

  test.each([
    ['export const spec = {}', 'no default export'],
    ['export default missing', 'missing is not defined'],
    ['export default {', 'SyntaxError'],
  ])('%s', (source, message) => {
    expect(run(['lex', write('broken.mjs', source)], '')).toMatchObject({
      status: 1,
      err: expect.stringContaining(message),
    })
  })

  test('the tokens before a hook that throws are printed', () => {
    const spec = write(
      'throws.mjs',
      `export default { rules: { a: 'a', b: { match: 'b', value() { throw Error('no') } } } }`,
    )
    const { status, out, err } = run(['lex', spec], 'ab')
    expect([status, out, err]).toEqual([1, '1:1      a       "a"\n', expect.stringContaining('throws.mjs:1:')])
  })
})

describe('maleeni and Lex files', () => {
  const entries = [
    { kind: 'chars', pattern: '[^"\\u{000A}]*', modes: ['string'] },
    { kind: 'open', pattern: '"', push: 'string' },
    { kind: 'end', pattern: '\\u{000A}', modes: ['default', 'string'] },
    { kind: 'close', pattern: '"', modes: ['string'], pop: true },
  ]
  const maleeni = write('maleeni.json', JSON.stringify({ name: 'test', entries }))

  test("--format maleeni prints maleeni's rows, from the spec and from its table", () => {
    const input = '"😀\r"??\n"\n'
    const { status, out } = run(['lex', maleeni, '-f', 'maleeni'], input)
    const rows = jsonLines(out)
    expect(Object.keys(rows[0]).join(' ')).toBe(
      'mode_id mode_name kind_id mode_kind_id kind_name row col lexeme eof invalid',
    )
    expect(rows.map(Object.values)).toEqual([
      [1, 'default', 1, 1, 'open', 0, 0, '"', false, false],
      [2, 'string', 3, 1, 'chars', 0, 1, '😀\r', false, false],
      [2, 'string', 4, 3, 'close', 0, 3, '"', false, false],
      [1, 'default', 0, 0, '', 0, 4, '??', false, true],
      [1, 'default', 2, 2, 'end', 0, 6, '\n', false, false],
      [1, 'default', 1, 1, 'open', 1, 0, '"', false, false],
      [2, 'string', 2, 2, 'end', 1, 1, '\n', false, false],
      [2, 'string', 0, 0, '', 2, 0, '', true, false],
    ])
    expect(status).toBe(0)
    run(['compile', maleeni, '-o', 'maleeni.splx'])
    const saved = jsonLines(run(['lex', 'maleeni.splx', '-f', 'maleeni'], input).out)
    expect(saved.map((row) => row.mode_kind_id)).toEqual([1, 2, 3, 0, 2, 1, 1, 0])
    const others = ({ mode_kind_id, ...rest }) => rest
    expect(saved.map(others)).toEqual(rows.map(others))
  })

  test('--format maleeni follows skipped rules, in a stream', () => {
    const modes = { a: { go: { match: ' ', skip: true, next: 'b' } }, b: { x: { match: 'x', next: 'a' } } }
    const { out } = run(['lex', write('skips.json', JSON.stringify({ modes })), '-f', 'maleeni'], ' x'.repeat(50_000))
    expect(jsonLines(out).slice(-2)).toMatchObject([
      { mode_name: 'b', lexeme: 'x', col: 99_999 },
      { mode_name: 'a', eof: true },
    ])
  })

  test('diagnostics point into the original', () => {
    const file = (last) => `{"entries":[\n{"kind":"a","pattern":"a+"},\n{"kind":"b","pattern":"${last}"}]}`
    expect(places(write('m.json', file('a(')))).toEqual(['syntax@3:13'])
    expect(places(write('m.json', file('aa')))).toEqual([expect.stringMatching(/^unreachable-rule@3:/)])
    expect(places(write('l.cfg', 'a=a+\n\nb= a(b\n'))).toEqual(['syntax@3:5'])
    expect(places(write('l.cfg', 'a=a+\n\nb= aa\n'))).toEqual([expect.stringMatching(/^unreachable-rule@3:/)])
  })
})

describe('graph', () => {
  const spec = write('two.json', '{"modes":{"one":{"a":"a"},"two":{"b":"b"}}}')

  test('draws the DFA or the NFA, of every mode or of one', () => {
    expect(run(['graph', spec]).out).toMatch(/^digraph dfa [^]*mode one[^]*mode two/)
    expect(run(['graph', spec, '--nfa', '--mode', 'two', '-o', 'out/two.dot'])).toMatchObject({ status: 0, out: '' })
    const dot = readFileSync(join(cwd, 'out/two.dot'), 'utf8')
    expect(dot).toMatch(/^digraph nfa [^]*mode two/)
    expect(dot).not.toContain('mode one')
  })

  test('an unknown mode is a wrong argument, not a fault of the spec', () => {
    const err = 'two.json: error: Unknown mode "twoo"; did you mean "two"?\n'
    expect(run(['graph', spec, '--mode', 'twoo'])).toMatchObject({ status: 2, err })
  })

  test('needs a spec and not a table', () => {
    const { bytes } = run(['compile', '-', '-o', '-'], WORDS)
    expect(run(['graph', '-'], bytes)).toMatchObject({ status: 2, err: expect.stringContaining('already compiled') })
  })
})
