// Compiles a grammar's C scanners, once for each set of flags. A binary's name is a hash of all that went into it.

import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { BENCH, buildFile } from '../../paths.js'
import { versionOf } from '../../tools.js'
import type { Grammar } from '../grammar.js'
import { Unsupported } from '../pattern.js'
import { withRoundedClasses } from './rounding.js'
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
const FOR_SPEED = ['-O3', '-march=native']
const FOR_CHECKS = ['-O0']
const MOST_SOURCE_LENGTH = 150_000
const DRIVER_FOLDER = join(BENCH, 'peers/native')

const run = promisify(execFile)

async function buildOne(tool: Tool, source: string, flags: string, gccFlags: string[]): Promise<Binary> {
  const driver = readFileSync(join(DRIVER_FOLDER, 'driver.c'), 'utf8')
  const inputs = [source, driver, flags, gccFlags, versionOf(tool), versionOf('gcc'), cpus()[0]?.model]
  const path = buildFile(`${tool}-${createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16)}`)
  if (!existsSync(path)) {
    if (gccFlags === FOR_SPEED) console.error(`  compiling a scanner with ${tool} ${flags}`)
    // Built under another name, so that a run that is cut short leaves no broken binary in the cache.
    const draft = `${path}-${process.pid}`
    writeFileSync(`${path}.${tool}`, source)
    await run(tool, [...(flags ? [flags] : []), '-o', `${draft}.c`, `${path}.${tool}`])
    await run('gcc', [...gccFlags, '-I', DRIVER_FOLDER, '-o', draft, `${draft}.c`])
    rmSync(`${draft}.c`)
    renameSync(draft, path)
  }
  return { flags, path }
}

/** The variants that build: a grammar can be too large for some, as for flex without `-Ca`. A check takes the last. */
export async function buildScanners(tool: Tool, grammar: Grammar, check = false): Promise<Binary[]> {
  for (const command of [tool, 'gcc']) if (!versionOf(command)) throw new Unsupported(`${command} is not installed`)
  const exact = TOOLS[tool].source(grammar)
  const source = exact.length > MOST_SOURCE_LENGTH ? TOOLS[tool].source(withRoundedClasses(grammar)) : exact
  const variants = TOOLS[tool].variants.slice(check ? -1 : 0)
  const results = await Promise.allSettled(
    variants.map((flags) => buildOne(tool, source, flags, check ? FOR_CHECKS : FOR_SPEED)),
  )
  const binaries = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []))
  if (binaries.length === 0 && results[0].status === 'rejected') throw results[0].reason
  return binaries
}
