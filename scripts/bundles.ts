// Bundles the JavaScript.
//
// The entry points of one format share their code through chunks. So they share one WebAssembly instance too, and one
// call of useCore serves them all. esbuild splits only ES modules, and the CommonJS files are those converted one by one.

import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { type BuildOptions, build, type Plugin, transform } from 'esbuild'
import { type Files, filesIn } from './files.js'
import { languageModules } from './languages.js'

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

/**
 * regexpp has tables of the characters that a group's name may have. The host's RegExp knows them, and is where the rest of
 * our Unicode data comes from, so it is asked instead and the tables are left out.
 */
const hostNames: Plugin = {
  name: 'host-names',
  setup(bundler) {
    bundler.onLoad({ filter: /regexpp[\\/]index\.mjs$/ }, ({ path }) => {
      let contents = readFileSync(path, 'utf8')
      for (const part of ['Start', 'Continue']) {
        const lookUp = new RegExp(`(function isLargeId${part}\\(cp\\) {\\s+return ).*`)
        if (!lookUp.test(contents)) throw new Error(`regexpp no longer has isLargeId${part}`)
        contents = contents.replace(lookUp, `$1new RegExp('\\\\p{ID_${part}}', 'u').test(String.fromCodePoint(cp));`)
      }
      return { contents }
    })
  },
}

const HOSTS = {
  node: { platform: 'node', plugins: [nodeFiles, hostNames, languageModules], mainFields: ['module', 'main'] },
  web: { platform: 'browser', plugins: [hostNames, languageModules] },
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

/** esbuild exports through getters. Plain properties are faster, and can be replaced, as a test double does with those of moo. */
const PLAIN_EXPORTS = 'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });'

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
    const { code } = await transform(linked('.cjs'), {
      format: 'cjs',
      platform: 'node',
      // Jest runs CommonJS where `import()` throws.
      supported: { 'dynamic-import': false },
      banner: '"use strict";',
      footer: PLAIN_EXPORTS,
    })
    files.set(`${path}.js`, linked('.js')).set(`${path}.cjs`, code)
  }
  return { files, inputs }
}

/** The command is one file of its own, or else it would cut the library into more chunks. */
export async function bundleCommand(entry: string, external: string[]): Promise<Bundle> {
  const { texts, inputs } = await bundle('node', { entryPoints: { cli: entry }, external })
  return { files: new Map(Array.from(texts, ([name, text]) => [`dist/node/${name}`, text])), inputs }
}
