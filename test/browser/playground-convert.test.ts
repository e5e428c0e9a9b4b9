// Convert to JSON, with no page. moo itself runs each source, and is the oracle.

import fc from 'fast-check'
import moo from 'moo'
import { expect, test } from 'vitest'
import { fromJavaScript, looksLikeJavaScript } from '../../examples/playground/src/convert/from-javascript.js'
import { problemsOf } from '../../examples/playground/src/lexing/spec-text.js'
import { compile } from '../../src/index.js'
import { definition, input } from '../adapters/moo/random-rules.js'
import { share } from '../support/effort.js'

const numRuns = share(1600)

/** The tokens, and then "throws" if the lexer does. */
function drain(next) {
  const seen: string[] = []
  try {
    for (let token = next(); token; token = next()) seen.push(`${token.type} ${token.text}`)
  } catch {
    seen.push('throws')
  }
  return seen
}

/** `source` ends with the lexer. */
function expectSameTokens(source: string, json: string, texts: string[]) {
  const theirs = new Function('moo', 'require', 'source', '{ return eval(source) }')(moo, () => moo, source)
  const ours = compile(JSON.parse(json))
  for (const text of texts) {
    const cursor = ours.cursor(text)
    theirs.reset(text)
    expect(drain(() => cursor.next())).toEqual(drain(() => theirs.next()))
  }
}

function converted(source: string): string {
  const [{ conversion, message }] = problemsOf(source)
  expect(conversion, message).toBeDefined()
  return conversion.json
}

test.each([
  [
    'anchors see lines',
    String.raw`moo.compile({ comment: /\/\/.*?$/, nl: { match: '\n', lineBreaks: true }, first: /^a/, a: 'a' })`,
    '// x\naa//',
  ],
  ['the first rule wins', String.raw`moo.compile({ key: /[a-z]+:/, text: /[^\n]+/ })`, 'age: 42'],
  ['longer literals go first', "moo.compile({ op: ['=', /=+>/, '=='], 2: 'b' })", '===b'],
  [
    'keywords',
    "moo.compile({ name: { match: /[a-z]+/, type: moo.keywords({ kw: ['if', 'in'] }) }, n: /./ })",
    'if1iffy in',
  ],
  [
    'keywords in any script',
    String.raw`moo.compile({ a: { match: /\p{L}+/u, type: moo.keywords({ b: 'für' }) }, c: ' ' })`,
    'für fürß',
  ],
  ['error', "moo.compile({ bad: moo.error, a: 'a' })", 'aa?a\na'],
  ['fallback', String.raw`moo.compile({ text: moo.fallback, hole: /\{\w+\}/, star: '*' })`, 'a {b {c}*\n{d'],
  ['variables', "const D = /\\d+/, ops = ['+'], rest = { op: [...ops, '-'] }\nmoo.compile({ D, ...rest })", '1+2-'],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
  ['built patterns', 'const D = /\\d/\nmoo.compile({ a: new RegExp(`${D.source}+` + String.raw`\\.`) })', '12.3.'],
  ['a list', "moo.compile([{ type: 'a', match: 'x' }, { type: 'b', match: /./ }, { type: 'a', match: 'yy' }])", 'xyy'],
  [
    'a start',
    "moo.states({ in: { x: { match: 'x', pop: 1 } }, main: { y: { match: 'x', push: 'in' } } }, 'main')",
    'xxx',
  ],
  ['include', "moo.states({ main: { include: 'base', a: /./ }, base: { b: 'b' }, $all: { c: 'c' }, })", 'abc'],
  [
    'an object above the call',
    "const other = { a: 'x' }\nconst { compile: make } = require('moo')\nmake({ b: 'x' })",
    'x',
  ],
  [
    "rules with the names of a spec's keys",
    "const V = /v/\nmoo.compile({ rules: ['r'], match: 'm', value: V })",
    'rmv',
  ],
])("moo's tokens: %s", (_, source, text) => {
  const json = converted(source)
  expect(problemsOf(json).filter(({ severity }) => severity === 'error')).toEqual([])
  expect(compile(JSON.parse(json)).tokenize(text).length).toBeGreaterThan(0)
  expectSameTokens(source, json, [text])
})

test('random rules give the tokens that moo does, or are refused', () => {
  const write = (value): string => {
    if (Array.isArray(value)) return `[${value.map(write)}]`
    if (typeof value === 'function' || value instanceof RegExp || value === undefined) return String(value)
    if (typeof value !== 'object') return JSON.stringify(value)
    const keywords = "moo.keywords({ k: ['a', 'ab', 'aa', '0'], l: ['b', 'c ', 'abc'] })"
    const item = (key) => (key === 'type' && typeof value[key] === 'function' ? keywords : write(value[key]))
    return `{${Object.keys(value).flatMap((key) => (key === 'shouldThrow' ? [] : `${key}: ${item(key)}`))}}`
  }
  let compared = 0
  const agrees = fc.property(definition, fc.array(input, { minLength: 4 }), ({ rules, states, start }, texts) => {
    const source = rules ? `moo.compile(${write(rules)})` : `moo.states(${write(states)}, ${write(start ?? '')})`
    const { json } = fromJavaScript(source)
    if (!json || drain(() => void new Function('moo', source)(moo)).length) return
    compared++
    expectSameTokens(
      source,
      json,
      texts.map((text) => text.slice(0, 200)),
    )
  })
  fc.assert(agrees, { seed: 1, numRuns })
  expect(compared).toBeGreaterThan(numRuns / 10)
})

test('a keyword is renamed just where its pattern takes it whole', () => {
  const repeat = fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{1,3}')
  const atom = fc.tuple(fc.constantFrom('a', 'b', '[ab]', '[^a]', '-'), repeat).map((parts) => parts.join(''))
  const atoms = fc.array(atom, { maxLength: 2 }).map((parts) => parts.join(''))
  const group = fc.tuple(atoms, atoms, repeat).map(([x, y, count]) => `(?:${x}|${y})${count}`)
  const word = (maxLength) => fc.string({ unit: fc.constantFrom(...'aab-'), minLength: 1, maxLength, size: 'max' })
  const parts = fc.array(fc.oneof(atom, group), { maxLength: 3 })
  const agrees = fc.property(parts, fc.array(word(3), { minLength: 6 }), fc.array(word(9)), (parts, words, texts) => {
    const name = `{ match: /[ab]${parts.join('')}/, type: moo.keywords({ k: ${JSON.stringify(words)} }) }`
    const source = `moo.compile({ name: ${name}, other: /./ })`
    expectSameTokens(source, fromJavaScript(source).json, [...texts, ...words])
  })
  fc.assert(agrees, { seed: 1, numRuns })
})

test('the JSON is what one would write by hand', () => {
  const name = "{ match: /[a-z][\\w]*/, type: moo.keywords({ kw: ['if', 'else'] }) }"
  const source = `moo.states({ main: { include: 'base', p: [')', '('], name: ${name} }, base: { nl: '\\n' } })`
  const main = { nl: '\n', p: ['(', ')'], kw: { regex: '(?:if|else)(?![\\w])' }, name: { regex: '[a-z][\\w]*' } }
  expect(JSON.parse(converted(source))).toEqual({ strategy: 'first', modes: { main } })
})

test.each([
  ["rules alone, as moo's", "a: /a+/i,\nb: 'b', // a note", 'first'],
  ["rules in braces, as moo's", "{ a: /a+/i, b: 'b' }", 'first'],
  ['a program', "import m from 'moo'\nconst rules = { a: /a+/i, b: 'b' }\nm.compile(rules).next()\nf(rules)", 'first'],
  ['a grammar for nearley', "@{%\nconst lexer = moo.compile({ a: /a+/i, b: 'b' })\n%}\n@lexer lexer", 'first'],
  ['TypeScript', "const lexer: moo.Lexer = moo.compile({ a: /a+/i, b: 'b' })", 'first'],
  ['a spec', '({ rules: { "a": /a+/i, b: `b` } })', undefined],
  ['a module', "const a = /a+/i\nexport default { rules: { a, b: 'b' } }", undefined],
  ["spanlex's compile", "import { compile } from 'spanlex'\ncompile({ rules: { a: /a+/i, b: 'b' } })", undefined],
])('JavaScript becomes JSON: %s', (_, source, strategy) => {
  expect(JSON.parse(converted(source))).toEqual({ strategy, rules: { a: { regex: 'a+', flags: 'i' }, b: 'b' } })
})

test("rules with an option that moo lacks are a spec's, and fragments become their source", () => {
  const skipped = { match: ' ', skip: true }
  expect(JSON.parse(converted("{ a: { match: ' ', skip: true } }"))).toEqual({ rules: { a: skipped } })
  expect(JSON.parse(converted("{ fragments: { f: /x/ }, rules: { a: 'a' } }")).fragments).toEqual({ f: 'x' })
})

test.each([
  ['{ a: makeRule() }', 'makeRule()', 'would have to be run'],
  ['a: /a/, b: OTHER', 'OTHER', 'not written out'],
  ["import { error } from './mine'\nmoo.compile({ a: error })", 'error', 'not written out'],
  ['function keywords() {}\nmoo.compile({ a: { match: /a/, type: keywords({}) } })', 'keywords({})', 'be run'],
  ['moo.compile({ a: { match: /a/, type: (x) => x } })', '(x) => x', 'no functions'],
  ["{ rules: { a: { match: 'a', extend: () => 1 } } }", '() => 1', 'no functions'],
  ["moo.compile({ a: { match: 'a', value: () => lexer.popState() } })", 'lexer.popState', 'change the state'],
  ["moo.compile({ id: { match: /\\w+\\b/, type: moo.keywords({ k: 'if' }) } })", 'id', 'no assertion'],
  ["moo.states({ a: { none: { match: /(?=x)/, next: 'a' } } })", 'none', 'empty string'],
  ["moo.states({ a: { go: { match: 'x', push: 'b' } } })", 'go', "Missing state 'b'"],
  ["const r = { a: 'a' }\nr.b = 'b'\nmoo.compile(r)", 'r', 'may change'],
  ["const w = ['a']\nw.push('b')\nmoo.compile({ w })", 'w', 'may change'],
  ['const A = /a/\nconst f = (A) => moo.compile({ a: A })', 'A', 'may change'],
  ["moo.compile({ a: 'a' })\nmoo.states({ b: {} })", 'moo.states', 'second lexer'],
  ["a: 'a',\nb: 'b' c: 'c'", 'c', 'Unexpected token'],
  ['{ "rules": { "a": "x", "b": "y", "a": "z" } }', '"a"', 'is repeated'],
])('the part that cannot be carried over is marked: %j', (source, part, reason) => {
  const [{ from, to, message, conversion }] = problemsOf(source)
  expect([source.slice(from, to), message, conversion]).toEqual([part, expect.stringContaining(reason), undefined])
})

test('variables that double each other, or hold themselves, are refused', () => {
  const doubled = Array.from({ length: 60 }, (_, i) => `const v${i + 1} = [...v${i}, ...v${i}]`).join('\n')
  expect(fromJavaScript(`const v0 = ['a']\n${doubled}\nmoo.compile({ v60 })`).message).toContain('too large')
  expect(fromJavaScript('const a = [a]\nmoo.compile({ a })')).toBeInstanceOf(Error)
})

test('broken JSON is not taken for JavaScript', () => {
  expect(looksLikeJavaScript('{ "rules": { "a": "x: /y/, z: \'q\'" "b": "b" } }')).toBe(false)
})
