// Runs the built command in a scratch folder, where `spanlex` resolves to this package.

import { spawn, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const CLI = join(ROOT, 'dist/node/cli.js')
export const JSON_SPEC = join(ROOT, 'examples/json.json')

export const WORDS = JSON.stringify({
  rules: {
    space: { match: { regex: '\\s+' }, skip: true },
    word: { regex: '\\p{L}+', flags: 'u' },
    number: { regex: '\\d+' },
  },
})

export function workspace() {
  const cwd = mkdtempSync(join(tmpdir(), 'spanlex-'))
  mkdirSync(join(cwd, 'node_modules'))
  symlinkSync(ROOT, join(cwd, 'node_modules/spanlex'), 'junction')
  afterAll(() => rmSync(cwd, { recursive: true }))
  const env = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, TERM: 'xterm' }
  const node = (args, input?, more = {}) => {
    const result = spawnSync(process.execPath, args, { cwd, input, env: { ...env, ...more }, maxBuffer: 1 << 28 })
    return { status: result.status, out: result.stdout.toString(), err: result.stderr.toString(), bytes: result.stdout }
  }
  return {
    cwd,
    env,
    node,
    write(name, content) {
      writeFileSync(join(cwd, name), content)
      return name
    },
    run: (args, input?, more?) => node([CLI, ...args], input, more),
    start: (args) => spawn(process.execPath, [CLI, ...args], { cwd, env }),
  }
}

export function jsonLines(text) {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))
}
