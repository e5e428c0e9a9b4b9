import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/package/*.test.ts'],
    globalSetup: 'test/package/setup.ts',
    // An install from git fetches the tools and builds the package.
    testTimeout: 300_000,
    hookTimeout: 900_000,
  },
})
