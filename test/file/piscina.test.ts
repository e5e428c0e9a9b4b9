// The manual's recipe, on the built package and a file of many parts.

import { execFileSync } from 'node:child_process'
import { mkdirSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { LOG, MISSING, recipeFiles } from './recipes.js'
import { scratch } from './support.js'

const { folder, write } = scratch()

test('a pool of workers finds the lines that one scan would', () => {
  const files = { ...recipeFiles(), 'app.log': LOG, 'package.json': '{ "type": "module" }' }
  // As many threads as on a large machine.
  files['main.js'] = files['main.js'].replace('new Piscina({', '$& maxThreads: 5,')
  for (const [name, content] of Object.entries(files)) write(content, name)
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(resolve(), join(folder, 'node_modules/spanlex'), 'junction')
  symlinkSync(resolve('node_modules/piscina'), join(folder, 'node_modules/piscina'), 'junction')
  const printed = execFileSync(process.execPath, ['main.js'], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  })
  expect(JSON.parse(printed)).toEqual(MISSING)
})
