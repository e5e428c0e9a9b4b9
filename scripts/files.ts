import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, posix } from 'node:path'

/** Contents by path from the top of the project, with forward slashes. */
export type Files = Map<string, string | Uint8Array>

export function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(posix.join(folder, entry.name)) : posix.join(folder, entry.name),
    )
    .sort()
}

/** Replaces the file in one step, so that a process that is loading it never sees half of it. */
export function writeIfChanged(path: string, contents: string | Uint8Array): void {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) return
  const temporary = `build/writing-${process.pid}`
  for (const file of [path, temporary]) mkdirSync(dirname(file), { recursive: true })
  writeFileSync(temporary, contents, {
    mode: typeof contents === 'string' && contents.startsWith('#!') ? 0o755 : 0o644,
  })
  renameSync(temporary, path)
}

/** Leaves these files in the folder, and those that it `keeps`, without ever emptying it. */
export function syncFolder(folder: string, files: Files, keeps: (path: string) => boolean): void {
  for (const [path, contents] of files) writeIfChanged(path, contents)
  for (const path of filesIn(folder)) if (!files.has(path) && !keeps(path)) rmSync(path, { force: true })
}
