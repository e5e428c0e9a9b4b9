import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

export default defineConfig(({ mode }) => ({
  root: fromRoot(''),
  // As in the playground's tsconfig.json.
  resolve: { alias: { spanlex: fromRoot('src/index.ts') } },
  test: {
    include: ['test/browser/*.test.ts'],
    exclude: mode === 'full' ? [] : ['**/*.full.test.ts'],
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 40_000 } },
  },
}))
