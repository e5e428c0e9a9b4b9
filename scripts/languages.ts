// Makes `spanlex/languages/NAME` of each shipped spec.
//
// A table is a module of its own in dist/tables, which the two builds and the command share. A language's module in each
// build only hands it to that build's `load`.

import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import type { Plugin } from 'esbuild'
import { categoriesOf } from '../specs/categories.js'
import { type Files, filesIn, writeIfChanged } from './files.js'

/** What `languageFiles` makes. */
export const LANGUAGE_FILE = /^dist\/(?:tables|\w+\/languages)\//

const COMPILER = ['src/automata', 'src/compile', 'src/pattern', 'src/spec', 'src/table']

/** A byte is the character this much above it. So most need no escape, and gzip sees the repeats that base64 hides. */
const OFFSET = 35

interface Compiled {
  /** The hash of all that the rest depends on. */
  readonly inputs: string
  readonly types: readonly string[]
  readonly modes: readonly string[]
  /** As a string literal. */
  readonly table: string
}

const languageNames = (): string[] => readdirSync('examples').flatMap((file) => /^.*(?=\.json$)/.exec(file) ?? [])

/** Supplies the module that src/languages/modules.d.ts describes. */
export const languageModules: Plugin = {
  name: 'language-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/modules\.js$/ }, ({ importer }) =>
      /languages.index\.ts$/.test(importer) ? { path: 'modules', namespace: 'languages' } : undefined,
    )
    bundler.onResolve({ filter: /./, namespace: 'languages' }, () => ({ external: true }))
    bundler.onLoad({ filter: /./, namespace: 'languages' }, () => {
      const imports = languageNames().map((name) => `'${name}': () => import('./languages/${name}.js')`)
      return { contents: `export const MODULES = { ${imports.join(', ')} }` }
    })
  },
}

function literalOf(bytes: Uint8Array): string {
  const text = Array.from(bytes, (byte) => String.fromCharCode((byte + OFFSET) & 0xff)).join('')
  return `"${text.replace(/[^ -~]|["\\]/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`
}

/** Compiling all takes seconds, so each result is kept while its inputs stay the same. */
async function compiled(name: string, compiler: string): Promise<Compiled> {
  const spec = readFileSync(`examples/${name}.json`, 'utf8')
  const inputs = createHash('sha256').update(compiler).update(spec).digest('hex')
  const path = `build/tables/${name}.json`
  const last: Compiled | undefined = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined
  if (last?.inputs === inputs) return last
  const { SpecEngine } = await import('../src/compile/engine.js')
  const engine = new SpecEngine(JSON.parse(spec), { hostPatterns: false })
  const { types, modes } = engine.grammar
  const result = { inputs, types, modes, table: literalOf(engine.serialize()) }
  writeIfChanged(path, JSON.stringify(result))
  return result
}

function addModules(files: Files, name: string, { types, table }: Compiled): void {
  const categories = `Object.freeze(${JSON.stringify(categoriesOf(name, types))})`
  const data = `const categories = ${categories}
const text = ${table}
const table = new Uint8Array(text.length)
for (let i = 0; i < text.length; i++) table[i] = text.charCodeAt(i) - ${OFFSET}
`
  const esm = `import { load } from '../runtime.js'
import { categories, table } from '../../tables/${name}.js'
export { categories }
export default /* @__PURE__ */ load(table)
`
  const commonJs = `'use strict'
const { categories, table } = require('../../tables/${name}.cjs')
Object.defineProperty(exports, '__esModule', { value: true })
exports.categories = categories
exports.default = require('../runtime.cjs').load(table)
`
  files.set(`dist/tables/${name}.js`, `${data}export { categories, table }\n`)
  files.set(`dist/tables/${name}.cjs`, `'use strict'\n${data}module.exports = { categories, table }\n`)
  for (const host of ['node', 'web']) {
    files.set(`dist/${host}/languages/${name}.js`, esm).set(`dist/${host}/languages/${name}.cjs`, commonJs)
  }
}

/** An ES module cannot pass on the default export of CommonJS, so each format has the whole declaration. */
function addDeclarations(files: Files, name: string, { types, modes }: Compiled): void {
  const union = (names: readonly string[]): string => names.map((each) => `'${each}'`).join(' | ')
  const declaration = `import type { Lexer, TokenOf } from '../runtime/index.js';
import type { Category } from './types.js';
export type TokenType = ${union(types.slice(0, -1))};
export declare const categories: Readonly<Record<TokenType | '$error', Category>>;
declare const lexer: Lexer<TokenType, TokenOf<TokenType>, ${union(modes)}>;
export default lexer;
`
  for (const extension of ['d.ts', 'd.mts']) files.set(`dist/types/languages/${name}.${extension}`, declaration)
}

export async function languageFiles(): Promise<Files> {
  // Unicode properties come from the host.
  const hash = createHash('sha256').update(process.versions.unicode ?? '')
  const settings = ['scripts/languages.ts', 'node_modules/@eslint-community/regexpp/package.json']
  for (const path of [...settings, ...COMPILER.flatMap(filesIn)]) hash.update(readFileSync(path))
  const compiler = hash.digest('hex')
  const files: Files = new Map()
  for (const name of languageNames()) {
    const language = await compiled(name, compiler)
    addModules(files, name, language)
    addDeclarations(files, name, language)
  }
  return files
}
