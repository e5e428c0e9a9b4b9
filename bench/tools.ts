import { spawnSync } from 'node:child_process'

const versions = new Map<string, string | undefined>()

/** The first line of `command --version`, or `undefined` if it is not installed. */
export function versionOf(command: string): string | undefined {
  if (!versions.has(command)) {
    const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' })
    versions.set(command, status === 0 ? stdout.split('\n')[0].trim() : undefined)
  }
  return versions.get(command)
}
