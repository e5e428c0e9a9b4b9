// Every way in which code reaches moo, as values and as types.

import { execFileSync } from 'node:child_process'
import { resolve } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'

const USE = `console.log(compile({ a: 'a', rest: fallback }).reset('b').next().type)`
const run = (type: string, code: string) =>
  execFileSync(process.execPath, [`--input-type=${type}`], { input: code, encoding: 'utf8' })

test('require', () => {
  expect(run('commonjs', `const { compile, fallback } = require('spanlex/moo'); ${USE}`)).toBe('rest\n')
})

test.each([
  `import moo from 'spanlex/moo'; const { compile, fallback } = moo`,
  `import * as moo from 'spanlex/moo'; const { compile, fallback } = moo`,
  `import { compile, fallback } from 'spanlex/moo'`,
])('%s, as it is and transpiled', (head) => {
  const code = `${head}; ${USE}`
  expect(run('module', code)).toBe('rest\n')
  for (const esModuleInterop of [true, false]) {
    const compilerOptions = { module: ts.ModuleKind.CommonJS, esModuleInterop }
    expect(run('commonjs', ts.transpile(code, compilerOptions))).toBe('rest\n')
  }
})

test.each(['node_modules/@types/moo/index.d.ts', 'src/adapters/moo/index.ts'])('code typed for moo, on %s', (path) => {
  const program = ts.createProgram(['test/adapters/moo/typed-user.ts'], {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    types: [],
    paths: { 'moo-under-test': [resolve(path)] },
  })
  const source = program.getSourceFile('test/adapters/moo/typed-user.ts')
  expect(source).toBeDefined()
  const faults = program.getSemanticDiagnostics(source)
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([])
})
