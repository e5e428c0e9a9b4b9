import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { expect, test } from 'vitest'

async function minified(name, entry) {
  const stdin = { contents: `export { ${name} } from '${entry}'`, resolveDir: process.cwd() }
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false })
  return outputFiles[0].text
}

test.each([
  ['load', 'spanlex/runtime', 40_000],
  ['compile', 'spanlex', 75_000],
])('%s from %s, minified and gzipped with the core, is at most %d bytes', async (name, entry, limit) => {
  expect(gzipSync(await minified(name, entry), { level: 9 }).length).toBeLessThanOrEqual(limit)
})

test.each(['spanlex/runtime', 'spanlex'])('load from %s brings no compiler', async (entry) => {
  const compilerCode = /empty-match|Unterminated group/
  expect(await minified('compile', 'spanlex')).toMatch(compilerCode)
  expect(compilerCode.test(await minified('load', entry))).toBe(false)
})
