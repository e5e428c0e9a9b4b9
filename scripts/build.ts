// Builds dist/: each entry point as an ES module and as CommonJS, for Node and for other hosts, with declarations.
// The declarations and the languages' tables take most of the time. With --quick, those of the last build stay.

import { readFileSync } from 'node:fs'
import { buildCore } from './build-core.js'
import { bundleCommand, bundleLibrary } from './bundles.js'
import { ENTRIES, listEntries } from './entries.js'
import { type Files, syncFolder } from './files.js'
import { LANGUAGE_FILE, languageFiles } from './languages.js'
import { notices } from './notices.js'
import { saveSpecs } from './specs.js'
import { isBuilt, noteBuilt } from './stamp.js'

const quick = process.argv.includes('--quick')
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))

saveSpecs()
if (isBuilt()) process.exit()

listEntries()
const core = await buildCore()
const [types, languages, ...bundles] = await Promise.all([
  quick ? [] : import('./declarations.js').then(({ declarations }) => declarations(ENTRIES)),
  quick ? [] : languageFiles(),
  bundleLibrary('node', ENTRIES, Object.keys(peerDependencies)),
  bundleLibrary('web', ENTRIES, Object.keys(peerDependencies)),
  bundleCommand('src/cli/main.ts', Object.keys(dependencies)),
])
const files: Files = new Map([...bundles.flatMap((bundle) => [...bundle.files]), ...types, ...languages])
files.set('dist/core.wasm', core)
files.set('dist/THIRD-PARTY-NOTICES.txt', notices(bundles.flatMap(({ inputs }) => inputs)))
syncFolder('dist', files, (path) => quick && (path.startsWith('dist/types/') || LANGUAGE_FILE.test(path)))
if (!quick) noteBuilt()
