// Rewrites the figures of docs/performance.md, and leaves its prose. A block of figures stands between
// `<!-- figures: ID -->` and `<!-- end -->`, where ID is a report's id, `summary` or `machine`. After the id,
// `without: a | b` drops columns. Every block is rewritten, so the page never mixes the figures of two builds, and what
// failed is named there, since a missing row changes a mean.

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { BENCH } from './paths.js'
import { formatNotes, formatRows, LEFT_OUT, type Results } from './report.js'
import { summaryTable } from './summary.js'

export const PAGE = join(BENCH, '../docs/performance.md')
const BLOCK = /^(<!-- figures: ([\w-]+)(?: without: ([^\n]+))? -->\n).*?^(?=<!-- end -->)/gms

function figures({ machine, reports, failures }: Results, id: string, without: string[]): string[] {
  if (id === 'machine') return [machine, formatNotes(failures.map((failure) => `Failed in ${failure}`))]
  if (id === 'summary') return [summaryTable(reports)]
  const { rows = [], notes = [] } = reports.find((report) => report.id === id) ?? {}
  return [formatRows(rows, without) || 'Not measured.', formatNotes(notes.filter((note) => note.startsWith(LEFT_OUT)))]
}

export function publish(results: Results): void {
  const block = (_: string, opening: string, id: string, without?: string): string => {
    const parts = figures(results, id, without?.split(' | ') ?? [])
    return `${opening}\n${parts.filter(Boolean).join('\n\n')}\n\n`
  }
  writeFileSync(PAGE, readFileSync(PAGE, 'utf8').replace(BLOCK, block))
}

/** The page's blocks that no report fills, and the reports that it has no block for. */
export function unpaired({ reports }: Results): string[] {
  const blocks = Array.from(readFileSync(PAGE, 'utf8').matchAll(BLOCK), ([, , id]) => id)
  const ids = ['machine', 'summary', ...reports.map(({ id }) => id)]
  return [...blocks, ...ids].filter((id) => !blocks.includes(id) || !ids.includes(id))
}
