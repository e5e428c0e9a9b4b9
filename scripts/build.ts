// Builds dist/: each entry point as an ES module and as CommonJS, for Node and for other hosts, with declarations.

import { existsSync } from 'node:fs'
import { type BuildOptions, build, type Plugin } from 'esbuild'
import { buildCore } from './build-core.js'
import { writeIfChanged } from './files.js'

const ENTRIES: Record<string, string> = Object.fromEntries(
  Object.entries({
    index: 'src/index.ts',
    runtime: 'src/runtime/index.ts',
    moo: 'src/adapters/moo/index.ts',
    nearley: 'src/adapters/nearley.ts',
    chevrotain: 'src/adapters/chevrotain.ts',
  }).filter(([, path]) => existsSync(path)),
)

const nodeFiles: Plugin = {
  name: 'node-files',
  setup(bundler) {
    bundler.onResolve({ filter: /\/copy-text\.js$/ }, ({ resolveDir }) => ({ path: `${resolveDir}/copy-text.node.ts` }))
  },
}

async function bundle(options: BuildOptions): Promise<void> {
  const { outputFiles } = await build({ bundle: true, target: 'es2022', minifySyntax: true, ...options, write: false })
  for (const { path, contents, text } of outputFiles)
    writeIfChanged(path, contents, text.startsWith('#!') ? 0o755 : 0o644)
}

writeIfChanged('dist/core.wasm', await buildCore())
const cli: Record<string, string> = existsSync('src/cli/main.ts') ? { cli: 'src/cli/main.ts' } : {}
const node: BuildOptions = {
  platform: 'node',
  plugins: [nodeFiles],
  outdir: 'dist/node',
  mainFields: ['module', 'main'],
}
await Promise.all([
  bundle({ ...node, entryPoints: { ...ENTRIES, ...cli }, format: 'esm', splitting: true, external: ['commander'] }),
  bundle({ ...node, entryPoints: ENTRIES, format: 'cjs', outExtension: { '.js': '.cjs' } }),
  bundle({ entryPoints: ENTRIES, format: 'esm', splitting: true, outdir: 'dist/web' }),
])
