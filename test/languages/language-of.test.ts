// spanlex/languages as it is built, and `spanlex lex auto`.

import { createRequire } from 'node:module'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { languageOf } from '../../dist/node/languages.js'
import { languageNameOf } from '../../src/languages/names.js'
import { jsonLines, workspace } from '../cli/run.js'
import { pathOf, read } from '../examples/support.js'

const { write, run, cwd } = workspace()

test("each extension in the docs picks its row's spec", () => {
  const rows = [...read('docs/shipped-specs.md').matchAll(/^\| \[`([\w-]+)`\][^|]*\|[^|]*\| ([a-z+ ]+)\|/gm)]
  expect(rows.length).toBeGreaterThan(18)
  for (const [, name, extensions] of rows) {
    for (const extension of extensions.match(/\S+/g) ?? []) expect(languageNameOf(`a.${extension}`)).toBe(name)
  }
})

test.each([
  ...['C:\\src\\MAIN.GO', 'a.c/b.go', '.go', 'a.test.go', 'a.go.gz'].map((path) => [path, 'go']),
  ...['access.log', 'ssl_access_log', 'a/access.log.2.gz', 'access.log-20240101'].map((path) => [path, 'access-log']),
  ...['', 'go', 'a.go/b', 'a.go\\b', 'a.', 'a.gz', 'a.go.bak', 'a.constructor', 'error.log'].map((path) => [
    path,
    undefined,
  ]),
])('%j is %s', async (path, name) => {
  expect((await languageOf(path))?.name).toBe(name)
})

test('a language has the lexer of its own module, from import and from require', async () => {
  const require = createRequire(`${cwd}/`)
  for (const [language, module] of [
    [await languageOf('a.rs'), await import('../../dist/node/languages/rust.js')],
    [await require('spanlex/languages').languageOf('a.rs'), require('spanlex/languages/rust')],
  ]) {
    expect(language.lexer).toBe(module.default)
    const tokens = language.lexer.tokenize('fn a(1, "b") // c\n€', { keepSkipped: true, unmatched: 'token' })
    expect(Array.from(tokens, ({ type }) => language.categories[type]).join(' ')).toBe(
      'keyword space name punctuation number punctuation space string punctuation space comment space error',
    )
  }
  await expect(languageOf(new URL('file:///a.rs'))).rejects.toThrow(TypeError)
})

test('a bundle carries only the language that it imports, and no compiler', async () => {
  const stdin = { contents: "export { default } from 'spanlex/languages/go'", resolveDir: cwd }
  const options = {
    stdin,
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    absWorkingDir: pathOf(''),
  } as const
  const { metafile, outputFiles } = await build(options)
  expect(Object.keys(metafile.inputs).filter((path) => path.includes('tables/'))).toEqual(['dist/tables/go.js'])
  expect(outputFiles[0].text).not.toContain('Unterminated group')
})

describe('spanlex lex auto', () => {
  const files = [write('a.ts', 'a! / b // one'), write('b.json', '[1]'), write('c.py', '1 # two')]

  test('takes a type in --only that some of the languages lack', () => {
    const { out, status } = run(['lex', 'auto', '-f', 'jsonl', '--keep-skipped', '--only', 'comment', ...files])
    expect([status, ...jsonLines(out).map(({ file, text }) => `${file} ${text}`)]).toEqual([
      0,
      'a.ts // one',
      'c.py # two',
    ])
    expect(run(['lex', 'auto', '--only', 'coment', ...files])).toMatchObject({
      status: 2,
      err: expect.stringContaining('"comment"'),
    })
  })

  test('adds up the types of one name', () => {
    expect(run(['lex', 'auto', '-f', 'summary', ...files]).out).toMatch(/^number +2 +2\n[^]*^total +9 +8\n$/m)
  })

  test('tells of each input that picks no spec, and reads the others', () => {
    const { out, err, status } = run(['lex', 'auto', '-f', 'count', write('d.txt', ''), '-', ...files], '')
    expect([status, out]).toEqual([2, '4 a.ts\n3 b.json\n2 c.py\n9 total\n'])
    expect(err).toMatch(/^d\.txt: error: its name picks no spec.*\n<stdin>: error: its name picks no spec.*\n$/)
  })
})
