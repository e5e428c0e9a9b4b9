// `tokens.column`. The suite and the fuzzer compare every column with the oracle's; these are the cases that they lack.

import { readFileSync } from 'node:fs'
import { describe, expect, test, vi } from 'vitest'
import { type Column, compile, Interner, load } from '../../src/index.js'
import { utf8 } from '../support/helpers.js'

const cells = (column) => Array.from({ length: column.length }, (_, i) => column.text(i))
const spans = (column) => Array.from({ length: column.length }, (_, i) => [column.start(i), column.end(i)])

const lexer = compile({
  rules: { pair: /(?<key>\w+)=(?<value>[^;]*)/, flag: /(?<key>\w+)(?<value>!)?/, semicolon: ';' },
})

test('a cell has no text where the pattern lacks the group, or the group took no part', () => {
  const tokens = lexer.tokenize('a=1e3;b;c=;d= ;e=x')
  const values = tokens.column('value')
  const none = undefined
  expect(cells(values)).toEqual(['1e3', none, none, none, '', none, ' ', none, 'x'])
  expect([values.has(2), values.has(4), values.start(2), values.end(2)]).toEqual([false, true, -1, -1])
  expect([...values.numbers()]).toEqual([1000, ...Array(8).fill(Number.NaN)])
  expect([values.number(0), values.number(4), values.number(6)]).toEqual([1000, Number.NaN, Number.NaN])
  const names = new Interner(['x'])
  expect([names.id(values, 8), names.id(values, 1), names.id(values, 4)]).toEqual([0, -1, 1])
})

test('misuse', () => {
  const tokens = lexer.tokenize('a')
  for (const name of ['Key', '', undefined])
    expect(() => tokens.column(name)).toThrow(`No pattern has a group "${name}"`)
  expect(() => lexer.tokenize('').column('nothing')).toThrow(RangeError)
  for (const index of [1, -1, 0.5]) {
    for (const method of ['has', 'text', 'start', 'end', 'number'])
      expect(() => tokens.column('key')[method](index)).toThrow(RangeError)
  }
})

test('the arrays of a batch can be held together, and a column ends with its batch', () => {
  let kept: Column
  lexer.scan('a=1;b=2', (tokens) => {
    kept = tokens.column('value')
    const arrays = [kept.numbers(), new Interner().ids(kept), new Interner(['2']).ids(kept), tokens.starts]
    lexer.scan('c=3;d=4', (inner) => inner.column('value').numbers())
    expect(arrays.map((array) => array.join())).toEqual(['1,NaN,2', '0,-1,1', '1,-1,0', '0,3,4'])
  })
  for (const read of [() => kept.text(0), () => kept.number(0), () => kept.numbers(), () => new Interner().ids(kept)])
    expect(read).toThrow('only during its callback')
})

test('an Interner reads the tokens of another version by their texts', () => {
  const foreign = { length: 3, text: (i) => ['b', undefined, 'a'][i] }
  const names = new Interner(['a'])
  expect([names.id(foreign, 2), ...names.ids(foreign)]).toEqual([0, 1, -1, 0])
})

test('no RegExp finds the groups of a compiled or a saved pattern, or closes its until', () => {
  const compiled = compile({ rules: { raw: { match: /\b(?<tag>\w+)(?=[^>]*>):/, until: '$<tag>>' } } })
  for (const each of [compiled, load(compiled.serialize())]) {
    const exec = vi.spyOn(RegExp.prototype, 'exec')
    const tokens = each.tokenize('ab:éab>c:c>')
    const found = [tokens.groups(0), cells(tokens.column('tag'))]
    const sources = exec.mock.contexts.map(({ source }) => source)
    exec.mockRestore()
    expect(found).toEqual([{ tag: 'ab' }, ['ab', 'c']])
    expect(sources.filter((source) => source.includes('tag'))).toEqual([])
  }
})

test('a fragment with flags of its own needs no host that has (?i:…)', () => {
  const spec = { fragments: { unit: /px/i }, rules: { size: { regex: 'a(?<unit>(?&unit))' } } }
  expect(compile(spec).tokenize('aPx').groups(0)).toEqual({ unit: 'Px' })
})

test('a table of format 2 has columns', () => {
  const table = readFileSync(new URL('../fixtures/version-2.splx', import.meta.url))
  const old = load(table, { hooks: { number: { value: Number }, line: { extend: () => 0 } } })
  expect(spans(old.tokenize(utf8('é <ab>é</ab>')).column('tag'))).toEqual([
    [-1, -1],
    [4, 6],
    [-1, -1],
  ])
})

test('a result can be read after the core has closed the until tokens of another', () => {
  const both = compile({ rules: { raw: { match: /<(?<tag>\w)>/, until: '$<tag>' }, pair: /(?<tag>\d)=/ } })
  const early = both.tokenize('1=2=')
  expect(early.groups(0)).toEqual({ tag: '1' })
  // Closing these in the core puts another text and another matcher in place of those.
  expect(cells(both.tokenize('<a>a<b>b<c>.c3=').column('tag'))).toEqual(['a', 'b', 'c', '3'])
  both.tokenize('<a>a<b>b<c>c')
  expect([early.groups(1), cells(early.column('tag'))]).toEqual([{ tag: '2' }, ['1', '2']])
})

describe.each([
  ['a string', (text) => text],
  ['bytes', utf8],
])('more than the shared instance has room for, in %s', (_, inputOf) => {
  test('a token of megabytes that a RegExp would never finish', () => {
    const size = 2 << 20
    const trap = compile({ rules: { t: /(?<a>x+)+y|(?<b>x+)/, space: ' ' } })
    const tokens = trap.tokenize(inputOf(`xy ${'x'.repeat(size)} xx`))
    expect(spans(tokens.column('b')).join(' ')).toBe(`-1,-1 -1,-1 3,${size + 3} -1,-1 ${size + 4},${size + 6}`)
    expect(tokens.groups(0)).toEqual({ a: 'x', b: undefined })
  })

  test('a lookahead that reads far past its token', () => {
    const far = compile({ rules: { t: /(?<a>x)(?=[^!]*!)|(?<b>x)/, other: /[^x]+/ } })
    const gap = 'é'.repeat(100_000)
    expect(cells(far.tokenize(inputOf(`x${gap}x${gap}!x${gap}`)).column('a')).join()).toBe('x,,x,,,')
  })
})
