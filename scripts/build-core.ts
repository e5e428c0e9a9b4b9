// Compiles assembly/ and inlines the result as a module of the runtime.

import { readFileSync } from 'node:fs'
import asc from 'assemblyscript/asc'
import { writeIfChanged } from './files.js'

export async function buildCore(): Promise<Uint8Array> {
  const { error, stderr } = await asc.main(['--config', 'asconfig.json'])
  if (error) throw new Error(`The core does not compile:\n${stderr.toString()}`)
  const core = readFileSync('build/core.wasm')
  const module = `// Generated from assembly/ by scripts/build-core.ts.\nexport const CORE_BASE64: string = '${core.toString('base64')}'\n`
  writeIfChanged('src/runtime/core-bytes.ts', module)
  return core
}
