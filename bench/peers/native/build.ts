// Compiles a grammar's C scanners, once for each set of flags. A binary's name is a hash of all that went into it.

import { execFile, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { BENCH, buildFile } from '../../paths.js'
import type { Grammar } from '../grammar.js'
import { Unsupported } from '../pattern.js'
import { flexSource, re2cSource } from './sources.js'

export type Tool = 're2c' | 'flex'

export interface Binary {
  flags: string
  path: string
}

const TOOLS = {
  // Switches, nested ifs, bit vectors and computed gotos: none is best for every grammar.
  re2c: { source: re2cSource, variants: ['', '-s', '-b', '-g'] },
  // Full tables, of 16-bit and of 32-bit entries.
  flex: { source: flexSource, variants: ['-Cf', '-Cfa'] },
}
const GCC_FLAGS = ['-O3', '-march=native']
const DRIVER_FOLDER = join(BENCH, 'peers/native')

const run = promisify(execFile)
const versions = new Map<string, string | undefined>()

/** The first line of `command --version`, or `undefined` if it is not installed. */
export function versionOf(command: string): string | undefined {
  if (!versions.has(command)) {
    const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' })
    versions.set(command, status === 0 ? stdout.split('\n')[0].trim() : undefined)
  }
  return versions.get(command)
}

async function buildOne(tool: Tool, source: string, flags: string): Promise<Binary> {
  const driver = readFileSync(join(DRIVER_FOLDER, 'driver.c'), 'utf8')
  const inputs = [source, driver, flags, GCC_FLAGS, versionOf(tool), versionOf('gcc'), cpus()[0]?.model]
  const path = buildFile(`${tool}-${createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16)}`)
  if (!existsSync(path)) {
    console.error(`  compiling a scanner with ${tool} ${flags}`)
    // Built under another name, so that a run that is cut short leaves no broken binary in the cache.
    const draft = `${path}-${process.pid}`
    writeFileSync(`${path}.${tool}`, source)
    await run(tool, [...(flags ? [flags] : []), '-o', `${draft}.c`, `${path}.${tool}`])
    await run('gcc', [...GCC_FLAGS, '-I', DRIVER_FOLDER, '-o', draft, `${draft}.c`])
    rmSync(`${draft}.c`)
    renameSync(draft, path)
  }
  return { flags, path }
}

/** The variants that build. A grammar can be too large for some, as for flex without `-Ca`. */
export async function buildScanners(tool: Tool, grammar: Grammar): Promise<Binary[]> {
  for (const command of [tool, 'gcc']) if (!versionOf(command)) throw new Unsupported(`${command} is not installed`)
  const source = TOOLS[tool].source(grammar)
  const results = await Promise.allSettled(TOOLS[tool].variants.map((flags) => buildOne(tool, source, flags)))
  const binaries = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []))
  if (binaries.length === 0 && results[0].status === 'rejected') throw results[0].reason
  return binaries
}
