// The manual's recipe, on the built package and a file of many parts.

import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { MISSING, recipeFiles, setUp } from './recipes.js'
import { scratch } from './support.js'

const project = scratch()

test('a pool of workers finds the lines that one scan would', () => {
  const files = recipeFiles()
  // As many threads as on a large machine.
  setUp(project, { ...files, 'main.js': files['main.js'].replace('new Piscina({', '$& maxThreads: 5,') }, 'piscina')
  const printed = execFileSync(process.execPath, ['main.js'], {
    cwd: project.folder,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  })
  expect(JSON.parse(printed)).toEqual(MISSING)
})
