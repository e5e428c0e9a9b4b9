// What the entry points export, and what they share.

import { createRequire } from 'node:module'
import { describe, expect, inject, test } from 'vitest'
import { FILE_NAMES, folderIn, header, OUTPUT, PROGRAM, run } from './support.js'

const node = (format, source) =>
  run(folderIn(inject('project'), { [FILE_NAMES[format]]: source }), 'node', [FILE_NAMES[format]])

describe.each(['import', 'require'])('from %s', (format) => {
  test('the exports are the documented ones', async () => {
    const print =
      'console.log(JSON.stringify([spanlex, runtime, nearley, chevrotain].map((entry) => Object.keys(entry).sort().join(" "))))'
    expect(JSON.parse(await node(format, header(format) + print))).toEqual([
      'LexError SpecError TableError check compile fromLex fromMaleeni load useCore',
      'LexError TableError load useCore',
      'nearleyLexer',
      'chevrotainLexer',
    ])
  })

  // As on a host that gives a program its modules ready compiled, and compiles no others.
  const forbidCompiling = `
    ${format === 'import' ? "import { createRequire } from 'node:module'\nconst require = createRequire(import.meta.url)" : ''}
    const core = new WebAssembly.Module(require('node:fs').readFileSync(require.resolve('spanlex/core.wasm')))
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new Error('refused') } })
  `

  test.each(['spanlex', 'runtime'])('%s.useCore serves every entry point', async (entry) => {
    expect(await node(format, `${header(format)}${forbidCompiling}\n${entry}.useCore(core)${PROGRAM}`)).toBe(OUTPUT)
  })

  test('a host that does not compile is told of useCore', async () => {
    await expect(node(format, header(format) + forbidCompiling + PROGRAM)).rejects.toThrow(
      'pass spanlex/core.wasm to useCore',
    )
  })
})

test('an error is an instance of its class from every entry point and format', async () => {
  const source = `
    import { createRequire } from 'node:module'
    const require = createRequire(import.meta.url)
    const full = [await import('spanlex'), require('spanlex')]
    const all = [...full, await import('spanlex/runtime'), require('spanlex/runtime')]
    const table = full[0].compile({ rules: { a: 'a' } }).serialize()
    const thrown = (action) => { try { action() } catch (error) { return error } }
    const errors = [
      ...all.map(({ load }) => thrown(() => load(table).tokenize('b'))),
      ...all.map(({ load }) => thrown(() => load(new Uint8Array(9)))),
      ...full.map(({ compile }) => thrown(() => compile({}))),
    ]
    const classes = all.flatMap((entry) => Object.entries(entry).filter(([name]) => name.endsWith('Error')))
    console.log(JSON.stringify(errors.map((error) => classes.flatMap(([name, type]) => (error instanceof type ? [name] : [])))))
  `
  const times = (count, value) => new Array(count).fill(value)
  expect(JSON.parse(await node('import', source))).toEqual([
    ...times(4, times(4, 'LexError')),
    ...times(4, times(4, 'TableError')),
    ...times(2, times(2, 'SpecError')),
  ])
})

test("require('spanlex/moo') has the properties of require('moo'), as writable as they are", () => {
  const ours = createRequire(`${inject('project')}/`)('spanlex/moo')
  const theirs = createRequire(import.meta.url)('moo')
  expect(Object.keys(theirs)).toContain('compile')
  for (const [name, value] of Object.entries(theirs)) {
    expect(Object.getOwnPropertyDescriptor(ours, name)).toEqual({
      ...Object.getOwnPropertyDescriptor(theirs, name),
      value: typeof value === 'function' ? expect.any(Function) : value,
    })
  }
})
