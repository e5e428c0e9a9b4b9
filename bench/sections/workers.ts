// The sum of a column of a CSV file by `mapParts` on two workers of a warm pool, against the whole file on one.

import { pathToFileURL } from 'node:url'
import { Piscina } from 'piscina'
import { mapParts, type PartResult } from 'spanlex/file'
import { nodeScript } from '../bundle.js'
import { type Context, rowsFor, type Section, sizeFor } from '../context.js'
import type { Task } from '../jobs/sum-worker.js'
import { answering, type Contender, race } from '../measure.js'
import { type Cells, ratio, speeds } from '../report.js'
import { withFile } from '../work/files.js'
import { repeatedRows, TABLES } from '../work/records.js'

const FILE_BYTES = 300e6
const WORKERS = 2
/** Amdahl's law gives the most that these many cores could gain. */
const CORES = [8, 64]

type Pool = Piscina<Task, PartResult<number>>

/** The time before `mapParts` first calls its task, which no worker shares. */
function serialContender(path: string, count: number, positions: boolean): Contender {
  async function time(times: number): Promise<number> {
    let total = 0
    for (let i = 0; i < times; i++) {
      const start = performance.now()
      let first: number | undefined
      const stop = (): PartResult<0> => {
        first ??= performance.now()
        return { seam: { from: null }, value: 0 }
      }
      await mapParts(path, count, stop, { positions })
      total += (first as number) - start
    }
    return total
  }
  return { name: `serial, ${count} parts`, time }
}

async function cellsOf(context: Context, pool: Pool, task: Task, size: number, positions: boolean): Promise<Cells> {
  const inParts = async (): Promise<number> => {
    const sums = await mapParts(task.path, WORKERS, (part) => pool.run({ ...task, part }), { positions })
    return sums.reduce((a, b) => a + b)
  }
  const racers = [answering('two workers', inParts), answering('one', async () => (await pool.run(task)).value)]
  const serial = [WORKERS, ...CORES].map((count) => serialContender(task.path, count, positions))
  const timings = await race([...racers, ...serial], context)
  const [share, ...shares] = serial.map(({ name }) => timings[name].median / timings.one.median)
  const bounds = CORES.map((cores, at) => [
    `at most, ${cores} cores`,
    { value: 1 / (shares[at] + 1 / cores), unit: 'x' },
  ])
  return {
    ...speeds({ 'two workers': timings['two workers'], one: timings.one }, size),
    'against one': ratio(timings, 'two workers', 'one'),
    'serial share': { value: 100 * share, unit: '%' },
    ...Object.fromEntries(bounds),
  }
}

export const run: Section = async (context) => {
  const filename = pathToFileURL(nodeScript('jobs/sum-worker.ts')).href
  const pool: Pool = new Piscina({ filename, minThreads: WORKERS, maxThreads: WORKERS, execArgv: [] })
  const [table] = TABLES
  const bytes = repeatedRows(table, sizeFor(context, FILE_BYTES), true)
  const ways = [
    { name: 'with positions', positions: true },
    { name: 'positions: false', positions: false },
  ]
  try {
    const rows = await withFile(bytes, (path) =>
      rowsFor(context, ways, ({ positions }) =>
        cellsOf(context, pool, { path, column: table.value }, bytes.length, positions),
      ),
    )
    return [{ id: 'workers', title: 'The sum of a column of one CSV file, on two workers', rows }]
  } finally {
    await pool.destroy()
  }
}
