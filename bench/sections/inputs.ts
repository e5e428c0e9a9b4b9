// What each case is made of.

import { rowsFor, type Section } from '../context.js'
import { CASES } from '../work/cases.js'
import { REGEXP_CASES, REWRITTEN, ROLLBACKS } from '../work/cliffs.js'
import { HELD_OUT } from '../work/held-out.js'
import { Work } from '../work/work.js'

export const run: Section = async (context) => {
  const others = context.cases.length === CASES.length ? [...HELD_OUT, ...REWRITTEN, ...ROLLBACKS, ...REGEXP_CASES] : []
  const cases = [...context.cases, ...others]
  const rows = await rowsFor(context, cases, async (source) => {
    const { bytes, lexer, options } = new Work(source, context)
    return {
      size: { value: bytes.length / 1e6, unit: 'MB' },
      tokens: { value: lexer.tokenize(bytes, options).length, unit: '' },
    }
  })
  for (const row of rows) row.about = cases.find(({ name }) => name === row.label)?.origin
  return [{ id: 'inputs', title: 'The inputs', rows }]
}
