// What the entry points export, and what they share.

import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { describe, expect, inject, test } from 'vitest'
import { ENTRIES, FILE_NAMES, folderIn, header, OUTPUT, PROGRAM, run } from './support.js'

const node = (format, source) =>
  run(folderIn(inject('project'), { [FILE_NAMES[format]]: source }), 'node', [FILE_NAMES[format]])

test('these tests know every entry point', () => {
  const paths = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  const entries = paths.map((path) => `spanlex${path.slice(1)}`).filter((entry) => !/[.*]/.test(entry))
  expect(entries.sort()).toEqual([...Object.values(ENTRIES), 'spanlex/codemirror'].sort())
})

describe.each(['import', 'require'])('from %s', (format) => {
  test('the exports are the documented ones', async () => {
    const print =
      'console.log(JSON.stringify([spanlex, runtime, files, records, replacing, documents, graphs, languages, nearley, chevrotain].map((entry) => Object.keys(entry).sort().join(" "))))'
    expect(JSON.parse(await node(format, header(format) + print))).toEqual([
      'Interner LexError STOP SpecError TableError check compile fromLex fromMaleeni load startCore useCore',
      'Interner LexError STOP TableError load startCore useCore',
      'FileError indexFile mapParts scanFile',
      'RecordError scanCsv scanJsonLines scanLines',
      'replace replaceFile toHtml',
      'openDocument',
      'graph ruleNames',
      'languageOf',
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

test('a lexer from any build works with the entry points of any other', async () => {
  const source = `
    import { createRequire } from 'node:module'
    import { dirname } from 'node:path'
    import { pathToFileURL } from 'node:url'
    const dist = dirname(createRequire(import.meta.url).resolve('spanlex/core.wasm'))
    const builds = ['node/%.js', 'node/%.cjs', 'web/%.js', 'web/%.cjs']
    const from = (build, name) => import(pathToFileURL(dist + '/' + build.replace('%', name))).then((all) => all.default ?? all)
    for (const maker of builds) {
      const { compile, Interner } = await from(maker, 'index')
      const lexer = compile({ rules: { word: /[a-z]+/, space: { match: /\\s+/, skip: true } } })
      for (const user of builds) {
        const { scanFile, indexFile } = await from(user, 'file')
        const file = new Blob(['one two\\nthree one'])
        const [names, ids] = [new Interner(), []]
        await scanFile(lexer, file, (tokens) => tokens.kinds.forEach((_, i) => ids.push(names.id(tokens, i))))
        const line = await (await indexFile(lexer, file)).tokens(2)
        const edited = (await from(user, 'document')).openDocument(lexer, 'a b')
        edited.edit(1, 2, '')
        console.log(ids.join(''), line.text(0), edited.tokens(0, 2).text(0))
      }
    }
  `
  expect(await node('import', source)).toBe('0120 three ab\n'.repeat(16))
})

test.each(['import', 'require'])('in Node, spanlex/file takes a path from %s', async (format) => {
  const source = `${header(format)}
    const lexer = spanlex.compile({ rules: { word: /[a-z]+/, space: { match: ' ', skip: true } } })
    files.scanFile(lexer, 'input.txt', (tokens) => console.log(tokens.text(1)))
  `
  const folder = folderIn(inject('project'), { [FILE_NAMES[format]]: source, 'input.txt': 'one two ' })
  expect(await run(folder, 'node', [FILE_NAMES[format]])).toBe('two\n')
})

test.each(['import', 'require'])('spanlex/codemirror runs from %s once its peers are there', async (format) => {
  const get = format === 'import' ? 'await import' : 'require'
  const source = `
    const [{ compile }, adapter] = [${get}('spanlex'), ${get}('spanlex/codemirror')]
    const [{ EditorState }, { tags }] = [${get}('@codemirror/state'), ${get}('@lezer/highlight')]
    const extensions = adapter.highlight(compile({ rules: { word: /[a-z]+/ } }), { word: tags.name })
    console.log(Object.keys(adapter).join(), EditorState.create({ doc: 'a', extensions }).update({ changes: { from: 1, insert: 'b' } }).state.doc.length)
  `
  await expect(node(format, source)).rejects.toThrow(/Cannot find \w+ '@codemirror/)
  const folder = folderIn(inject('scratch'), { [FILE_NAMES[format]]: source })
  mkdirSync(join(folder, 'node_modules'))
  cpSync(join(inject('project'), 'node_modules/spanlex'), join(folder, 'node_modules/spanlex'), { recursive: true })
  for (const scope of ['@codemirror', '@lezer'])
    symlinkSync(realpathSync(`node_modules/${scope}`), join(folder, 'node_modules', scope))
  expect(await run(folder, 'node', [FILE_NAMES[format]])).toBe('highlight 2\n')
})
