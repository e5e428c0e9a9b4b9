// Runs one section for main.ts, which passes its name and the options as arguments and takes its messages.

import { PEERS } from './context.js'
import type { Options } from './options.js'
import type { Report } from './report.js'
import { SECTIONS } from './sections/index.js'
import { CASES, type Case } from './work/cases.js'
import { ownCase } from './work/own-case.js'

export type Message = { report: Report } | { failure: string }

function send(message: Message): void {
  process.send?.(message)
}

async function casesFor(section: string, { own, cases, check }: Options): Promise<Case[]> {
  if (own) return [await ownCase(own.spec, own.file)]
  const listing = SECTIONS[section]
  const names = cases ?? listing.cases
  const chosen = CASES.filter(({ name }) => names?.includes(name) ?? true)
  return check && !cases && !listing.checksEveryCase ? chosen.slice(0, 1) : chosen
}

const name = process.argv[2]
const options: Options = JSON.parse(process.argv[3])
const section = await SECTIONS[name].load()
const reports = await section({
  cases: await casesFor(name, options),
  peers: new Set(options.peers ?? (options.own ? PEERS : (SECTIONS[name].peers ?? PEERS))),
  rounds: options.rounds,
  check: options.check,
  baseline: options.baseline,
  fail: (failure) => send({ failure }),
})
for (const report of reports) send({ report })
