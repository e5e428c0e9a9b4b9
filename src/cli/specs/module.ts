// Spec files that are modules. Reading one runs it.

import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type * as file from '../../file/index.js'
import type * as replace from '../../replace/index.js'
import { FAULT, Failure } from '../failure.js'
import { positionsIn } from '../io/positions.js'
import { outline } from './outline.js'
import type { Reading } from './types.js'

export const MODULE_EXTENSION = /\.([cm]?)([jt])sx?$/i

interface Exports {
  readonly default?: Exports
  readonly __esModule?: boolean
}

const NOTHING: Exports = {}

/** Node before 22.18 does not run TypeScript, but a project that has such a spec often has tsx. */
async function importWithTsx(path: string, url: string): Promise<Exports> {
  let loader: string
  try {
    loader = createRequire(url).resolve('tsx')
  } catch {
    const lacks = /x$/i.test(path)
      ? 'JSX; install tsx in the project'
      : 'TypeScript; install tsx in the project, or use Node 22.18 or later'
    throw new Failure(path, `this Node cannot run ${lacks}`)
  }
  await import(pathToFileURL(loader).href)
  // Node remembers the failure under the plain URL.
  return import(`${url}?tsx`)
}

async function importModule(path: string): Promise<Exports> {
  const url = pathToFileURL(resolve(path)).href
  try {
    return await import(url).catch((error: NodeJS.ErrnoException) => {
      if (error?.code !== 'ERR_UNKNOWN_FILE_EXTENSION') throw error
      const renamed = path.replace(MODULE_EXTENSION, (extension) => extension.toLowerCase())
      if (renamed !== path) throw new Failure(path, `Node needs the extension in lower case; rename it to ${renamed}`)
      if (/(?:ts|x)$/.test(path)) return importWithTsx(path, url)
      throw error
    })
  } catch (error) {
    if (error instanceof Failure) throw error
    // Node keeps the place of a module's syntax error to itself.
    const isUnplaced = error instanceof SyntaxError && !error.stack?.includes(resolve(path))
    const frames = (error instanceof Error && error.stack?.match(/\n +at (?!.*node:).*/g)) || []
    const frame = frames.find((text) => !text.includes(import.meta.url)) ?? ''
    const where = isUnplaced ? `; "node --check ${path}" shows where` : frame
    throw new Failure(path, `the module failed: ${String(error)}${where}`, FAULT)
  }
}

interface Entries {
  file: typeof file
  replace: typeof replace
}

export type Library = <Name extends keyof Entries>(name: Name) => Entries[Name]

/** The entry points for a lexer that a module has made, which may be of another version than the command. */
export function libraryOf(path: string): Library {
  return (name) => {
    try {
      return createRequire(resolve(path))(`spanlex/${name}`)
    } catch {
      return createRequire(import.meta.url)(`spanlex/${name}`)
    }
  }
}

export async function readModule(path: string, text: string): Promise<Reading> {
  // A program that exports nothing, such as an input given in the spec's place, is not run to find that out.
  const { default: exported } = /\bdefault\b|\bexports\b|\bexport\s*=/.test(text) ? await importModule(path) : NOTHING
  // CommonJS that was compiled from an ES module has its default export one level down.
  const value = exported?.__esModule ? exported.default : exported
  if (value === undefined) throw new Failure(path, 'the module has no default export; export the spec as that', FAULT)
  const position = positionsIn(text)
  let find: ReturnType<typeof outline> | undefined
  return {
    value,
    errors: [],
    locate: ({ path: keys = [] }) => {
      find ??= outline(text)
      return position(find(keys))
    },
  }
}
