// Writes the playground to dist/ as static files. With --serve, serves it on loopback and rebuilds on each request.

import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { type BuildOptions, build, context } from 'esbuild'
import type { Example } from './src/examples.js'

const HERE = fileURLToPath(new URL('.', import.meta.url))

function example(title: string, specFile: string, sample: string, extensions: string[]): Example {
  const read = (path: string): string => readFileSync(join(HERE, path), 'utf8').replaceAll('\r\n', '\n')
  const spec = read(specFile).replace(/^ *"\$schema".*\n/m, '')
  return { title, spec, text: read(`samples/${sample}.txt`), extensions }
}

const examples = [
  example('Interpolation', 'samples/interpolation.json', 'interpolation', []),
  example('JSON', '../json.json', 'json', ['json', 'jsonl', 'ndjson', 'geojson']),
  example('JavaScript', '../javascript.json', 'javascript', ['js', 'mjs', 'cjs']),
  example('CSS', '../css.json', 'css', ['css']),
  example('SQL', '../sql.json', 'sql', ['sql']),
  example('CSV', '../csv.json', 'csv', ['csv']),
  example('Access log', '../access-log.json', 'access-log', ['log']),
]

const options = {
  absWorkingDir: HERE,
  entryPoints: ['src/index.html', 'src/main.tsx', 'src/styles/style.css', 'src/workers/*.ts'],
  entryNames: '[name]',
  outdir: 'dist',
  loader: { '.html': 'copy' },
  // An alias resolves from here, so the benchmark's files need none of the benchmark's own packages.
  alias: { chevrotain: 'chevrotain', refa: 'refa' },
  tsconfig: 'tsconfig.json',
  define: { BUILT_IN_EXAMPLES: JSON.stringify(examples) },
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
} satisfies BuildOptions

const { values } = parseArgs({ options: { serve: { type: 'boolean' }, port: { type: 'string' } } })
if (values.serve) {
  const bundler = await context({ ...options, write: false })
  const { port } = await bundler.serve({ host: '127.0.0.1', ...(values.port && { port: Number(values.port) }) })
  console.log(`The playground is at http://127.0.0.1:${port}/`)
} else {
  const folder = join(HERE, options.outdir)
  rmSync(folder, { recursive: true, force: true })
  await build(options)
  console.log(`The playground is in ${folder}`)
}
