// Applications bundled for a browser. They run here in a context that has none of Node's globals, and no eval.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { expect, inject, test } from 'vitest'
import { folderIn, header, OUTPUT, PROGRAM, run, tool } from './support.js'

function runBundle(code) {
  let output = ''
  const log = (line) => {
    output += `${line}\n`
  }
  // Vite's preamble asks whether the browser can preload modules.
  const document = { createElement: () => ({ relList: { supports: () => true } }) }
  const globals = { console: { log }, document, TextDecoder, TextEncoder, atob }
  runInNewContext(code, globals, { contextCodeGeneration: { strings: false } })
  return output
}

async function withEsbuild(files, ...flags) {
  const folder = folderIn(inject('project'), files)
  await run(folder, tool('esbuild'), ['main.js', '--bundle', '--outfile=out.js', ...flags])
  return readFileSync(join(folder, 'out.js'), 'utf8')
}

async function withVite(files) {
  const folder = folderIn(inject('project'), {
    ...files,
    'index.html': '<script type="module" src="./main.js"></script>',
  })
  await run(folder, tool('vite'), ['build'])
  const assets = readdirSync(join(folder, 'dist/assets'))
  expect(assets).toHaveLength(1)
  return readFileSync(join(folder, 'dist/assets', assets[0]), 'utf8')
}

test.each(['import', 'require'])('esbuild needs no settings for %s', async (format) => {
  expect(runBundle(await withEsbuild({ 'main.js': header(format) + PROGRAM }))).toBe(OUTPUT)
})

test('Vite needs no settings', async () => {
  expect(runBundle(await withVite({ 'main.js': header('import') + PROGRAM }))).toBe(OUTPUT)
})

test('a resolver that is not Node and lacks the "module" condition gets portable CommonJS', async () => {
  const code = await withEsbuild({ 'main.js': header('require') + PROGRAM }, '--conditions=worker')
  expect(code).toContain('dist/web/index.cjs')
  expect(runBundle(code)).toBe(OUTPUT)
})

test('a bundle that both imports and requires the package has one copy of it', async () => {
  const main = "import { useCore } from 'spanlex'\nconsole.log(useCore === require('spanlex/runtime').useCore)"
  expect(runBundle(await withEsbuild({ 'main.js': main }))).toBe('true\n')
})

const MOO_USERS = {
  'grammar.cjs': "const moo = require('moo')\nmodule.exports = moo.compile({ a: 'a', rest: moo.error })",
  'main.js': `
    import moo, { keywords } from 'moo'
    import lexer from './grammar.cjs'
    const words = moo.compile({ word: { match: /[a-z]+/, type: keywords({ keyword: 'if' }) } })
    console.log([...lexer.reset('ab'), ...words.reset('if')].map((token) => token.type).join())
  `,
}

test('moo can be aliased to spanlex/moo in esbuild', async () => {
  expect(runBundle(await withEsbuild(MOO_USERS, '--alias:moo=spanlex/moo'))).toBe('a,rest,keyword\n')
})

test('moo can be aliased to spanlex/moo in Vite', async () => {
  const config = "export default { resolve: { alias: { moo: 'spanlex/moo' } } }"
  expect(runBundle(await withVite({ ...MOO_USERS, 'vite.config.mjs': config }))).toBe('a,rest,keyword\n')
})
