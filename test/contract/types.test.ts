// vitest does not check types, so this test hands test/support/inference.ts to the compiler.

import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, test } from 'vitest'

test('token types are inferred from the spec', () => {
  const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))
  const { config } = ts.readConfigFile(path('../../tsconfig.json'), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, path('../..'))
  const file = path('../support/inference.ts')
  const program = ts.createProgram([file], { ...options, noEmit: true })
  const source = program.getSourceFile(file)
  const problems = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]
  expect(source).toBeDefined()
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('')
})
