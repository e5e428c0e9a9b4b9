// How often each name occurs in a string of source code: `only` and an Interner, against a RegExp lexer and a Map.

import { createHash } from 'node:crypto'
import moo from 'moo'
import { Interner } from 'spanlex'
import { ifSupported, rowsOf, type Section } from '../context.js'
import { answering, race } from '../measure.js'
import { isSkipped, mooScanner } from '../peers/moo.js'
import { Unsupported } from '../peers/pattern.js'
import type { Entry, Plan } from '../peers/plan.js'
import { ends, kinds, starts, stickyScanner } from '../peers/sticky.js'
import { ratio, speeds } from '../report.js'
import type { Work } from '../work/work.js'

type Counts = [name: string, count: number][]

function describe(counts: Counts): string {
  return `${counts.length} names, hash ${createHash('sha256').update(JSON.stringify(counts)).digest('hex')}`
}

function bySpanlex({ lexer, text, options }: Work): Counts {
  const names = new Interner()
  const counts: number[] = []
  lexer.scan(
    text,
    (tokens) => {
      for (let i = 0; i < tokens.length; i++) {
        const id = names.id(tokens, i)
        if (id === counts.length) counts.push(1)
        else counts[id]++
      }
    },
    { ...options, only: ['name'] },
  )
  return counts.map((count, id) => [names.text(id), count])
}

function byMap(read: (add: (name: string) => void) => void): Counts {
  // A counter object spares each token a second look-up.
  const counters = new Map<string, { count: number }>()
  read((name) => {
    const counter = counters.get(name)
    if (counter) counter.count++
    else counters.set(name, { count: 1 })
  })
  return Array.from(counters, ([name, { count }]) => [name, count])
}

/** Skips every other kind. The names must not be built by `more`. */
function keeping(kind: number, plan: Plan): Plan {
  const skipOthers = ({ action, ...entry }: Entry): Entry => ({
    ...entry,
    action: { ...action, more: false, skip: action.kind !== kind },
  })
  return { ...plan, modes: plan.modes.map((entries) => entries.map(skipOthers)) }
}

export const run: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, (work) =>
    ifSupported(notes, work.name, async () => {
      const { text } = work
      const kind = work.lexer.types.indexOf('name')
      if (kind < 0) throw new Unsupported('its spec has no type called `name`')
      const plan = keeping(kind, work.plan)
      const { lexer } = mooScanner(moo, plan)
      const scan = stickyScanner(plan)
      const byMoo = (): Counts =>
        byMap((add) => {
          lexer.reset(text)
          for (let token = lexer.next(); token; token = lexer.next()) if (!isSkipped(token)) add(token.text)
        })
      const bySticky = (): Counts =>
        byMap((add) =>
          scan(text, (count) => {
            for (let i = 0; i < count; i++) if (kinds[i] === kind) add(text.slice(starts[i], ends[i]))
          }),
        )
      const ways = Object.entries({ spanlex: () => bySpanlex(work), moo: byMoo, sticky: bySticky })
      const contenders = ways.map(([name, count]) => answering(name, count, describe))
      const timings = await race(contenders, { ...context, collect: true })
      return { ...speeds(timings, work.bytes.length), 'against the faster': ratio(timings, 'spanlex', 'moo', 'sticky') }
    }),
  )
  return [{ id: 'names', title: 'A count of each distinct name', rows, notes }]
}
