import { defineConfig } from 'vitest/config'

export default defineConfig({
  // The Node build of the library, as scripts/build.ts makes it. The browser tests cover the portable file.
  resolve: { alias: { './platform.js': './platform.node.js' } },
  test: { include: ['test/**/*.test.ts'], exclude: ['test/browser/**', 'test/package/**'], testTimeout: 120_000 },
})
