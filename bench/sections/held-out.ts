// The races of `scan` and `tokenize` again, on files that the core is not tuned on.

import type { Section } from '../context.js'
import { HELD_OUT } from '../work/held-out.js'
import { run as scan } from './scan.js'
import { run as tokenize } from './tokenize.js'

export const run: Section = async (context) => {
  const heldOut = { ...context, cases: HELD_OUT }
  const reports = [...(await scan(heldOut)), ...(await tokenize(heldOut))]
  return reports.map((report) => ({ ...report, id: `held-out-${report.id}`, title: `${report.title}, held-out files` }))
}
