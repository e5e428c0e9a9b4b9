import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

/** As in the Node build, x.node.ts stands in for x.ts. Packing stays the browser's, which has all of Node's paths too. */
const nodeFiles = {
  name: 'node-files',
  enforce: 'pre' as const,
  resolveId(path: string, importer = '') {
    const twin = join(importer, '..', path.replace(/js$/, 'node.ts'))
    return /^\..*(?<!packing)\.js$/.test(path) && twin !== importer && existsSync(twin) ? twin : undefined
  },
}

const FULL = 'test/**/*.full.test.ts'

/** `--mode full` runs the files that are slow, huge or in need of another toolchain, in place of the others. */
export default defineConfig(({ mode }) => ({
  plugins: [nodeFiles],
  test: {
    include: [mode === 'full' ? FULL : 'test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/package/**', ...(mode === 'full' ? [] : [FULL])],
    testTimeout: 120_000,
  },
}))
