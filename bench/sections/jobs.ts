// Whole jobs: programs that read their tokens and end with an answer, against the same programs on other libraries.

import { type Context, ifSupported, rowsFor, rowsOf, type Section, sizeFor } from '../context.js'
import { lengthContenders, nameContenders } from '../jobs/counting.js'
import { sumContenders } from '../jobs/csv-sum.js'
import { type Contender, race } from '../measure.js'
import { Unsupported } from '../peers/pattern.js'
import { type Findings, ratio, speeds } from '../report.js'
import { csvTable, withFile } from '../work/files.js'
import type { Work } from '../work/work.js'

const CSV_BYTES = 20e6

const TABLES = [
  { name: 'zipcodes.csv', first: 0, last: 2 },
  { name: 'sp500-2000.csv', first: 1, last: 6 },
  { name: 'birdstrikes.csv', first: 10, last: 13 },
]

async function againstMoo(context: Context, job: (work: Work) => Contender[]): Promise<Findings> {
  const notes: string[] = []
  const rows = await rowsOf(context, (work) =>
    ifSupported(notes, work.name, async () => {
      const timings = await race(job(work), { ...context, collect: true })
      return { ...speeds(timings, work.bytes.length), 'against moo': ratio(timings, 'spanlex', 'moo') }
    }),
  )
  return { rows, notes }
}

export const lengths: Section = async (context) => [
  { id: 'lengths', title: 'The total length of each kind of token', ...(await againstMoo(context, lengthContenders)) },
]

export const names: Section = async (context) => {
  const found = await againstMoo(context, (work) => {
    if (!work.lexer.types.includes('name')) throw new Unsupported('its spec has no type called `name`')
    return nameContenders(work)
  })
  return [{ id: 'names', title: 'A count of each distinct name', ...found }]
}

export const sum: Section = async (context) => {
  const rows = await rowsFor(context, TABLES, (table) => {
    const bytes = csvTable(table.name, sizeFor(context, CSV_BYTES))
    return withFile(bytes, async (path) => {
      const timings = await race(await sumContenders(path, table), { ...context, collect: true })
      return {
        ...speeds(timings, bytes.length),
        'against uDSV': ratio(timings, 'spanlex', 'uDSV, typed', 'uDSV, strings'),
        'against the byte loop': ratio(timings, 'spanlex', 'byte loop'),
      }
    })
  })
  return [{ id: 'sum', title: 'The sum of the numbers of a CSV file', rows }]
}
