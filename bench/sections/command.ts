// `spanlex lex` on a large CSV file, timed from outside with its output thrown away, and beside another build's if one
// is named. What they print is checked on one copy of the table, since the rows of the whole file come to gigabytes.

import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { compile, type Token } from 'spanlex'
import { type Context, rowsFor, type Section, sizeFor } from '../context.js'
import { contender, race, verify } from '../measure.js'
import { BENCH, COMMAND } from '../paths.js'
import { type Cells, durations, ratio, speeds } from '../report.js'
import { csvTable, example, withFile } from '../work/files.js'

const FILE_BYTES = 100e6
const CHECKED_BYTES = 1e6
/** A run takes seconds. */
const MOST_ROUNDS = 3
const ROOT = join(BENCH, '..')

function lex(root: string, path: string, output: 'pipe' | 'ignore'): string {
  const args = [join(root, COMMAND), 'lex', join(ROOT, 'examples/csv.json'), path, '--format', 'jsonl']
  return execFileSync(process.execPath, args, {
    stdio: ['ignore', output, 'inherit'],
    encoding: 'utf8',
    maxBuffer: 1e9,
    env: {},
  })
}

function digest(rows: Iterable<Token>): string {
  const hash = createHash('sha256')
  for (const { type, text, start, end, line, col } of rows)
    hash.update(JSON.stringify([type, text, start, end, line, col]))
  return hash.digest('hex')
}

async function measure(context: Context, table: string): Promise<Cells> {
  const builds = Object.entries({ 'spanlex lex': ROOT, ...(context.baseline && { baseline: context.baseline }) })
  const sample = csvTable(table, sizeFor(context, CHECKED_BYTES))
  await withFile(sample, (path) =>
    verify([
      { name: 'tokenize', checksum: () => digest(compile(example('csv')).tokenize(sample)) },
      ...builds.map(([name, root]) => ({
        name,
        checksum: () =>
          digest(
            lex(root, path, 'pipe')
              .trimEnd()
              .split('\n')
              .map((row) => JSON.parse(row)),
          ),
      })),
    ]),
  )
  const bytes = csvTable(table, sizeFor(context, FILE_BYTES))
  const timings = await withFile(bytes, (path) =>
    race(
      builds.map(([name, root]) => contender(name, () => lex(root, path, 'ignore'))),
      { rounds: context.check ? 1 : Math.min(context.rounds, MOST_ROUNDS), long: true },
    ),
  )
  return {
    time: durations(timings)['spanlex lex'],
    ...speeds(timings, bytes.length),
    'against the baseline': ratio(timings, 'spanlex lex', 'baseline'),
  }
}

export const run: Section = async (context) => {
  const rows = await rowsFor(context, [{ name: 'zipcodes.csv' }], ({ name }) => measure(context, name))
  return [{ id: 'command', title: 'spanlex lex --format jsonl', rows }]
}
