// Whole jobs: programs that read their tokens and end with an answer, against the same programs on other libraries.

import { type Context, ifSupported, rowsOf, type Section } from '../context.js'
import { lengthContenders, nameContenders } from '../jobs/counting.js'
import { type Contender, race } from '../measure.js'
import { Unsupported } from '../peers/pattern.js'
import { type Findings, ratio, speeds } from '../report.js'
import type { Work } from '../work/work.js'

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
