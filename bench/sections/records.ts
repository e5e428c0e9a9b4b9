// spanlex/records: from a file on disk to a sum by key, with any compiling, against the best plain program.

import { type Context, rowsFor, type Section, sizeFor } from '../context.js'
import { csvContenders, jsonContenders, logContenders } from '../jobs/records.js'
import { type Contender, race } from '../measure.js'
import { type Row, ratio, speeds } from '../report.js'
import { withFile } from '../work/files.js'
import { JSON_LINES, LOGS, type RecordFile, repeatedRows, TABLES } from '../work/records.js'

const FILE_BYTES = 20e6

function rowsOn<F extends RecordFile>(
  context: Context,
  files: readonly F[],
  contenders: (path: string, file: F) => Contender[],
  hasHeader = false,
): Promise<Row[]> {
  const named = files.map((file) => ({ ...file, name: file.isHeldOut ? `${file.name}, held out` : file.name }))
  return rowsFor(context, named, (file) => {
    const bytes = repeatedRows(file, sizeFor(context, FILE_BYTES), hasHeader)
    return withFile(bytes, async (path) => {
      const timings = await race(contenders(path, file), { ...context, collect: true })
      const peers = Object.keys(timings).filter((name) => name !== 'spanlex')
      return { ...speeds(timings, bytes.length), 'against the faster': ratio(timings, 'spanlex', ...peers) }
    })
  })
}

export const run: Section = async (context) => [
  { id: 'records-log', title: 'A sum by key of a log', rows: await rowsOn(context, LOGS, logContenders) },
  { id: 'records-csv', title: 'A sum by key of a CSV file', rows: await rowsOn(context, TABLES, csvContenders, true) },
  { id: 'records-json', title: 'A sum by key of JSON Lines', rows: await rowsOn(context, JSON_LINES, jsonContenders) },
]
