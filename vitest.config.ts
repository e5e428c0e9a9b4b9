import { existsSync } from 'node:fs'
import { availableParallelism } from 'node:os'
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

/** `--mode full` adds the files that are slow, huge or in need of another toolchain. See also test/support/effort.ts. */
export default defineConfig(({ mode }) => ({
  plugins: [nodeFiles],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**', 'test/package/**', ...(mode === 'full' ? [] : ['**/*.full.test.ts'])],
    // The default spares a core for the main process, which is mostly idle.
    maxWorkers: Math.min(availableParallelism(), 8),
    // Node reads that file at every start, and hundreds of processes start here. None uses the network.
    env: { NODE_EXTRA_CA_CERTS: '' },
    testTimeout: 120_000,
  },
}))
