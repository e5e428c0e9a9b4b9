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

export default defineConfig({
  plugins: [nodeFiles],
  test: { include: ['test/**/*.test.ts'], exclude: ['test/browser/**', 'test/package/**'], testTimeout: 120_000 },
})
