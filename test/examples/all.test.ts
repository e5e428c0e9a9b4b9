// What every shipped spec promises.

import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { check, compile } from '../../src/index.js'
import { slow } from '../support/effort.js'
import { pathOf, read, show, specOf } from './support.js'

const names = readdirSync(pathOf('examples'))
  .filter((file) => file.endsWith('.json'))
  .map((file) => file.slice(0, -'.json'.length))

describe.each(names)('%s.json', (name) => {
  const sample = read(`examples/playground/samples/${name}.txt`)

  test('has a row in the docs', () => {
    expect(read('docs/shipped-specs.md')).toContain(`| [\`${name}\`](#`)
  })

  slow('gets no warning', () => {
    expect(check(specOf(name)).filter(({ severity }) => severity !== 'info')).toEqual([])
  })

  test('streams from its saved table', async () => {
    const lexer = compile(specOf(name), { hostPatterns: false })
    const { default: saved, categories } = await import(`../../dist/node/languages/${name}.js`)
    expect(Object.keys(categories)).toEqual(lexer.types)
    const text = `${sample}select "größe", 1.5e3 /* two */ {a: [\`b\`]}\r\n`
    const options = { unmatched: 'token', keepSkipped: true } as const
    const stream = saved.stream(options)
    const streamed = [...[...text].flatMap((char) => show(stream.write(char))), ...show(stream.end())]
    expect(streamed).toEqual(show(lexer.tokenize(text, options)))
  })

  test('lexes its sample in the playground', () => {
    expect(compile(specOf(name)).tokenize(sample).length).toBeGreaterThan(10)
  })
})
