import { brand } from '../contract/errors.js'

export type RecordErrorCode = 'header' | 'cells' | 'quote' | 'json' | 'unmatched' | 'number' | 'limit'

/** A place in a file. The line is NaN in a part that has no positions. */
export interface RowPlace {
  readonly line: number
  readonly offset: number
}

/** A row or a cell that cannot be read. */
export class RecordError extends Error {
  override readonly name = 'RecordError'
  declare readonly code: RecordErrorCode
  /** The line that the row starts on. It is NaN in a part that has no positions, unless the scan is rejected with it. */
  declare readonly line: number
  /** A place on that line, counted as the offsets of tokens are. */
  declare readonly offset: number
  /** The row as it is written, or for the code `number` the cell's text. It is empty for `limit` and `header`. */
  declare readonly text: string
  /** For the code `number`. */
  declare readonly column?: string | number

  constructor(message: string, details: RowPlace & { code: RecordErrorCode; text: string; column?: string | number }) {
    super(message)
    Object.assign(this, details)
  }

  static {
    brand(RecordError, 'RecordError')
  }
}

/** The most characters of a file that a message shows in one place. */
const SHOWN = 100

/** With nothing that a terminal would obey. */
export function shown(text: string): string {
  return (
    text.slice(0, SHOWN).replace(/[^\t -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g, '\ufffd') +
    (text.length > SHOWN ? '…' : '')
  )
}

export function listed(names: readonly string[]): string {
  return names.map((name) => `"${shown(name)}"`).join(', ')
}

/** How a message starts. */
export function placeName({ line, offset }: RowPlace): string {
  return Number.isNaN(line) ? `The row at offset ${offset}` : `Line ${line}`
}

/** `reason` goes on from "Line 7". */
export function badRow(code: RecordErrorCode, place: RowPlace, reason: string, text: string): RecordError {
  return new RecordError(`${placeName(place)} ${reason}:\n  ${shown(text)}`, { code, ...place, text })
}

export function rowTooLong(place: RowPlace, limit: number, hasQuotes: boolean): RecordError {
  const hint = hasQuotes ? ' A quote may be open.' : ''
  const message = `${placeName(place)} starts a row that is longer than the maxPending limit of ${limit}.${hint}`
  return new RecordError(message, { code: 'limit', ...place, text: '' })
}

/** The same error, for one that had no line. */
export function withLine(error: RecordError, line: number): RecordError {
  return new RecordError(error.message.replace(placeName(error), `Line ${line}`), { ...error, line })
}
