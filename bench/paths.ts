import { mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

export const BENCH = fileURLToPath(new URL('.', import.meta.url))

/** npm runs scripts in the package's folder; paths are meant from where the user typed the command. */
export function fromUser(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path)
}

export function packageFile(path: string): string {
  return join(BENCH, 'node_modules', path)
}

/** A path in the ignored folder of generated scanners and scripts. */
export function buildFile(name: string): string {
  mkdirSync(join(BENCH, 'build'), { recursive: true })
  return join(BENCH, 'build', name)
}
