// What each entry point adds to a page: bundled by esbuild for a browser, minified and gzipped, with the core.

import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { rowsFor, type Section } from '../context.js'
import { BENCH } from '../paths.js'

const IMPORTS = [
  { name: 'load', contents: "export { load } from 'spanlex/runtime'" },
  { name: 'compile', contents: "export { compile } from 'spanlex'" },
]

export const run: Section = async (context) => {
  const rows = await rowsFor(context, IMPORTS, async ({ contents }) => {
    const stdin = { contents, resolveDir: BENCH }
    const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles
    return {
      minified: { value: bundle.contents.length / 1000, unit: 'KB' },
      gzipped: { value: gzipSync(bundle.contents, { level: 9 }).length / 1000, unit: 'KB' },
    }
  })
  return [{ id: 'size', title: 'Bundle size', rows }]
}
