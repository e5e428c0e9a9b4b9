// The public types of spanlex/records. `C` is the union of the names of the columns.

import type { Column } from '../contract/tokens.js'
import type { FileResult, ScanFileOptions } from '../file/types.js'
import type { RecordError } from './errors.js'

/** The texts of one row, by the names of the columns. */
export type Row<C extends string = string> = Record<C, string | undefined>

/** A batch of whole rows. It can be read until the call that receives it returns, or the promise from that settles. */
export interface Rows<C extends string = string> extends Iterable<Row<C>> {
  readonly length: number
  /** The line that a row starts on. */
  line(index: number): number
  /** In CSV, any name of the header will do, and so will a column's number in the file, from 0. */
  column(name: C | (string & {}) | number): Column
}

export type OnRows<C extends string = string> = (rows: Rows<C>) => unknown

export interface RecordOptions
  extends Pick<ScanFileOptions, 'encoding' | 'signal' | 'onProgress' | 'onEncoding' | 'onMalformed' | 'part'> {
  /** The longest row, counted as offsets are. The default is 2^28, which is also the most. */
  maxPending?: number
  /** With this, a bad row is left out and the scan goes on. It may return a promise or `STOP`, as `onRows` may. */
  onBadRow?: (error: RecordError) => unknown
  /** Texts whose number is NaN and no error, such as 'NA'. */
  missing?: readonly string[]
}

export interface LinesOptions extends RecordOptions {
  decimal?: '.' | ','
}

export interface CsvOptions<C extends string = string> extends LinesOptions {
  /** The names that the header must have. With `header: false`, the names to give the columns, in order. Or numbers. */
  columns?: readonly (C | number)[]
  /** One ASCII character, perhaps with a space after it. The default is whichever of `,` `;` tab and `|` fits the top of the file. */
  separator?: string
  header?: boolean
}

export interface JsonLinesOptions<C extends string = string> extends RecordOptions {
  /** Paths of keys, such as 'req.ms'. A dot in a key is written `\.`. The default is the keys of the first object. */
  columns?: readonly C[]
}

export interface RecordResult extends Pick<FileResult, 'encoding' | 'malformed' | 'seam'> {
  /** How many rows went to `onRows`, and how many to `onBadRow`. */
  readonly rows: number
  readonly badRows: number
  /** The names in a CSV file's header, the paths, or the pattern's named groups. */
  readonly columns: string[]
}
