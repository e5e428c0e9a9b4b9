// Lines that a RegExp splits into groups.

import { searchPattern } from '../captures/search.js'
import type { ByteStream, FileSource } from '../file/types.js'
import { startBulk } from '../runtime/tokens/cells.js'
import { findGroups } from '../runtime/tokens/groups.js'
import { isRegExp } from '../spec/shape.js'
import { badRow } from './errors.js'
import { type Format, namedColumns } from './format.js'
import { scanRecords } from './scan.js'
import type { LinesOptions, OnRows, RecordResult } from './types.js'

function linesFormat(regexp: RegExp): Format {
  const pattern = searchPattern(regexp)
  return {
    syntax: { kind: 'lines' },
    ...namedColumns([...pattern.names], 'A column is a named group, such as (?<status>\\d+).'),
    sheet(table, source, loan) {
      const { starts, ends } = table.column(0)
      startBulk()
      const [whole, ...groups] = findGroups(pattern, source, starts, ends, loan)
      const refused: number[] = []
      for (let row = 0; row < starts.length; row++) if (whole.starts[row] < 0) refused.push(row)
      return { spans: (index) => groups[index], refused: { rows: refused, starts, ends } }
    },
    explain(place, text) {
      const unseen = !text.trim() ? ', and has only blanks' : text !== text.trim() ? ', and has a blank at one end' : ''
      return badRow('unmatched', place, `does not match the pattern${unseen}`, text)
    },
  }
}

/** Tries a RegExp on each line of a file, and calls `onRows` with one batch after another. Its named groups are the columns. */
export async function scanLines(
  file: FileSource | ByteStream,
  pattern: RegExp,
  onRows: OnRows,
  options: LinesOptions = {},
): Promise<RecordResult> {
  if (!isRegExp(pattern)) throw new TypeError('scanLines takes a file, a RegExp and a function for each batch')
  return scanRecords(file, onRows, { ...options, decimal: options.decimal ?? '.' }, linesFormat(pattern))
}
