// CSV: which cell a column is, and what is wrong with a bad row.

import type { ByteStream, FileSource } from '../file/types.js'
import type { RowTable } from '../runtime/tokens/cells.js'
import { MOST_COLUMNS, OPEN_QUOTE } from '../table/rows.js'
import { badRow, type RecordError, type RowPlace } from './errors.js'
import { type Format, noColumn, type Top } from './format.js'
import { findHeader, findName, type TopRow, unquote } from './header.js'
import { scanRecords } from './scan.js'
import type { CsvOptions, OnRows, RecordResult } from './types.js'

const SEPARATORS = [',', ';', '\t', '|']
/** Excel's way to declare a separator. As it saves the file again, it may quote the line or pad it. */
const DECLARATION = /^"?sep=([^\0"\r\n\x80-\uffff])"?\1*(\r\n?|\n|$)/i
const LONGEST_DECLARATION = 1024

const numbered = (count: number): string[] => Array.from({ length: count }, (_, index) => String(index))

const isColumn = (column: unknown): boolean => typeof column === 'string' || Number.isInteger(column)

const widest = ({ widths }: RowTable): number => widths.reduce((most, width) => Math.max(most, width), 0)

/** Undefined if there are only numbers. */
function namesIn(columns: CsvOptions['columns']): string[] | undefined {
  const names = columns?.filter((column) => typeof column === 'string')
  return names?.length ? names : undefined
}

function explainQuote(place: RowPlace, text: string, before: string): RecordError {
  const lines = before.split(/\r\n?|\n/)
  const where = `${lines.length > 1 ? `${lines.length - 1} lines down, ` : ''}at column ${lines[lines.length - 1].length + 1}`
  return badRow('quote', place, `has a quote that is never closed, ${where} (inside quotes, write a quote as "")`, text)
}

/** `first` is the first row, or where the rows would start in a file that has none. */
function csvFormat(first: TopRow, { columns, header = true }: CsvOptions): Format {
  const { cells, separator } = first
  const names = header ? cells.slice(0, cells.findLastIndex(Boolean) + 1) : (namesIn(columns) ?? numbered(cells.length))
  const width = header && cells.length ? cells.length : MOST_COLUMNS
  const firsts = new Map(names.map((name, index) => [name, index] as const).reverse())
  const keys = columns?.map((column) => [String(column), column] as const)
  // A name that an earlier column has would hide that one.
  const allKeys = names.map((name, index) => {
    let key = name
    while ((firsts.get(key) ?? index) !== index) key += `_${index}`
    return [key, index] as const
  })
  return {
    syntax: { kind: 'csv', separator, width },
    body: header ? first.next : first.start,
    columns: names,
    keys: (table) => keys ?? (header ? allKeys : numbered(widest(table)).map((key, index) => [key, index])),
    indexOf(column) {
      const index = typeof column === 'string' ? (firsts.get(column) ?? findName(names, column)) : column
      if (index >>> 0 !== index || index >= width) throw noColumn(column, names)
      return index
    },
    nameOf: (index) => (header || namesIn(columns) ? (names[index] ?? index) : index),
    sheet: (table) => ({ spans: table.column }),
    unescape: unquote,
    explain(place, text, { outcome, badDetail }, before) {
      if (outcome === OPEN_QUOTE) return explainQuote(place, text, before())
      if (width === MOST_COLUMNS) return badRow('cells', place, `has more than the limit of ${width} cells`, text)
      const advice =
        width === 1 && !columns
          ? 'if that is a title, pass `columns`; if the file has one column, pass another `separator`'
          : `a cell with ${JSON.stringify(separator)} in it needs quotes`
      const reason = `has ${badDetail} cells, and the header on line ${first.start.line} has ${width} (${advice})`
      return badRow('cells', place, reason, text)
    },
  }
}

function readTop(top: Top, options: CsvOptions): Format | undefined {
  const { source, isLast } = top
  const { separator, columns, header = true, decimal } = options
  const opening = source.slice(0, Math.min(source.length, LONGEST_DECLARATION))
  const [declaration = '', declared] = DECLARATION.exec(opening) ?? []
  if (declaration.length === source.length && !isLast) return undefined
  const start = { offset: declaration.length, line: declaration ? 2 : 1 }
  const given = separator ?? declared
  // One column of numbers with a decimal comma is not two.
  const separators = given ? [given] : decimal === ',' ? [...SEPARATORS.slice(1), ','] : SEPARATORS
  const first = findHeader(top, start, {
    separators,
    names: header ? namesIn(columns) : undefined,
    decimal,
    maySpace: header && !separator,
  })
  if (first === undefined) return undefined
  if (first?.isBad && header) {
    // With no header there are no rows, so this one cannot be left out.
    const text = source.slice(first.start.offset, first.next.offset).trimEnd()
    throw badRow('header', first.start, 'is the header, and has a quote that is never closed, or too many cells', text)
  }
  const none = { separator: separators[0], start, next: start, cells: [], isBad: false, isTooLong: false }
  return csvFormat(first ?? none, options)
}

/** Reads a CSV file of any size, and calls `onRows` with one batch of rows after another. */
export async function scanCsv<const C extends string = string>(
  file: FileSource | ByteStream,
  onRows: OnRows<C>,
  options: CsvOptions<C> = {},
): Promise<RecordResult> {
  const { separator, columns, decimal = '.' } = options
  if (columns !== undefined && !(Array.isArray(columns) && columns.every(isColumn))) {
    throw new TypeError('columns must be an array of names or numbers')
  }
  if (separator !== undefined && !(typeof separator === 'string' && /^[^\0"\r\n\x80-\uffff] ?$/.test(separator))) {
    throw new RangeError(
      `separator must be one ASCII character, and no quote or line end, not ${JSON.stringify(separator)}`,
    )
  }
  return scanRecords(file, onRows as OnRows, { ...options, decimal }, (top) => readTop(top, options))
}
