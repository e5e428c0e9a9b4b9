// spanlex compile

import { SpecEngine } from '../../compile/engine.js'
import { Failure } from '../failure.js'
import { moduleSource } from '../formats/module.js'
import { save } from '../io/output.js'
import { MODULE_EXTENSION } from '../specs/module.js'
import { openSpec, type SpecOptions } from '../specs/open.js'

interface CompileOptions extends SpecOptions {
  readonly output: string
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
  const dialect = { isTyped: language === 't', isCommonJs: system === 'c' }
  await save(output, language ? moduleSource(engine.grammar, table, dialect) : table, path)
}
