// The specs that ship in the package, which a SPEC argument may name.

import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** From the built command, which is in dist/node. */
const FOLDER = fileURLToPath(new URL('../../examples', import.meta.url))

export function shippedNames(): string[] {
  return readdirSync(FOLDER)
    .flatMap((name) => (name.endsWith('.json') ? name.slice(0, -'.json'.length) : []))
    .sort()
}

/** Whether the argument could be a shipped spec's name: a bare word that is no file. A folder is no file. */
export function isName(argument: string): boolean {
  if (!/^\w[\w-]*$/.test(argument)) return false
  try {
    return statSync(argument).isDirectory()
  } catch {
    return true
  }
}

export function shippedPath(name: string): string {
  return join(FOLDER, `${name}.json`)
}

/** The file of the shipped spec that the argument names, if it names one. */
export function shippedFile(argument: string): string | undefined {
  return isName(argument) && shippedNames().includes(argument) ? shippedPath(argument) : undefined
}
