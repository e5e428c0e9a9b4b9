// Packs the checkout, and installs the tarball in a project that the tests share.

import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { TestProject } from 'vitest/node'
import { install, run } from './support.js'

declare module 'vitest' {
  interface ProvidedContext {
    scratch: string
    tarball: string
    project: string
  }
}

export default async function setup(tests: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'spanlex-package-')))
  const remove = () => rmSync(scratch, { recursive: true, force: true })
  try {
    await run('.', 'npm', ['pack', '--pack-destination', scratch])
    const tarball = join(scratch, readdirSync(scratch)[0])
    tests.provide('scratch', scratch)
    tests.provide('tarball', tarball)
    tests.provide('project', await install(scratch, tarball))
  } catch (error) {
    remove()
    throw error
  }
  return remove
}
