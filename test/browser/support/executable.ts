import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The path in the environment variable, or else the first of the names that is on the PATH. */
export function executable(variable: string, names: string[]): string {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  const path = process.env[variable] ?? onPath
  if (!path) throw new Error(`No ${names[0]} on the PATH. Install it, or set ${variable} to its executable.`)
  return path
}
