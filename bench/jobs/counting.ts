// Two jobs on a string, each written for spanlex and for moo: the total length of each kind of token, and how often
// each name occurs. Both end with a Map from a text to a number.

import { createHash } from 'node:crypto'
import moo from 'moo'
import { Interner } from 'spanlex'
import { MORE } from '../checksum.js'
import { answering, type Contender } from '../measure.js'
import { isSkipped, mooScanner } from '../peers/moo.js'
import type { Entry } from '../peers/plan.js'
import type { Work } from '../work/work.js'

type Tally = Map<string, number>

function describe(tally: Tally): string {
  const entries = [...tally].filter(([, count]) => count > 0).sort(([a], [b]) => (a < b ? -1 : 1))
  return `${entries.length} entries, hash ${createHash('sha256').update(JSON.stringify(entries)).digest('hex')}`
}

export function lengthContenders({ lexer, text, options, plan }: Work): Contender[] {
  const ours = (): Tally => {
    const totals = new Float64Array(lexer.types.length)
    lexer.scan(
      text,
      ({ kinds, starts, ends, length }) => {
        for (let i = 0; i < length; i++) totals[kinds[i]] += ends[i] - starts[i]
      },
      options,
    )
    return new Map(lexer.types.map((type, kind) => [type, totals[kind]]))
  }
  const peer = mooScanner(moo, plan)
  const theirs = (): Tally => {
    const totals = new Map([...peer.kinds].map(([type, kind]) => [type, { length: 0, isPiece: kind === MORE }]))
    // The pieces of a `more` count towards the token that ends it.
    let pieces = 0
    peer.lexer.reset(text)
    for (let token = peer.lexer.next(); token; token = peer.lexer.next()) {
      const total = !isSkipped(token) && totals.get(token.type ?? '')
      if (!total) continue
      pieces += token.text.length
      if (total.isPiece) continue
      total.length += pieces
      pieces = 0
    }
    const tally: Tally = new Map()
    for (const [type, kind] of peer.kinds) {
      if (kind !== MORE)
        tally.set(lexer.types[kind], (tally.get(lexer.types[kind]) ?? 0) + (totals.get(type)?.length ?? 0))
    }
    return tally
  }
  return [answering('spanlex', ours, describe), answering('moo', theirs, describe)]
}

/** The spec has a type called `name`, which `more` does not build. */
export function nameContenders({ lexer, text, options, plan }: Work): Contender[] {
  const ours = (): Tally => {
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
    return new Map(counts.map((count, id) => [names.text(id), count]))
  }
  const kind = lexer.types.indexOf('name')
  const skipOthers = (entry: Entry): Entry => ({
    ...entry,
    action: { ...entry.action, more: false, skip: entry.action.kind !== kind },
  })
  const peer = mooScanner(moo, { ...plan, modes: plan.modes.map((entries) => entries.map(skipOthers)) })
  const theirs = (): Tally => {
    // A counter object spares each token a second look-up.
    const counters = new Map<string, { count: number }>()
    peer.lexer.reset(text)
    for (let token = peer.lexer.next(); token; token = peer.lexer.next()) {
      if (isSkipped(token)) continue
      const counter = counters.get(token.text)
      if (counter) counter.count++
      else counters.set(token.text, { count: 1 })
    }
    return new Map(Array.from(counters, ([name, { count }]) => [name, count]))
  }
  return [answering('spanlex', ours, describe), answering('moo', theirs, describe)]
}
