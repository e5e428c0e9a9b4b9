// The headlines of a run: for each job, the geometric mean of its inputs and the worst of them.

import { type Cell, formatCell, geomean, LEFT_OUT, markdownTable, type Report } from './report.js'

/** `rows` chooses some of the report's rows by their labels. */
type Headline = [job: string, against: string, report: string, column: string, rows?: RegExp]

const FASTER = 'against the faster'
const BYTES = 'bytes against RegExp'
const LEXERS = 'sticky loop or moo'

const HEADLINES: Headline[] = [
  ['Sum by key: log', 'a RegExp per line', 'records-log', FASTER],
  ['Sum by key: CSV', 'uDSV', 'records-csv', FASTER],
  ['Sum by key: JSON Lines', '`JSON.parse`', 'records-json', FASTER],
  ['Sum CSV on two workers', 'one worker', 'workers', 'against one', /with positions/],
  ['Search bytes', 'one RegExp', 'search', BYTES],
  ['Search a string', 'one RegExp', 'search', 'string against RegExp'],
  ['Lex by word lists', 'one RegExp', 'words', BYTES],
  ['Redact 60 MB', '`String.replace`', 'redact', 'against String.replace'],
  ['Count names in code', LEXERS, 'names', FASTER],
  ['`scan`, held-out files', 'native re2c', 'held-out-scan', 'against re2c'],
  ['Token objects', LEXERS, 'objects', FASTER],
  ['The same, 100 characters', LEXERS, 'short', FASTER],
  ['`spanlex/moo`', 'moo', 'objects', 'spanlex/moo against moo'],
  ['Scan each language', '', 'languages', 'file by file'],
  ['Start-up, five rules', 'moo', 'cold', 'time over peer', /^Five.*import/],
  ['Start-up, saved JavaScript', 'acorn', 'cold', 'time over peer', /saved.*import/],
  ['Longest pause', '', 'pauses', 'longest later one'],
]

/** The headline's figures, from the least. A ratio says how many times as fast spanlex is. */
function cellsOf(reports: Report[], [, , id, column, chosen]: Headline): Cell[] {
  const rows = reports.find((report) => report.id === id)?.rows ?? []
  return rows
    .flatMap(({ label, cells }) => (chosen?.test(label) === false ? [] : (cells[column] ?? [])))
    .map(({ value, unit }) => ({ value: column.startsWith('time over') ? 1 / value : value, unit }))
    .sort((a, b) => a.value - b.value)
}

/** Has a line for each headline that the reports have figures for. */
export function summaryTable(reports: Report[]): string {
  const lines = HEADLINES.flatMap((headline) => {
    const cells = cellsOf(reports, headline)
    if (cells.length === 0) return []
    const { unit } = cells[0]
    const format = (value: number): string => formatCell({ value, unit }) + (unit === 'x' ? '' : ` ${unit}`)
    const worst = cells[unit === 'ms' ? cells.length - 1 : 0]
    return [
      [
        headline[0],
        headline[1],
        `${cells.length}`,
        format(geomean(cells)),
        cells.length > 1 ? format(worst.value) : '',
      ],
    ]
  })
  return markdownTable([['Job', 'Against', 'Inputs', 'Result', 'Worst'], ...lines], 2)
}

/** The jobs that have no figure, although no peer was left out: a headline then names a row or column that is gone. */
export function unmeasured(reports: Report[]): string[] {
  const lacksPeer = (id: string): boolean =>
    reports.some((report) => report.id === id && report.notes?.some((note) => note.startsWith(LEFT_OUT)))
  return HEADLINES.filter((line) => cellsOf(reports, line).length === 0 && !lacksPeer(line[2])).map(([job]) => job)
}
