// Writes the playground to dist/ as static files. With --serve, serves it on loopback and rebuilds on each request.

import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { type BuildOptions, build, context } from 'esbuild'
import type { Entry } from './src/examples.js'

const HERE = fileURLToPath(new URL('.', import.meta.url))

const SHIPPED = join(HERE, '..')

/** Any other spec goes by its name with a capital, as Python does. */
const TITLES: Record<string, string> = {
  'access-log': 'Access log',
  cpp: 'C++',
  css: 'CSS',
  csv: 'CSV',
  'csv-semicolon': 'CSV with semicolons',
  html: 'HTML',
  javascript: 'JavaScript',
  json: 'JSON',
  jsx: 'JSX',
  mysql: 'MySQL',
  postgresql: 'PostgreSQL',
  sql: 'SQL',
  tsv: 'TSV',
  tsx: 'TSX',
  typescript: 'TypeScript',
  xml: 'XML',
}

function example(folder: string, name: string): Entry {
  const title = TITLES[name] ?? name[0].toUpperCase() + name.slice(1)
  const read = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r\n', '\n')
  const spec = read(join(folder, `${name}.json`)).replace(/^ *"\$schema".*\n/m, '')
  return { id: name, title, spec, text: read(join(HERE, 'samples', `${name}.txt`)) }
}

const shipped = readdirSync(SHIPPED).flatMap((file) => (file.endsWith('.json') ? basename(file, '.json') : []))
const examples = [
  example(join(HERE, 'samples'), 'interpolation'),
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
