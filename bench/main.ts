// The benchmark. Tables go to standard output as Markdown, and progress to standard error. README.md has the method.

import { writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { resolve } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { SpecError } from 'spanlex'
import { chart } from './chart.js'
import { Mismatch } from './measure.js'
import { type Options, readOptions } from './options.js'
import { formatNumber, formatReport, formatTargets, markdownTable, type Report } from './report.js'
import { SECTIONS } from './sections/index.js'
import { versionOf } from './tools.js'
import { CASES } from './work/cases.js'
import { BadFile, ownCase } from './work/own-case.js'
import { Work } from './work/work.js'

/** npm runs scripts in the package's folder; paths are meant from where the user typed the command. */
function fromUser(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path)
}

function describeMachine(): string {
  const tools = ['re2c', 'flex', 'gcc'].flatMap((tool) => versionOf(tool)?.replace(/ \(.*\)/, '') ?? [])
  return [`${cpus()[0]?.model}, ${cpus().length} cores`, `Node ${process.versions.node}`, ...tools].join('; ')
}

async function loadWorks({ own, cases, sections }: Options): Promise<Work[]> {
  if (sections.every((name) => SECTIONS[name].fixed)) return []
  if (own) return [new Work(await ownCase(fromUser(own.spec), fromUser(own.file)))]
  return CASES.filter(({ name }) => cases.includes(name)).map((source) => new Work(source))
}

async function main(options: Options): Promise<void> {
  setFlagsFromString('--expose-gc')
  globalThis.gc = runInNewContext('gc')
  const works = await loadWorks(options)
  const machine = describeMachine()
  console.log(`# spanlex benchmark\n\n${machine}. Medians of ${options.rounds}, ± half the interquartile range.\n`)

  const inputs = works.map(({ name, source, bytes, lexer, options: scanOptions }) => {
    const tokens = lexer.tokenize(bytes, scanOptions).length
    return { name, origin: source.origin, bytes: bytes.length, tokens }
  })
  const lines = inputs.map(({ name, origin, bytes, tokens }) => [
    name,
    origin,
    formatNumber(bytes / 1e6),
    formatNumber(tokens),
  ])
  if (lines.length > 0) console.log(`${markdownTable([['case', 'input', 'MB', 'tokens'], ...lines], 2)}\n`)

  const reports: Report[] = []
  for (const name of options.sections) {
    const start = performance.now()
    const section = await SECTIONS[name].load()
    for (const report of await section({ works, peers: new Set(options.peers), rounds: options.rounds })) {
      console.log(`${formatReport(report)}\n`)
      reports.push(report)
    }
    console.error(`(${name} took ${Math.round((performance.now() - start) / 1000)} s)`)
  }
  // The targets are set for the built-in work, and say nothing of a user's file.
  if (!options.own) console.log(formatTargets(reports.flatMap((report) => report.targets ?? [])))
  if (options.json) writeFileSync(fromUser(options.json), `${JSON.stringify({ machine, inputs, reports }, null, 2)}\n`)
  if (options.svg) writeFileSync(fromUser(options.svg), chart(reports, machine))
}

try {
  await main(readOptions())
} catch (error) {
  if (!(error instanceof Mismatch || error instanceof SpecError || error instanceof BadFile)) throw error
  console.error(`error: ${error.message}`)
  process.exitCode = 1
}
