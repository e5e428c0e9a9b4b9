import { basename } from 'node:path'
import { buildSync } from 'esbuild'
import { BENCH, buildFile } from './paths.js'

/** Makes a script that a plain Node process or worker can run, and returns its path. Packages stay outside it. */
export function nodeScript(entry: string): string {
  const outfile = buildFile(`${basename(entry, '.ts')}.mjs`)
  buildSync({
    absWorkingDir: BENCH,
    entryPoints: [entry],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outfile,
  })
  return outfile
}
