// This build against another, in one process and on the same specs. A ratio under 1 is a loss of speed.

import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { rowsOf, type Section } from '../context.js'
import { type Contender, race } from '../measure.js'
import { BENCH } from '../paths.js'
import { type Cells, ratio } from '../report.js'
import { withFile } from '../work/files.js'
import type { Work } from '../work/work.js'
import { shortInputs } from './objects.js'

async function waysOf(folder: string, work: Work, path: string): Promise<Contender[]> {
  const built = (name: string): string => pathToFileURL(join(folder, `dist/node/${name}.js`)).href
  const { compile }: typeof import('spanlex') = await import(built('index'))
  const { scanFile }: typeof import('spanlex/file') = await import(built('file'))
  // Each build gets its own copy of the timed loops, which V8 then optimizes for that build alone.
  const loops: typeof import('../contenders.js') = await import(`../contenders.js?${encodeURIComponent(folder)}`)
  const { bytes, text, options } = work
  const lexer = compile(work.spec)
  return [
    loops.scanContender('scan', lexer, bytes, options),
    loops.tokenizeContender('tokenize', lexer, [text], options),
    loops.objectsContender('objects', lexer, [text], options),
    loops.objectsContender('short', lexer, shortInputs(work), options),
    loops.asyncBatchContender('file', (onBatch) => scanFile(lexer, path, onBatch, options)),
  ]
}

export const run: Section = async (context) => {
  const rows = await rowsOf(context, (work) =>
    withFile(work.bytes, async (path) => {
      const others = await waysOf(context.baseline as string, work, path)
      const cells: Cells = {}
      for (const [index, way] of (await waysOf(join(BENCH, '..'), work, path)).entries()) {
        const timings = await race([way, { ...others[index], name: 'baseline' }], context)
        cells[way.name] = ratio(timings, way.name, 'baseline')
      }
      return cells
    }),
  )
  return [{ id: 'baseline', title: 'Times as fast as the other build', rows }]
}
