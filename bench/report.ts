// What a section finds, as plain data: it is printed as Markdown and saved as JSON.

import type { Timing, Timings } from './measure.js'

export interface Cell {
  value: number
  /** `'x'` marks a ratio. Ratios get a geometric mean. */
  unit: string
  spread?: number
  samplesMs?: number[]
}

export type Cells = Record<string, Cell | undefined>

export interface Row {
  label: string
  cells: Cells
}

export interface Report {
  /** How the summary names it. */
  id: string
  title: string
  rows: Row[]
  notes?: string[]
}

/** What a run saves. */
export interface Results {
  machine: string
  reports: Report[]
  failures: string[]
}

/** Starts a note that explains an empty cell or a missing row. */
export const LEFT_OUT = 'Left out'

function timed(timing: Timing, value: number, unit: string): Cell {
  return { value, unit, spread: timing.samples.length > 1 ? timing.spread : undefined, samplesMs: timing.samples }
}

function mapTimings(timings: Timings, cell: (timing: Timing) => Cell): Cells {
  return Object.fromEntries(Object.entries(timings).map(([name, timing]) => [name, cell(timing)]))
}

export function speeds(timings: Timings, bytes: number): Cells {
  return mapTimings(timings, (timing) => timed(timing, bytes / 1000 / timing.median, 'MB/s'))
}

export function durations(timings: Timings, unit: 'ms' | 'µs' = 'ms', runs = 1): Cells {
  return mapTimings(timings, (timing) => timed(timing, (timing.median * (unit === 'ms' ? 1 : 1000)) / runs, unit))
}

/** The least median time of `others` over that of `name`: how many times as fast `name` is as the best of them. */
export function ratio(timings: Timings, name: string, ...others: string[]): Cell | undefined {
  const medians = others.filter((other) => other in timings).map((other) => timings[other].median)
  if (medians.length === 0 || !(name in timings)) return undefined
  return { value: Math.min(...medians) / timings[name].median, unit: 'x' }
}

export function geomean(cells: Cell[]): number {
  return Math.exp(cells.reduce((sum, { value }) => sum + Math.log(value), 0) / cells.length)
}

/** The units of a report's columns, by name, in the order of the fullest row. */
function columnsOf(rows: Row[]): Map<string, string> {
  const filled = rows.map((row) => Object.entries(row.cells).filter((entry): entry is [string, Cell] => !!entry[1]))
  const cells = filled.sort((a, b) => b.length - a.length).flat()
  return new Map(cells.map(([name, cell]) => [name, cell.unit]))
}

function formatNumber(value: number): string {
  return value >= 100 || Number.isInteger(value) ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3)
}

export function formatCell(cell: Cell | undefined): string {
  if (!cell) return ''
  const spread = cell.spread === undefined ? '' : ` ±${Math.round(cell.spread * 100)}%`
  return formatNumber(cell.value) + (cell.unit === 'x' ? '×' : spread)
}

/** The first `textColumns` columns are aligned left, the rest right. */
export function markdownTable(lines: string[][], textColumns = 1): string {
  const escaped = lines.map((line) => line.map((text) => text.replaceAll('|', '\\|')))
  const widths = escaped[0].map((_, i) => Math.max(3, ...escaped.map((line) => line[i].length)))
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (i < textColumns ? '-' : ':'))
  const pad = (text: string, i: number): string => (i < textColumns ? text.padEnd(widths[i]) : text.padStart(widths[i]))
  return [escaped[0], rule, ...escaped.slice(1)].map((line) => `| ${line.map(pad).join(' | ')} |`).join('\n')
}

function formatRows(rows: Row[]): string {
  if (rows.length === 0) return ''
  const columns = [...columnsOf(rows)]
  const lines = [
    ['', ...columns.map(([name, unit]) => (unit === 'x' ? name : `${name} (${unit})`))],
    ...rows.map((row) => [row.label, ...columns.map(([name]) => formatCell(row.cells[name]))]),
  ]
  if (rows.length > 1 && columns.some(([, unit]) => unit === 'x')) {
    const mean = ([name, unit]: [string, string]): string =>
      unit === 'x' ? formatCell({ value: geomean(rows.flatMap(({ cells }) => cells[name] ?? [])), unit }) : ''
    lines.push(['**geometric mean**', ...columns.map(mean)])
  }
  return markdownTable(lines)
}

export function formatNotes(notes: string[]): string {
  return notes.map((note) => `- ${note}`).join('\n')
}

export function formatReport({ title, rows, notes = [] }: Report): string {
  return [`## ${title}`, formatRows(rows), formatNotes(notes)].filter(Boolean).join('\n\n')
}
