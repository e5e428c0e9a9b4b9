// The parts of the playground that need no page.

import { expect, test } from 'vitest'
import { excerpt, START } from '../../examples/playground/src/lexing/excerpt.js'
import { FileRows } from '../../examples/playground/src/lexing/file-rows.js'
import { fromJavaScript, looksLikeJavaScript } from '../../examples/playground/src/lexing/from-javascript.js'
import sql from '../../examples/sql.json' with { type: 'json' }
import { indexFile } from '../../src/file/index.js'
import { graph } from '../../src/graph/index.js'
import { compile } from '../../src/index.js'
import { seeded } from '../support/random-input.js'

test.each(['utf8', 'utf16le'] as const)('the rows of a file in %s are those of one scan', async (encoding) => {
  const space = { match: /\s+/, skip: true }
  const lexer = compile({
    modes: {
      out: { space, word: /\p{L}+/u, open: { match: '(', push: 'in', skip: true } },
      in: { space, word: /\p{L}+/u, close: { match: ')', pop: true } },
    },
  })
  const random = seeded(1)
  const phrases = ['größe ', '(a 日本) ', 'b\r\n', '\n\n']
  const text = `\ufeff${Array.from({ length: 150_000 }, () => (random(3000) ? phrases[random(4)] : '? (!) ')).join('')}`
  const bytes = Buffer.from(text, encoding)
  const cursor = lexer.cursor(encoding === 'utf8' ? bytes : text, { unmatched: 'token' })
  const all = Array.from(cursor, ({ type, text, start, end, line, col }, index) => {
    const stack = cursor.mode === 'in' || type === 'close' ? 'out › in' : 'out'
    return { index, kind: lexer.types.indexOf(type), text, start, end, line, col, stack }
  })
  const errors = all.filter(({ kind }) => lexer.types[kind] === '$error')

  let rows!: FileRows
  await indexFile(lexer, new Blob([bytes]), {
    unmatched: 'token',
    onBatch(_, index) {
      rows ??= new FileRows(index)
      rows.follow()
    },
  })
  expect(errors.length).toBeGreaterThan(60)
  for (const from of [0, 31, errors.length - 3]) {
    expect(await rows.rows('errors', from, 25)).toMatchObject(errors.slice(from, from + 25))
  }
  for (const from of [0, random(all.length), random(all.length), all.length - 3]) {
    expect(await rows.rows('tokens', from, 25)).toMatchObject(all.slice(from, from + 25))
    const { line } = all[from]
    expect(await rows.tokenAtLine(line)).toBe(all.findIndex((token) => token.line >= line))
  }
  expect(await rows.tokenAtLine(1e9)).toBe(all.length - 1)
})

test.each(['dfa', 'nfa'] as const)('going on from each open state reaches every edge of the %s', (automaton) => {
  const dot = graph(sql, { automaton, mode: 'main', rule: automaton === 'dfa' ? 'keyword' : 'number' })
  const edgesOf = (text: string) => text.split('\n').filter((line) => line.includes(' -> '))
  const met = new Set<string>()
  const starts = new Set([START])
  for (const from of starts) {
    const part = excerpt(dot, from)
    expect(edgesOf(part.dot).length).toBeLessThanOrEqual(64)
    for (const edge of edgesOf(part.dot)) met.add(edge)
    for (const state of part.open) starts.add(state)
  }
  expect(met).toEqual(new Set(edgesOf(dot)))
})

test.each([
  ['rules alone', "a: /a+/i,\nb: 'b', // a note"],
  ['rules in braces', "{ a: /a+/i, b: 'b' }"],
  ['a spec', '({ rules: { "a": /a+/i, b: `b` } })'],
  ['a module', "export default { rules: { a: /a+/i, b: 'b' } }"],
  ['a program', "import moo from 'moo'\nconst lexer = moo.compile({ a: /a+/i, b: 'b' })\nlexer.next()"],
])('JavaScript becomes JSON: %s', (_, source) => {
  expect(looksLikeJavaScript(source)).toBe(true)
  expect(JSON.parse(fromJavaScript(source)?.json ?? '')).toEqual({ rules: { a: { regex: 'a+', flags: 'i' }, b: 'b' } })
})

test("moo's states become modes, without lineBreaks", () => {
  const { json = '' } = fromJavaScript('moo.states({ main: { nl: { match: /\\n/, lineBreaks: true } } })') ?? {}
  expect(JSON.parse(json)).toEqual({ modes: { main: { nl: { match: { regex: '\\n' } } } } })
})

test('what would have to be run is not converted, and broken JSON is not taken for JavaScript', () => {
  expect(fromJavaScript('{ a: makeRule() }')).toBeUndefined()
  expect(looksLikeJavaScript('{ "rules": { "a": "x: /y/, z: \'q\'" "b": "b" } }')).toBe(false)
})
