// The entry point spanlex/records.

export { scanCsv } from './csv.js'
export { RecordError, type RecordErrorCode } from './errors.js'
export { scanJsonLines } from './json-lines.js'
export { scanLines } from './lines.js'
export type {
  CsvOptions,
  JsonLinesOptions,
  LinesOptions,
  OnRows,
  RecordOptions,
  RecordResult,
  Row,
  Rows,
} from './types.js'
