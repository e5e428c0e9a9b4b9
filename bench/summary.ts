// The main ratios of a run, one to a line: the geometric mean of a report's column, and its worst row.

import { column, formatCell, geomean, markdownTable, type Report } from './report.js'

type Headline = [what: string, against: string, report: string, column: string]

const FASTER_PEER = 'the faster of moo and Chevrotain'

const HEADLINES: Headline[] = [
  ['Total length of each kind of token', 'moo', 'lengths', 'against moo'],
  ['Count each distinct name', 'moo and a Map', 'names', 'against moo'],
  ['A sum by key of a log', 'a RegExp on each line', 'records-log', 'against the faster'],
  ['A sum by key of a CSV file', 'uDSV', 'records-csv', 'against the faster'],
  ['A sum by key of JSON Lines', '`JSON.parse` on each line', 'records-json', 'against the faster'],
  ['An object for each token', 'moo', 'objects', 'iterate against moo'],
  ['The same by `spanlex/moo`', 'moo', 'objects', 'spanlex/moo against moo'],
  ['Objects from 100 characters', 'moo', 'short', 'iterate against moo'],
  ['`scanFile` of a path', '`scan` of the bytes in memory', 'file', 'scanFile against scan'],
  ['`scanFile` of a Blob in Chromium', 'only reading it', 'blob', 'scanFile against reading'],
  ['`indexFile`', '`scanFile`', 'index', 'against scanFile'],
  ['The sum of a CSV column on two workers', 'one worker', 'workers', 'against one'],
  ['A keystroke and a screen in 10 MB', 'one `scan`', 'document', 'keystroke against scan'],
  ['`scan(bytes)`', 'native re2c', 'scan', 'against re2c'],
  ['`scan(bytes)`, held-out files', 'native re2c', 'held-out-scan', 'against re2c'],
  ['`tokenize(string)`', FASTER_PEER, 'tokenize', 'against moo or Chevrotain'],
  ['`tokenize(string)`, held-out files', FASTER_PEER, 'held-out-tokenize', 'against moo or Chevrotain'],
  ['`tokenize(string)` in Chromium', FASTER_PEER, 'browser', 'against moo or Chevrotain'],
]

/** Has a line for each headline that the reports have figures for. */
export function summaryTable(reports: Report[]): string {
  const lines = HEADLINES.flatMap(([what, against, id, name]) => {
    const rows = reports.find((report) => report.id === id)?.rows ?? []
    const mean = geomean(rows, name)
    if (mean === undefined) return []
    const worst = Math.min(...column(rows, name))
    const label = rows.find(({ cells }) => cells[name]?.value === worst)?.label
    return [
      [what, against, formatCell({ value: mean, unit: 'x' }), `${formatCell({ value: worst, unit: 'x' })}, ${label}`],
    ]
  })
  return markdownTable([['Job', 'Against', 'Times as fast', 'Worst case'], ...lines], 2)
}
