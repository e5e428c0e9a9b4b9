import { defineConfig } from 'vitest/config'

export default defineConfig({
  // Node's platform file; the browser tests cover the other. Packing stays the browser's, which has all of Node's paths too.
  resolve: { alias: { './platform.js': './platform.node.js' } },
  test: { include: ['test/**/*.test.ts'], exclude: ['test/browser/**', 'test/package/**'], testTimeout: 120_000 },
})
