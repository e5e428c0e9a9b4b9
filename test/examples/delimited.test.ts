// csv.json, csv-semicolon.json and tsv.json, against csv-parse.

import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import { describe, expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { thrownBy } from '../support/helpers.js'
import { expectSame, forTexts, needsFile, read, show, specOf } from './support.js'

const SEPARATORS = { csv: ['comma', ','], 'csv-semicolon': ['semicolon', ';'], tsv: ['tab', '\t'] }
const lexers = Object.fromEntries(Object.keys(SEPARATORS).map((name) => [name, compile(specOf(name))]))

/** The tokens that csv-parse's fields stand for. It does not tell which line end it met, or whether the last line has one. */
function reference(name: string, text: string, options = {}) {
  const [separator, delimiter] = SEPARATORS[name]
  const rows = parse(text, {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    cast: (value, { quoting }) => (quoting ? `quoted "${value.replaceAll('"', '""')}"` : value && `field ${value}`),
    ...options,
  })
  return rows
    .flatMap((row) => [...row.flatMap((field, i) => [i && `${separator} ${delimiter}`, field]), 'newline'])
    .filter(Boolean)
}

function ours(name: string, text: string) {
  const tokens = show(lexers[name].tokenize(text)).map((token) => (token.startsWith('newline') ? 'newline' : token))
  return tokens.at(-1) === 'newline' ? tokens : [...tokens, 'newline']
}

test('csv-semicolon.json agrees with csv-parse on the table of world-countries', () => {
  const text = read('node_modules/world-countries/dist/countries.csv')
  expectSame(ours('csv-semicolon', text), reference('csv-semicolon', text))
})

for (const file of ['zone.tab', 'zone1970.tab', 'iso3166.tab']) {
  const path = `/usr/share/zoneinfo/${file}`
  needsFile(path)(`tsv.json agrees with csv-parse on tzdata's ${file}`, () => {
    const text = readFileSync(path, 'utf8')
    expectSame(ours('tsv', text), reference('tsv', text, { quote: false }))
  })
}

describe.each(Object.entries(SEPARATORS))('%s.json', (name, [separator, delimiter]) => {
  test('keeps separators, quotes and line ends inside a quoted field', () => {
    expect(show(lexers[name].tokenize('5" nail,,"a,""b""\n"\r\n'.replaceAll(',', delimiter)))).toEqual([
      'field 5" nail',
      `${separator} ${delimiter}`,
      `${separator} ${delimiter}`,
      `quoted "a${delimiter}""b""\n"`,
      'newline \r\n',
    ])
  })

  test('agrees with csv-parse on any text that it accepts', () => {
    let accepted = 0
    forTexts([...'aé ,;\t"\n\r', '""', '\r\n', `${delimiter}"`, `"${delimiter}`], 8, 2000, (text) => {
      let expected: string[]
      try {
        expected = reference(name, text)
      } catch {
        return
      }
      accepted++
      expect(ours(name, text)).toEqual(expected)
    })
    expect(accepted).toBeGreaterThan(500)
  })
})

test.each(['csv', 'csv-semicolon'])('%s.json refuses a quote that is never closed', (name) => {
  for (const field of ['"b', '"a ""b"" c', '"a""', '"""']) {
    const { offset, tokens } = thrownBy(() => lexers[name].tokenize(`a\n${field}`))
    expect([offset, show(tokens)]).toEqual([2, ['field a', 'newline \n']])
  }
})

test('tsv.json takes a field that only starts with a quote as it stands', () => {
  expect(show(lexers.tsv.tokenize('"Big" Joe\t"open\n"a" and "b"'))).toEqual([
    'field "Big" Joe',
    'tab \t',
    'field "open',
    'newline \n',
    'field "a" and "b"',
  ])
})
