// From a file on disk to a copy without its secrets: `replaceFile` against `String.replace` with one RegExp. Each run is a
// new process, so starting and compiling count.

import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { nodeScript } from '../bundle.js'
import { type Context, rowsFor, type Section, sizeFor } from '../context.js'
import { type Contender, race, verify } from '../measure.js'
import { type Cells, durations, ratio } from '../report.js'
import { cSource, pythonSource, readAll, repeatTo, withFile } from '../work/files.js'
import { accessLog } from '../work/generate.js'
import { SECRETS, withSecrets } from '../work/secrets.js'

const FILE_BYTES = 60e6
const WAYS = ['replaceFile', 'String.replace']

/** Some patterns start by taking in the front of a variable's name. That alone makes the RegExp ten times slower. */
const FRONT = '[\\w.-]{0,50}?'
const WITHOUT_FRONTS = Object.fromEntries(
  Object.entries(SECRETS).map(([type, source]) => [type, source.replace(FRONT, '')]),
)

function sourceCode(): string {
  const scripts = ['typescript/lib', 'prettier', 'bootstrap', 'x11', '@types/node', 'undici']
  return [cSource(), pythonSource(), ...scripts.map((folder) => readAll(folder, /\.(?:m?js|d\.ts|s?css)$/))].join('\n')
}

const log = (size: number): string => accessLog(size / 6)

const JOBS = [
  { name: 'source code', text: sourceCode, patterns: WITHOUT_FRONTS, mostRounds: 2 },
  { name: 'access log', text: log, patterns: WITHOUT_FRONTS, mostRounds: 3 },
  { name: 'access log, whole names', text: log, patterns: SECRETS, mostRounds: 1 },
]

async function measure(context: Context, { text, patterns, mostRounds }: (typeof JOBS)[number]): Promise<Cells> {
  const script = nodeScript('jobs/redact.ts')
  const size = sizeFor(context, FILE_BYTES)
  const bytes = repeatTo(size, Buffer.from(withSecrets(text(size).slice(0, size)))).subarray(0, size)
  return withFile(bytes, async (path) => {
    writeFileSync(`${path}.json`, JSON.stringify(patterns))
    const redacting = (name: string): Contender => ({
      name,
      time() {
        rmSync(`${path}.${name}`, { force: true })
        const start = performance.now()
        execFileSync(process.execPath, [script, name, `${path}.json`, path, `${path}.${name}`], { env: {} })
        return performance.now() - start
      },
    })
    const digest = (way: string): string =>
      createHash('sha256')
        .update(readFileSync(`${path}.${way}`))
        .digest('hex')
    try {
      const timings = await race(WAYS.map(redacting), {
        ...context,
        rounds: Math.min(context.rounds, mostRounds),
        long: true,
      })
      // A run is too long to repeat for its answer, so the last one's output is compared.
      await verify(WAYS.map((name) => ({ name, checksum: () => digest(name) })))
      return { ...durations(timings), 'against String.replace': ratio(timings, 'replaceFile', 'String.replace') }
    } finally {
      for (const suffix of ['json', ...WAYS]) rmSync(`${path}.${suffix}`, { force: true })
    }
  })
}

export const run: Section = async (context) => [
  {
    id: 'redact',
    title: 'Redacting 60 MB from disk by 150 patterns, in a new process',
    rows: await rowsFor(context, JOBS, (job) => measure(context, job)),
    notes: [
      'The source code has minified files and base64, on which the RegExp is at its slowest. The log is generated.',
      `With whole names, a fifth of the patterns start with \`${FRONT}\`. That row is one run, and the others two or three.`,
    ],
  },
]
