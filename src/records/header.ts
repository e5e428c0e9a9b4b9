// Finds the separator and the header at the top of a CSV file.
//
// The top is read under each separator side by side, and the first row that will do is the header. If it will do under
// several, the rows after it decide. Nothing is decided on a row that has not come whole, so the answer does not depend on
// how the file arrives.

import { Loan } from '../runtime/tokens/arrays.js'
import type { RowTable } from '../runtime/tokens/cells.js'
import { MOST_COLUMNS, ROW_TOO_LONG } from '../table/rows.js'
import { listed, RecordError, type RowPlace, rowTooLong } from './errors.js'
import { TOP_ROWS, type Top } from './format.js'

/** The rows after the header that choose between separators. */
const WITNESSES = 10
/** The most rows that an error shows. */
const SHOWN_ROWS = 3

export interface TopRow {
  readonly separator: string
  readonly start: RowPlace
  readonly next: RowPlace
  /** None, if the row is empty or bad. */
  readonly cells: string[]
  readonly isBad: boolean
  readonly isTooLong: boolean
}

export interface Wanted {
  /** In order of preference. */
  readonly separators: readonly string[]
  readonly names?: readonly string[]
  readonly decimal?: string
  /** Whether the header may show that a space belongs to the separator. */
  readonly maySpace: boolean
}

export function unquote(written: string): string {
  return written.replaceAll('""', '"')
}

const loosely = (name: string): string => name.trim().toLowerCase().normalize()

/** The first cell with this name, or -1. */
export function findName(header: readonly string[], name: string): number {
  const exact = header.indexOf(name)
  return exact >= 0 ? exact : header.map(loosely).indexOf(loosely(name))
}

function cellTexts({ source }: Top, { widths: [length = 0], column }: RowTable): string[] {
  return Array.from({ length }, (_, index) => {
    const { starts, ends } = column(index)
    const [start, end] = [starts[0], ends[0]]
    return end < 0 ? unquote(source.slice(start, ~end)) : source.slice(start, end)
  })
}

/** Undefined if the row has not come whole. */
function rowAt(top: Top, separator: string, start: RowPlace): TopRow | undefined {
  const syntax = { kind: 'csv', separator, width: MOST_COLUMNS } as const
  const table = top.reader.read(syntax, top, start.offset, start.offset + 1, new Loan(false))
  const isTooLong = table.outcome === ROW_TOO_LONG
  if (table.next === start.offset && !isTooLong) return undefined
  const next = { offset: table.next, line: start.line + table.lineCount }
  return { separator, start, next, cells: cellTexts(top, table), isBad: table.outcome > ROW_TOO_LONG, isTooLong }
}

/** Whether a row is typed as `a, b, c` is. The space may be left out before a quote. */
function isSpaced({ source }: Top, { separator, start, next }: TopRow): boolean {
  const [, ...rest] = source
    .slice(start.offset, next.offset)
    .trimEnd()
    .replace(/"[^"]*"/g, '"')
    .split(separator)
  return rest.some((cell) => cell[0] === ' ') && rest.every((cell) => /^( [^ ]|"| ?$)/.test(cell))
}

/** The widths of the rows after one, or undefined if they have not come. */
function widthsAfter(top: Top, header: TopRow): number[] | undefined {
  const widths: number[] = []
  for (let row = header; widths.length < WITNESSES && !row.isTooLong; ) {
    const next = rowAt(top, row.separator, row.next)
    if (!next) return top.isLast ? widths : undefined
    if (next.cells.length || next.isBad) widths.push(next.cells.length)
    row = next
  }
  return widths
}

/** Chooses among the readings of one row. */
function likeliest(top: Top, readings: readonly TopRow[], { names, decimal }: Wanted): TopRow | undefined {
  const wide = readings.filter(({ cells }) => cells.length > 1)
  if (wide.length === 1 || readings.length === 1 || (names && !wide.length)) return wide[0] ?? readings[0]
  let best = { row: readings[0], score: 0 }
  for (const row of wide.length ? wide : readings.filter(({ separator }) => separator !== decimal)) {
    const widths = widthsAfter(top, row)
    if (!widths) return undefined
    const count = (width: number): number => widths.filter((other) => other === width).length
    // One cell above a table is a title. With the table's separator, the rows are refused and not taken for one column.
    const width = wide.length ? row.cells.length : widths.find((width) => width > 1 && 2 * count(width) > widths.length)
    // A comma is the likeliest of them to be in every row by chance, as in `3,5;2`, so it loses a tie.
    const score = width ? count(width) * MOST_COLUMNS + width - Number(row.separator[0] === ',') / 2 : 0
    if (score > best.score) best = { row, score }
  }
  return best.row
}

function noHeader(seen: readonly TopRow[], names: readonly string[]): RecordError {
  if (!seen.length) {
    return new RecordError(`The file is empty, so it has no header with ${listed(names)}.`, {
      code: 'header',
      line: 1,
      offset: 0,
      text: '',
    })
  }
  const lacks = ({ cells }: TopRow): string[] => names.filter((name) => findName(cells, name) < 0)
  const ranked = [...seen].sort((a, b) => lacks(a).length - lacks(b).length || b.cells.length - a.cells.length)
  const [best] = ranked
  const isNear = lacks(best).length < names.length
  const rows = isNear ? [best] : seen.filter(({ separator }) => separator[0] === best.separator[0]).slice(0, SHOWN_ROWS)
  const found = rows.map(({ start, cells, isBad }) => {
    return `Line ${start.line} has ${isBad ? 'a quote that is never closed' : listed(cells)}.`
  })
  const isGarbled = rows.some(({ cells }) => cells.join().includes('\ufffd'))
  if (isGarbled) found.push("The file may need an encoding, such as 'windows-1252'.")
  const message = `No row near the top is a header with ${listed(lacks(best))}${isNear ? ' and the other columns' : ''}.`
  return new RecordError([message, ...found].join(' '), { code: 'header', ...rows[0].start, text: '' })
}

/**
 * The first row with all of the names, from `first` on. It is null if there are neither rows nor names, and undefined to
 * ask for more.
 */
export function findHeader(top: Top, first: RowPlace, wanted: Wanted): TopRow | null | undefined {
  const { separators, names, maySpace } = wanted
  const places = new Map(separators.map((separator) => [separator, first]))
  const seen: TopRow[] = []
  for (let count = 0; count < TOP_ROWS && places.size; ) {
    const offset = Math.min(...Array.from(places.values(), (place) => place.offset))
    if (offset >= top.source.length && top.isLast) break
    const readings: TopRow[] = []
    for (const [separator, place] of places) {
      if (place.offset > offset) continue
      let row = rowAt(top, separator, place)
      if (row && maySpace && isSpaced(top, row)) row = rowAt(top, `${separator} `, place)
      if (!row) return undefined
      if (row.isTooLong && places.size === 1) throw rowTooLong(place, top.longestRow, true)
      if (row.isTooLong) places.delete(separator)
      else {
        places.set(separator, row.next)
        readings.push(row)
      }
    }
    if (!readings.length || readings.some(({ cells, isBad }) => !cells.length && !isBad)) continue
    const fits = readings.filter(({ cells }) => (names ?? []).every((name) => findName(cells, name) >= 0))
    if (fits.length) return likeliest(top, fits, wanted)
    seen.push(...readings)
    count++
  }
  if (names?.length) throw noHeader(seen, names)
  return null
}
