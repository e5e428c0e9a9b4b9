// The entry points of the package. To add one, add its line here: the build then lists it in package.json.

import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { writeIfChanged } from './files.js'

/** The source of each, by its name in `spanlex/NAME`. */
export const ENTRIES: Readonly<Record<string, string>> = {
  index: 'src/index.ts',
  runtime: 'src/runtime/index.ts',
  file: 'src/file/index.ts',
  records: 'src/records/index.ts',
  replace: 'src/replace/index.ts',
  document: 'src/document/index.ts',
  languages: 'src/languages/index.ts',
  graph: 'src/graph/index.ts',
  codemirror: 'src/adapters/codemirror.ts',
  moo: 'src/adapters/moo/index.ts',
  nearley: 'src/adapters/nearley.ts',
  chevrotain: 'src/adapters/chevrotain.ts',
}

export const declarationOf = (source: string): string =>
  `dist/types/${posix.relative('src', source).replace(/\.ts$/, '.d.ts')}`

function conditions(name: string, source: string): object {
  const formats = (host: string): object => ({
    module: `./dist/${host}/${name}.js`,
    require: `./dist/${host}/${name}.cjs`,
    default: `./dist/${host}/${name}.js`,
  })
  const types = { import: `./dist/types/${name}.d.mts`, default: `./${declarationOf(source)}` }
  return { types, node: formats('node'), ...formats('web') }
}

/** Adds the entry points to `exports` and `typesVersions`. What else those hold stays. */
export function listEntries(): void {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'))
  for (const [name, source] of Object.entries({ ...ENTRIES, 'languages/*': 'src/languages/*.ts' })) {
    manifest.exports[name === 'index' ? '.' : `./${name}`] = conditions(name, source)
    if (name !== 'index') manifest.typesVersions['*'][name] = [`./${declarationOf(source)}`]
  }
  writeIfChanged('package.json', `${JSON.stringify(manifest, null, 2)}\n`)
}
