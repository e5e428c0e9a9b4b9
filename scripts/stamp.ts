// Most npm scripts start with a build. One that follows another, with nothing changed, has nothing to do.

import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { filesIn, writeIfChanged } from './files.js'

const STAMP = 'build/stamp'
const FOLDERS = ['assembly', 'scripts', 'specs', 'src', 'dist']

const jsonIn = (folder: string): string[] =>
  readdirSync(folder).flatMap((name) => (name.endsWith('.json') ? `${folder}/${name}` : []))

/** Of all that a build reads or writes. The lock file stands for the tools. */
function stamp(): string {
  const hash = createHash('sha256')
  for (const path of [...jsonIn('.'), ...jsonIn('examples'), ...FOLDERS.filter(existsSync).flatMap(filesIn)]) {
    hash.update(`${path}\0`).update(readFileSync(path))
  }
  return hash.digest('hex')
}

export const isBuilt = (): boolean => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp()

export const noteBuilt = (): void => writeIfChanged(STAMP, stamp())
