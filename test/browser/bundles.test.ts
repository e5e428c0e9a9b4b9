import { readdirSync, readFileSync } from 'node:fs'
import { build } from 'esbuild'
import { expect, test } from 'vitest'

/** The ways to run text as code, to reach Node, and to ask which host this is. */
const BANNED =
  'eval Function require process Buffer global globalThis self window document navigator importScripts Deno Bun'

/** esbuild replaces only references to globals, so a property or a local of the same name does not count. */
async function faultsOf(contents: string) {
  const define = Object.fromEntries(BANNED.split(' ').map((name) => [name, `BANNED_${name}`]))
  const options = { bundle: true, external: ['*'], format: 'esm', metafile: true, write: false } as const
  const { outputFiles, metafile } = await build({ ...options, stdin: { contents }, define, treeShaking: false })
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path))
  const globals = outputFiles[0].text.match(/(?<=BANNED_)\w+/g) ?? []
  return [...imports.filter((path) => !path.startsWith('./')), ...new Set(globals)]
}

test('the check finds each kind of fault', async () => {
  const source = "import 'node:fs'; import './own.js'; eval(a.window); new Function(''); f(typeof process)"
  expect(await faultsOf(source)).toEqual(['node:fs', 'eval', 'Function', 'process'])
})

test('the browser build has no eval, no Node built-in and no test of its host', async () => {
  const names = readdirSync('dist/web').filter((name) => name.endsWith('.js'))
  expect(names).toEqual(expect.arrayContaining(['index.js', 'runtime.js', 'file.js', 'document.js', 'codemirror.js']))
  const peers = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).peerDependencies)
  for (const name of names) {
    const allowed = name === 'codemirror.js' ? peers : []
    const faults = await faultsOf(readFileSync(`dist/web/${name}`, 'utf8'))
    expect(
      faults.filter((fault) => !allowed.includes(fault)),
      name,
    ).toEqual([])
  }
})
