// spanlex compile

import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { SpecEngine } from '../../compile/engine.js'
import { Failure } from '../failure.js'
import { moduleSource } from '../formats/module.js'
import { save } from '../io/output.js'
import { MODULE_EXTENSION } from '../specs/module.js'
import { openSpec, type SpecOptions } from '../specs/open.js'

interface CompileOptions extends SpecOptions {
  readonly output: string
}

/** Whether the nearest package.json says so. With no `type`, bundlers and Node since 20.19 take an ES module. */
function isInCommonJs(path: string): boolean {
  const folder = dirname(resolve(path))
  const manifest = join(folder, 'package.json')
  if (!existsSync(manifest)) return folder !== dirname(folder) && isInCommonJs(folder)
  try {
    return JSON.parse(readFileSync(manifest, 'utf8').replace(/^\ufeff/, '')).type === 'commonjs'
  } catch {
    return false
  }
}

export async function compileCommand(path: string, options: CompileOptions): Promise<void> {
  const { output } = options
  if (output === '-' && process.stdout.isTTY) {
    throw new Failure('spanlex', 'a table is binary; name a file with -o, or redirect the output')
  }
  const file = await openSpec(path, options)
  const engine = file.use((spec) => new SpecEngine(spec, {}))
  const table = file.use(() => engine.serialize())
  const [, system, language] = MODULE_EXTENSION.exec(output.toLowerCase()) ?? []
  const isPlainJs = /\.js$/i.test(output)
  const dialect = { isTyped: language === 't', isCommonJs: isPlainJs ? isInCommonJs(output) : system === 'c' }
  await save(output, language ? moduleSource(engine.grammar, table, dialect) : table, file.file)
}
