// serialize and load. That a loaded lexer gives the right tokens is part of every case and every random property.

import { describe, expect, test } from 'vitest'
import * as spanlex from '../../src/index.js'
import { IS_FULL } from '../support/effort.js'
import { BODY_AT, Forger, seal, VICTIMS } from '../support/forged-tables.js'
import { texts, thrownBy, utf8 } from '../support/helpers.js'

const { compile, load, TableError } = spanlex

function refusal(action) {
  const error = thrownBy(action)
  expect(error).toBeInstanceOf(TableError)
  return error.message
}

test.each(VICTIMS)('a table does not depend on the engine, on use, or on a round trip (%#)', (spec) => {
  const table = compile(spec).serialize()
  const lazy = compile(spec, { engine: 'lazy' })
  lazy.tokenize('ba(c', { unmatched: 'skip' })
  expect([lazy.serialize(), load(table).serialize()]).toEqual([table, table])
  expect(load(table).types).toEqual(lazy.types)
  expect(load(table).stats).toEqual(compile(spec).stats)
})

test('load takes an ArrayBuffer or a view at any offset, and keeps no hold on it', () => {
  const table = compile({ rules: { a: 'a' } }).serialize()
  const padded = Uint8Array.of(0, ...table)
  const lexers = [load(table.slice().buffer), load(padded.subarray(1))]
  padded.fill(0)
  for (const lexer of lexers) expect([texts(lexer.tokenize('aa')), lexer.serialize()]).toEqual([['a', 'a'], table])
})

test('a spec too big for a dense table is refused with the reason', () => {
  expect(refusal(() => compile({ rules: { a: /[01]*1[01]{24}/ } }).serialize())).toMatch(/states|dense/)
})

describe('hooks', () => {
  const hooks = { number: { value: Number }, constructor: { extend: () => 1 } }
  const rules = { number: { match: /\d+/, ...hooks.number }, constructor: { match: '\\', ...hooks.constructor } }
  const table = compile({ rules }).serialize()

  test('are supplied by rule name', () => {
    expect(Array.from(load(table, { hooks }).tokenize('12\\x'), ({ value }) => value)).toEqual([12, '\\x'])
  })

  test('that are missing are named at load', () => {
    expect(refusal(() => load(table, { hooks: { constructor: hooks.constructor } }))).toMatch(
      /number.*value|value.*number/,
    )
    expect(refusal(() => load(table, { hooks: { number: hooks.number } }))).toMatch(/constructor/)
    expect(refusal(() => load(table, { hooks: { ...hooks, number: { value: 'Number' } } }))).toMatch(/number/)
  })
})

describe('a damaged table', () => {
  const forger = new Forger(spanlex)
  const table = forger.tables[2]
  const isRefused = (bytes) => thrownBy(() => load(bytes)) instanceof TableError

  test('has a checksum that the tests can repair', () => {
    expect(seal(table.slice().fill(0, 8, BODY_AT))).toEqual(table)
  })

  test('is refused when cut anywhere or made longer, whatever its checksum', () => {
    const damaged = [...Array.from(table, (_, length) => table.slice(0, length)), Uint8Array.of(...table, 0)]
    expect(damaged.filter((bytes) => !isRefused(bytes))).toEqual([])
    expect(damaged.slice(BODY_AT).filter((bytes) => !isRefused(seal(bytes)))).toEqual([])
  })

  test('is refused when any one bit is flipped', () => {
    const flipped = Array.from({ length: table.length * 8 }, (_, i) =>
      table.with(i >> 3, table[i >> 3] ^ (1 << (i & 7))),
    )
    expect(flipped.filter((bytes) => !isRefused(bytes))).toEqual([])
  })

  test('is told apart from a later version and from a file that is no table', () => {
    expect(refusal(() => load(table.with(4, 4)))).toMatch(/version 4/)
    expect(refusal(() => load(utf8('{ "rules": { "a": "a" } }')))).toMatch(/not a .*table/i)
  })

  test.each(IS_FULL ? [0, 1, 2, 3] : [1])(
    'does no harm with any one byte changed and a right checksum (%i)',
    (victim) => {
      const original = forger.tables[victim]
      const outcomes = new Set()
      for (let at = BODY_AT; at < original.length; at++)
        for (const byte of new Set([0, original[at] + 1, original[at] - 1, 127]))
          outcomes.add(forger.attempt(original.with(at, byte)))
      expect(outcomes).toEqual(new Set([true, false]))
    },
  )

  test('does no harm with a huge number in any place', () => {
    const huge = [0xff, 0xff, 0xff, 0xff, 0x07]
    let refused = 0
    for (let at = BODY_AT; at < table.length; at++)
      if (!forger.attempt(Uint8Array.from([...table].toSpliced(at, 1, ...huge)))) refused++
    expect(refused).toBeGreaterThan(table.length / 2)
  })
})
