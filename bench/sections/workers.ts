// One file for two workers of a warm pool, the indexing included, against the whole file for one, which needs no index.

import { pathToFileURL } from 'node:url'
import { Piscina } from 'piscina'
import { indexFile } from 'spanlex/file'
import { nodeScript } from '../bundle.js'
import { rowsOf, type Section, sizeFor } from '../context.js'
import type { Task } from '../jobs/objects-worker.js'
import { answering, race } from '../measure.js'
import { ratio, speeds } from '../report.js'
import { withFile } from '../work/files.js'
import { jobJson } from '../work/work.js'

const FILE_BYTES = 50e6
const WORKERS = 2
const OPTIONS = { unmatched: 'token' } as const

export const run: Section = async (context) => {
  const filename = pathToFileURL(nodeScript('jobs/objects-worker.ts')).href
  const rows = await rowsOf(context, async (work) => {
    const bytes = work.repeated(sizeFor(context, FILE_BYTES))
    const workerData = jobJson({ spec: work.spec, options: OPTIONS })
    const pool = new Piscina<Task, number>({
      filename,
      workerData,
      minThreads: WORKERS,
      maxThreads: WORKERS,
      execArgv: [],
    })
    const inParts = async (path: string): Promise<number> => {
      const index = await indexFile(work.lexer, path, OPTIONS)
      const sums = await Promise.all(index.split(WORKERS).map((part) => pool.run({ path, part })))
      return sums.reduce((a, b) => (a + b) & 0x3fffffff)
    }
    try {
      const timings = await withFile(bytes, (path) =>
        race([answering('two workers', () => inParts(path)), answering('one', () => pool.run({ path }))], context),
      )
      return { ...speeds(timings, bytes.length), 'against one': ratio(timings, 'two workers', 'one') }
    } finally {
      await pool.destroy()
    }
  })
  return [{ id: 'workers', title: 'Token objects from one file, on two workers', rows }]
}
