// Builds dist/: each entry point as an ES module and as CommonJS, for Node and for other hosts, with declarations.

import { readFileSync } from 'node:fs'
import { buildCore } from './build-core.js'
import { bundleCommand, bundleLibrary } from './bundles.js'
import { declarations } from './declarations.js'
import { type Files, syncFolder } from './files.js'
import { notices } from './notices.js'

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
const bundles = await Promise.all([
  bundleLibrary('node', ENTRIES, Object.keys(peerDependencies)),
  bundleLibrary('web', ENTRIES, Object.keys(peerDependencies)),
  bundleCommand('src/cli/main.ts', Object.keys(dependencies)),
])
const files: Files = new Map([...bundles.flatMap((bundle) => [...bundle.files]), ...declarations(ENTRIES)])
files.set('dist/core.wasm', core)
files.set('dist/THIRD-PARTY-NOTICES.txt', notices(bundles.flatMap(({ inputs }) => inputs)))
syncFolder('dist', files)
