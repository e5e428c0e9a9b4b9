// The parts of the playground that need no page.

import { expect, onTestFinished, test, vi } from 'vitest'
import { excerpt, START } from '../../examples/playground/src/lexing/excerpt.js'
import { FileRows } from '../../examples/playground/src/lexing/file-rows.js'
import { repeated } from '../../examples/playground/src/lexing/race-text.js'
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
  // As the list does, since a slow answer is cut short.
  const page = async (list, from: number) => {
    const count = Math.min(25, (list === 'errors' ? errors : all).length - from)
    const found = await rows.rows(list, from, 25)
    return found.length < count ? page(list, from) : found
  }
  expect(errors.length).toBeGreaterThan(60)
  for (const from of [0, 31, errors.length - 3]) {
    expect(await page('errors', from)).toMatchObject(errors.slice(from, from + 25))
  }
  for (const from of [0, random(all.length), random(all.length), all.length - 3]) {
    expect(await page('tokens', from)).toMatchObject(all.slice(from, from + 25))
    const { line } = all[from]
    expect(await rows.rowAtLine(line, all.length)).toMatchObject(all.find((token) => token.line >= line))
  }
  expect(await rows.rowAtLine(1e9, all.length)).toBeUndefined()
  expect(await rows.rowAtLine(all[500].line + 1, 500)).toBeUndefined()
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
  ['a line end after a comment', /\s+/, 'x # note', 'x # note\nx # note'],
  ['a space where no rule takes a line end', ' ', 'x y', 'x y x y'],
  ['nothing where no rule takes either', '_', 'x_', 'x_x_'],
  ['nothing after a line end', /\s+/, 'x\n', 'x\nx\n'],
])('the copies of a race are joined by %s', (_, space, sample, joined) => {
  const lexer = compile({ rules: { space, word: /[a-z]+/, comment: /#.*/ } })
  expect(repeated(lexer, sample, sample.length + 1)).toEqual({ copies: 2, joined })
})

test('the rows of huge tokens read the file about once', async () => {
  const file = new Blob(Array.from('abcdefgh', (letter) => `"${letter.repeat(2e6)}",\n`))
  const lexer = compile({ rules: { string: /"\w*"/, comma: ',', space: { match: '\n', skip: true } } })
  const rows = new FileRows(await indexFile(lexer, file))
  // The index holds its blocks weakly.
  vi.stubGlobal('WeakRef', function hold(value) {
    return { deref: () => value }
  })
  onTestFinished(() => void vi.unstubAllGlobals())
  const slice = vi.spyOn(file, 'slice')
  let found = []
  while (found.length < 16) found = await rows.rows('tokens', 0, 16)
  expect(found[15]).toMatchObject({ text: ',', before: `${'h'.repeat(95)}"` })
  const read = slice.mock.results.reduce((sum, { value }) => sum + value.size, 0)
  expect(read / file.size).toSatisfy((times: number) => times > 0.9 && times < 2)
})
