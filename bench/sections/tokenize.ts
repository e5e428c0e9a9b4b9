// A string to a result that the caller keeps: `tokenize` against the RegExp lexers.

import moo from 'moo'
import { tokenizeContender } from '../contenders.js'
import { ifSupported, rowsOf, type Section } from '../context.js'
import { race } from '../measure.js'
import { chevrotainContender } from '../peers/chevrotain.js'
import { mooContender } from '../peers/moo.js'
import { stickyContender } from '../peers/sticky.js'
import { ratio, speeds } from '../report.js'

export const run: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const { lexer, text, options } = work
    const plan = await ifSupported(notes, 'moo, Chevrotain and the sticky loop', () => work.plan)
    const contenders = [tokenizeContender('tokenize', lexer, [text], options)]
    if (plan && context.peers.has('moo')) contenders.push(mooContender('moo', moo, plan, [text]))
    if (plan && context.peers.has('chevrotain')) contenders.push(chevrotainContender(plan, text))
    if (plan && context.peers.has('sticky')) contenders.push(stickyContender(plan, [text]))
    const timings = await race(contenders, { ...context, collect: true })
    return {
      ...speeds(timings, work.bytes.length),
      'against the fastest': ratio(timings, 'tokenize', 'moo', 'chevrotain', 'sticky'),
    }
  })
  return [{ id: 'tokenize', title: 'tokenize(string)', rows, notes }]
}
