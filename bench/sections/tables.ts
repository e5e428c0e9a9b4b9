// What a lexer costs before it scans: compiling, the table's size, and loading a saved table. The process is warm.

import { compile, type Spec } from 'spanlex'
import { load } from 'spanlex/runtime'
import { type Section, sizeFor } from '../context.js'
import { contender, race } from '../measure.js'
import { durations, type Row } from '../report.js'
import { keywordSpec } from '../work/cases.js'
import { example } from '../work/files.js'

const EXAMPLES = ['json', 'csv', 'access-log', 'css', 'sql', 'javascript']
const LINE = 'first 1, "second" (third)\n'

export const run: Section = async (context) => {
  const specs: [string, Spec][] = [
    ...EXAMPLES.map((name): [string, Spec] => [name, example(name)]),
    ['5,000 generated keywords', keywordSpec(sizeFor(context, 5000))],
  ]
  const rows: Row[] = []
  for (const [label, spec] of specs) {
    const dense = compile(spec, { engine: 'dense' })
    const saved = dense.serialize()
    const contenders = [
      contender('compile', () => compile(spec)),
      contender('compile and lex a line', () => compile(spec).tokenize(LINE, { unmatched: 'token' })),
      contender('compile dense', () => compile(spec, { engine: 'dense' })),
      contender('load', () => load(saved)),
    ]
    const cells = {
      ...durations(await race(contenders, context)),
      states: { value: dense.stats.states, unit: '' },
      classes: { value: dense.stats.classes, unit: '' },
      table: { value: dense.stats.tableBytes / 1000, unit: 'KB' },
      saved: { value: saved.length / 1000, unit: 'KB' },
    }
    rows.push({ label, cells })
  }
  const notes = [
    "Under the default engine, `compile` leaves the dense table until it is needed; `engine: 'dense'` builds it.",
  ]
  return [{ id: 'tables', title: 'Compiling and loading', rows, notes }]
}
