// Runs a program of each release on the built package. Each asserts its own results, and types.test.ts compiles it.

import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { transformSync } from 'esbuild'
import { expect, test } from 'vitest'

test.each(['first', 'second'])('a program of the %s release runs', (name) => {
  const { code } = transformSync(readFileSync(`test/contract/released/${name}.ts`, 'utf8'), { loader: 'ts' })
  const input = `${code}\nconsole.log('ran to its end')`
  expect(execFileSync('node', ['--input-type=module'], { input, encoding: 'utf8' })).toBe('ran to its end\n')
})
