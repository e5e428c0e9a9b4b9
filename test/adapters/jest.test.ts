// Jest's jsdom is a realm of its own, with no TextDecoder or TextEncoder. It takes the package's build for browsers.

import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'

test('spanlex and spanlex/moo lex under Jest with jsdom, with no set-up', () => {
  const config = { testEnvironment: 'jsdom', roots: ['test/adapters/jest'], testRegex: 'user\\.cjs$', transform: {} }
  const args = ['node_modules/jest/bin/jest.js', '--json', '--config', JSON.stringify(config)]
  const { stdout, stderr } = spawnSync('node', args, { encoding: 'utf8' })
  expect(JSON.parse(stdout || '{}'), stderr).toMatchObject({ success: true, numPassedTests: 4 })
})
