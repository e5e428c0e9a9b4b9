// Writes the playground to dist/ as static files. With --serve, serves it on loopback and rebuilds on each request.

import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { type BuildOptions, build, context } from 'esbuild'
import type { Example } from './src/examples.js'

const HERE = fileURLToPath(new URL('.', import.meta.url))

const SHIPPED = join(HERE, '..')

/** A shipped spec that is not here goes by its file's name, and is for files with that extension. */
const KNOWN: Record<string, [title: string, ...extensions: string[]]> = {
  'access-log': ['Access log', 'log'],
  css: ['CSS', 'css'],
  csv: ['CSV', 'csv'],
  'csv-semicolon': ['CSV with semicolons'],
  javascript: ['JavaScript', 'js', 'mjs', 'cjs'],
  json: ['JSON', 'json', 'jsonl', 'ndjson', 'geojson'],
  jsx: ['JSX', 'jsx'],
  mysql: ['MySQL'],
  postgresql: ['PostgreSQL', 'pgsql', 'psql'],
  python: ['Python', 'py', 'pyi'],
  sql: ['SQL', 'sql'],
  tsv: ['TSV', 'tsv', 'tab'],
  xml: ['XML', 'xml', 'svg', 'xsd', 'xsl', 'rss'],
}

function example(folder: string, name: string, [title, ...extensions] = KNOWN[name] ?? [name, name]): Example {
  const read = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r\n', '\n')
  const spec = read(join(folder, `${name}.json`)).replace(/^ *"\$schema".*\n/m, '')
  return { title, spec, text: read(join(HERE, 'samples', `${name}.txt`)), extensions }
}

const shipped = readdirSync(SHIPPED).flatMap((file) => (file.endsWith('.json') ? basename(file, '.json') : []))
const examples = [
  example(join(HERE, 'samples'), 'interpolation', ['Interpolation']),
  ...shipped.sort().map((name) => example(SHIPPED, name)),
]

/**
 * An alias resolves from here. So the benchmark's files need none of the benchmark's own packages, and spanlex/codemirror
 * gets the page's copy of CodeMirror, which does not work beside another.
 */
const OWN_COPIES = ['chevrotain', 'refa', '@codemirror/language', '@codemirror/state', '@codemirror/view']

const options = {
  absWorkingDir: HERE,
  entryPoints: ['src/index.html', 'src/main.tsx', 'src/styles/style.css', 'src/workers/*.ts'],
  entryNames: '[name]',
  outdir: 'dist',
  loader: { '.html': 'copy' },
  alias: Object.fromEntries(OWN_COPIES.map((name) => [name, name])),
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
