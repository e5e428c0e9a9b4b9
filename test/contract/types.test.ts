// vitest does not check types, so this test hands programs to the compiler.

import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, test } from 'vitest'

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const { config } = ts.readConfigFile(path('../../tsconfig.json'), ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, path('../..'))
const PROGRAMS = [
  ['token types are inferred from the spec', path('../support/inference.ts')],
  ['values narrow, and misspelt literals are errors', path('programs/precise.ts')],
  ['files have the types of their lexer', path('programs/files.ts')],
  ['the types of the first release hold', path('released/first-types.ts')],
  ['a program of the first release compiles', path('released/first.ts')],
  ['a program of the second release compiles', path('released/second.ts')],
  ['documents and editors keep the types', path('programs/editors.ts')],
  ['replacing and parts have the types of their lexer', path('programs/replacing.ts')],
]
const program = ts.createProgram(
  PROGRAMS.map(([, file]) => file),
  { ...options, noEmit: true },
)

test.each(PROGRAMS)('%s', (_, file) => {
  const source = program.getSourceFile(file)
  expect(source).toBeDefined()
  const problems = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('')
})
