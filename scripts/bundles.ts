// Bundles the JavaScript.
//
// The entry points of one format share their code through chunks. So they share one WebAssembly instance too, and one
// call of useCore serves them all. esbuild splits only ES modules, and the CommonJS files are those converted one by one.

import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { type BuildOptions, build, type Plugin, transform } from 'esbuild'
import { fromText } from '../src/runtime/core/inline.js'
import { type Files, filesIn } from './files.js'
import { languageModules } from './languages.js'
import { slimRegexpp } from './regexpp.js'

export interface Bundle {
  readonly files: Files
  /** The paths of the modules that went into it. */
  readonly inputs: readonly string[]
}

/** In the Node build, x.node.ts stands in for the x.ts beside it. */
const nodeFiles: Plugin = {
  name: 'node-files',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ resolveDir, path, importer }) => {
      const twin = join(resolveDir, path.replace(/js$/, 'node.ts'))
      return twin !== importer && existsSync(twin) ? { path: twin } : undefined
    })
  },
}

/** With what `check` and `graph` share. */
const COMPILER = ['compile/compile', 'check/blur', 'check/show']

/**
 * Node takes a millisecond or so to load any file, and esbuild makes a chunk for each set of entry points that share code.
 * So every entry point imports all of the runtime, and those that parse patterns all of the compiler, which makes each one
 * chunk. The core's text comes first, where it does not part the code that gzip would find repeats in.
 */
const fewChunks: Plugin = {
  name: 'few-chunks',
  setup(bundler) {
    const { entryPoints, splitting } = bundler.initialOptions
    // Such an import leaves no code, and still decides the chunks.
    bundler.initialOptions.logOverride = { 'ignored-bare-import': 'silent' }
    const entries = splitting ? Object.values(entryPoints as object).map((path) => resolve(path)) : []
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const parts = entries.includes(path)
        ? ['runtime/core/core-bytes', 'runtime/index']
        : path === resolve('src/pattern/parse.ts') && COMPILER
      if (!parts) return undefined
      const imports = parts.map((part) => `import ${JSON.stringify(resolve(`src/${part}.ts`))}\n`)
      return { contents: imports.join('') + readFileSync(path, 'utf8'), loader: 'ts' }
    })
  },
}

/** Node decodes base64 at once, where the form that is made for gzip takes it over a millisecond. */
const base64Core: Plugin = {
  name: 'base64-core',
  setup(bundler) {
    bundler.onLoad({ filter: /core[\\/]inline\.ts$/ }, () => ({
      contents: "export const fromText = (text) => Buffer.from(text, 'base64')",
    }))
    bundler.onLoad({ filter: /core-bytes\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(
        /: string = (".*")/g,
        (_, text) => ` = "${Buffer.from(fromText(JSON.parse(text))).toString('base64')}"`,
      ),
    }))
  },
}

const HOSTS = {
  node: {
    platform: 'node',
    plugins: [nodeFiles, fewChunks, base64Core, slimRegexpp, languageModules],
    mainFields: ['module', 'main'],
  },
  web: { platform: 'browser', plugins: [fewChunks, slimRegexpp, languageModules] },
} satisfies Record<string, BuildOptions>

/** Copies of the library that have the same one can read each other's lexers. */
const sourceHash = filesIn('src')
  .filter((path) => !path.endsWith('core-bytes.ts'))
  .reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256'))
  .digest('hex')
  .slice(0, 12)

/** The import of a chunk or of a language. */
const LINK = /"\.\/(chunk-\w+|languages\/[\w-]+)\.js"/g

/** No chunk has side effects, and a user's esbuild warns of each import that is there only for them. */
const BARE_IMPORT = /^import "\.\/chunk-\w+\.js";\n/gm

/**
 * esbuild would link the chunks through getters. Plain properties are quicker to make and to read, and can be replaced, as
 * a test double does with those of moo.
 */
async function commonJs(text: string): Promise<string> {
  let exported = ''
  const body = text
    .replace(
      /^import (\{[^}]*\}) from ("\.\/shared-.*");$/gm,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = require(${from});`,
    )
    .replace(/^export \{([^}]*)\};$/m, (_, names) => {
      exported = names.replace(/(\S+) as ([\w$]+)/g, '$2: $1')
      return ''
    })
  const { code } = await transform(body, {
    format: 'cjs',
    platform: 'node',
    // Jest runs CommonJS where `import()` throws.
    supported: { 'dynamic-import': false },
    banner: '"use strict";',
    footer: `module.exports = {${exported}};\nObject.defineProperty(module.exports, "__esModule", { value: true });`,
  })
  return code
}

async function bundle(
  host: keyof typeof HOSTS,
  options: BuildOptions,
): Promise<{ texts: Map<string, string>; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minifySyntax: true,
    define: { SPANLEX_BUILD: JSON.stringify(sourceHash) },
    outdir: `dist/${host}`,
    ...HOSTS[host],
    ...options,
    write: false,
    metafile: true,
  })
  return {
    texts: new Map(outputFiles.map(({ path, text }) => [basename(path), text])),
    inputs: Object.keys(metafile.inputs),
  }
}

export async function bundleLibrary(
  host: keyof typeof HOSTS,
  entryPoints: Record<string, string>,
  external: string[],
): Promise<Bundle> {
  const { texts, inputs } = await bundle(host, { entryPoints, external, splitting: true })
  // Chunks are numbered in place of their hashes, so that a rebuild replaces the files that a process is about to load.
  const chunks = [...texts].filter(([name]) => name.startsWith('chunk-')).sort((a, b) => b[1].length - a[1].length)
  const shared = new Map(chunks.map(([name], index) => [name, `shared-${index + 1}`]))
  const files: Files = new Map()
  for (const [name, text] of texts) {
    const path = `dist/${host}/${shared.get(name) ?? basename(name, '.js')}`
    const linked = (extension: string): string =>
      text.replace(BARE_IMPORT, '').replace(LINK, (_, to) => `"./${shared.get(`${to}.js`) ?? to}${extension}"`)
    files.set(`${path}.js`, linked('.js')).set(`${path}.cjs`, await commonJs(linked('.cjs')))
  }
  return { files, inputs }
}

/** The command is one file of its own, or else it would cut the library into more chunks. */
export async function bundleCommand(entry: string, external: string[]): Promise<Bundle> {
  const { texts, inputs } = await bundle('node', { entryPoints: { cli: entry }, external })
  return { files: new Map(Array.from(texts, ([name, text]) => [`dist/node/${name}`, text])), inputs }
}
