// Writing results.

import { mkdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { ClosedPipe, Failure, fileFailure } from '../failure.js'

/** Resolves once the system has taken the data, so that a slow reader slows the command and nothing piles up. */
export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve()
      else if (error.code === 'EPIPE' || error.code === 'ECONNRESET') reject(new ClosedPipe())
      else reject(fileFailure('<stdout>', 'write', error))
    })
  })
}

function identity(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false })
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined
}

/** Writes what was made from the file `source` to a file, or for `-` to standard output. */
export async function save(path: string, data: string | Uint8Array, source: string): Promise<void> {
  if (path === '-') return print(data)
  try {
    const target = identity(path)
    if (target && target === identity(source)) throw new Failure(path, 'the output would overwrite the spec')
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, data)
  } catch (error) {
    throw error instanceof Failure ? error : fileFailure(path, 'write', error)
  }
}
