// The benchmark. Each section runs in a process of its own, so that it finds the JIT as no other section left it, and
// so that a crash or a hang costs only that section. The results are saved after each one. Tables go to standard output
// as Markdown, and progress to standard error. README.md has the method.

import { fork } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { join } from 'node:path'
import { compile, SpecError } from 'spanlex'
import { type Options, readOptions } from './options.js'
import { BENCH } from './paths.js'
import { publish } from './publish.js'
import { formatReport, LEFT_OUT, type Results } from './report.js'
import type { Message } from './section-process.js'
import { summaryTable, unmeasured } from './summary.js'
import { versionOf } from './tools.js'
import { BadFile, ownCase } from './work/own-case.js'

/** Far more than any section needs, even one that first compiles every C scanner. */
const PATIENCE_MS_A_ROUND = 120_000

function describeMachine(): string {
  const tools = ['re2c', 'flex', 'gcc'].flatMap((tool) => {
    const version = versionOf(tool)?.match(/\d+(?:\.\d+)+(?= |$)/)
    return version ? `${tool} ${version[0]}` : []
  })
  return [`${cpus()[0]?.model}, ${cpus().length} cores`, `Node ${process.versions.node}`, ...tools].join('; ')
}

async function runSection(name: string, options: Options, results: Results): Promise<void> {
  results.failures = results.failures.filter((failure) => !failure.startsWith(`${name}: `))
  const fail = (message: string): void => {
    results.failures.push(`${name}: ${message.split('\n')[0]}`)
    console.error(`error: ${name}: ${message}`)
  }
  const child = fork(join(BENCH, 'section-process.ts'), [name, JSON.stringify(options)], {
    execArgv: [...process.execArgv, '--expose-gc'],
    timeout: PATIENCE_MS_A_ROUND * Math.max(5, options.rounds),
  })
  child.on('message', (message: Message) => {
    if ('failure' in message) return fail(message.failure)
    if (!options.check) console.log(`${formatReport(message.report)}\n`)
    else for (const note of message.report.notes ?? []) if (note.startsWith(LEFT_OUT)) console.error(`  ${note}`)
    results.reports = [...results.reports.filter(({ id }) => id !== message.report.id), message.report]
  })
  const [code, signal] = await once(child, 'close')
  if (code !== 0) fail(`its process ended with ${signal ?? `code ${code}`}`)
}

async function main(options: Options): Promise<void> {
  // A fault in the user's files is told once, not by every section.
  if (options.own) compile((await ownCase(options.own.spec, options.own.file)).spec())
  const machine = `${describeMachine()}. Medians of ${options.rounds}, ± half the interquartile range.`
  const results: Results = options.amend
    ? JSON.parse(readFileSync(options.amend, 'utf8'))
    : { machine, reports: [], failures: [] }
  if (!options.check) console.log(`# spanlex benchmark\n\n${machine}\n`)
  const waiting = options.sections.values()
  const runWaiting = async (): Promise<void> => {
    for (const name of waiting) {
      const start = performance.now()
      await runSection(name, options, results)
      if (!options.check) writeFileSync(options.json, `${JSON.stringify(results, null, 2)}\n`)
      console.error(`(${name} took ${Math.round((performance.now() - start) / 1000)} s)`)
    }
  }
  // A check times nothing, so its sections can share the machine.
  await Promise.all(Array.from({ length: options.check ? availableParallelism() : 1 }, runWaiting))
  if (options.isWhole && results.failures.length === 0) {
    for (const job of unmeasured(results.reports)) results.failures.push(`summary: no figure for "${job}"`)
  }
  if (!options.check) {
    if (!options.own) console.log(`## Summary\n\n${summaryTable(results.reports)}\n`)
    console.error(`The results are in ${options.json}`)
    if (options.publish) publish(results)
  } else if (results.failures.length === 0) {
    console.log(`All contenders agree, in ${results.reports.flatMap(({ rows }) => rows).length} rows.`)
  }
  for (const failure of results.failures) console.error(`failed: ${failure}`)
  if (results.failures.length > 0) process.exitCode = 1
}

try {
  await main(readOptions())
} catch (error) {
  if (!(error instanceof SpecError || error instanceof BadFile)) throw error
  console.error(`error: ${error.message}`)
  process.exitCode = 1
}
