// A string to a result that the caller keeps: `tokenize` against the RegExp lexers.

import { regexPeers, tokenizeContender } from '../contenders.js'
import { ifSupported, rowsOf, type Section } from '../context.js'
import { race, type Timings } from '../measure.js'
import { type Cells, ratio, speeds } from '../report.js'

export const FASTER_PEER = 'against moo or Chevrotain'
export const REGEX_PEERS = 'moo, Chevrotain and the sticky loop'

export function tokenizeCells(timings: Timings, bytes: number): Cells {
  return {
    ...speeds(timings, bytes),
    [FASTER_PEER]: ratio(timings, 'tokenize', 'moo', 'chevrotain'),
    'against sticky': ratio(timings, 'tokenize', 'sticky'),
  }
}

export const run: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const plan = await ifSupported(notes, REGEX_PEERS, () => work.plan)
    const ours = tokenizeContender('tokenize', work.lexer, [work.text], work.options)
    const timings = await race([ours, ...regexPeers(plan, work.text, context.peers)], { ...context, collect: true })
    return tokenizeCells(timings, work.bytes.length)
  })
  return [{ id: 'tokenize', title: 'tokenize(string)', rows, notes }]
}
