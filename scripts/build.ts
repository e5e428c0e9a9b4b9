// Builds dist/: each entry point as an ES module and as CommonJS, for Node and for other hosts, with declarations.
// With --long-names, private properties keep their names, for a profiler or a debugger.

import { readFileSync } from 'node:fs'
import type { Plugin } from 'esbuild'
import { buildCore } from './build-core.js'
import { bundleCommand, bundleLibrary } from './bundles.js'
import { declarations } from './declarations.js'
import { type Files, syncFolder } from './files.js'
import { notices } from './notices.js'
import { privateNames } from './private-names.js'
import { libraryProgram } from './program.js'
import { renaming, shortNames } from './short-names.js'

const ENTRIES: Record<string, string> = {
  index: 'src/index.ts',
  runtime: 'src/runtime/index.ts',
  file: 'src/file/index.ts',
  document: 'src/document/index.ts',
  graph: 'src/graph/index.ts',
  codemirror: 'src/adapters/codemirror.ts',
  moo: 'src/adapters/moo/index.ts',
  nearley: 'src/adapters/nearley.ts',
  chevrotain: 'src/adapters/chevrotain.ts',
}

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const core = await buildCore()
const program = libraryProgram(ENTRIES)
const types = declarations(program, ENTRIES)

function shortening(): Plugin {
  // Of core.ts, users see two functions and no property.
  const publicFiles = types.sources.filter((path) => path !== 'src/runtime/core/core.ts')
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(new Uint8Array(core))).map(({ name }) => name)
  return renaming(shortNames(privateNames(program, publicFiles, exported)))
}

const plugins = process.argv.includes('--long-names') ? [] : [shortening()]
const bundles = await Promise.all([
  bundleLibrary('node', ENTRIES, Object.keys(peerDependencies), plugins),
  bundleLibrary('web', ENTRIES, Object.keys(peerDependencies), plugins),
  bundleCommand('src/cli/main.ts', Object.keys(dependencies)),
])
const files: Files = new Map([...bundles.flatMap((bundle) => [...bundle.files]), ...types.files])
files.set('dist/core.wasm', core)
files.set('dist/THIRD-PARTY-NOTICES.txt', notices(bundles.flatMap(({ inputs }) => inputs)))
syncFolder('dist', files)
