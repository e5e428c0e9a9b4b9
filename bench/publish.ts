// Writes a run's figures: the summary into docs/performance.md, between its two marks, and every table into RESULTS.md.
// What failed is named on both pages, since a missing row changes a mean.

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { BENCH } from './paths.js'
import { formatNotes, formatReport, type Results } from './report.js'
import { summaryTable } from './summary.js'

const MANUAL = join(BENCH, '../docs/performance.md')
const TABLES = join(BENCH, 'RESULTS.md')
const BLOCK = /(?<=<!-- figures -->\n).*?(?=<!-- end -->)/s

export function publish({ machine, reports, failures }: Results): void {
  const heading = [machine, formatNotes(failures.map((failure) => `Failed in ${failure}`))].filter(Boolean)
  const lead =
    '# Results\n\n`npm run bench -- --publish` writes this page. [README.md](README.md) explains the sections.'
  writeFileSync(TABLES, `${[lead, ...heading, ...reports.map(formatReport)].join('\n\n')}\n`)
  const manual = readFileSync(MANUAL, 'utf8')
  if (!BLOCK.test(manual)) throw new Error(`${MANUAL} has lost the marks round its figures`)
  const summary = [...heading, summaryTable(reports)].join('\n\n')
  writeFileSync(
    MANUAL,
    manual.replace(BLOCK, () => `\n${summary}\n\n`),
  )
  console.error(`The figures are in ${MANUAL} and ${TABLES}`)
}
