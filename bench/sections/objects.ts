// An object for each token, with its text, line and column: on whole files, and on inputs of 100 characters.

import moo from 'moo'
import spanlexMoo from 'spanlex/moo'
import { objectsContender } from '../contenders.js'
import { type Context, ifSupported, rowsOf, type Section } from '../context.js'
import { type Contender, race, type Timings } from '../measure.js'
import { mooContender } from '../peers/moo.js'
import type { Plan } from '../peers/plan.js'
import { planFor } from '../peers/planner.js'
import { stickyContender } from '../peers/sticky.js'
import { type Cells, durations, LEFT_OUT, ratio, speeds } from '../report.js'
import type { Work } from '../work/work.js'

const PEERS = 'moo and the sticky loop'
const SHORT_LENGTH = 100
const SHORT_INPUTS = 500

function contenders(
  { peers }: Context,
  { lexer, options }: Work,
  plan: Plan | undefined,
  texts: string[],
): Contender[] {
  return [
    objectsContender('iterate', lexer, texts, options),
    ...(plan ? [mooContender('spanlex/moo', spanlexMoo, plan, texts)] : []),
    ...(plan && peers.has('moo') ? [mooContender('moo', moo, plan, texts)] : []),
    ...(plan && peers.has('sticky') ? [stickyContender(plan, texts, lexer.types)] : []),
  ]
}

function ratios(timings: Timings): Cells {
  return {
    'against the faster': ratio(timings, 'iterate', 'moo', 'sticky'),
    'against moo': ratio(timings, 'iterate', 'moo'),
    'spanlex/moo against moo': ratio(timings, 'spanlex/moo', 'moo'),
  }
}

export const objects: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const plan = await ifSupported(notes, PEERS, () => work.plan)
    const timings = await race(contenders(context, work, plan, [work.text]), { ...context, collect: true })
    return { ...speeds(timings, work.bytes.length), ...ratios(timings) }
  })
  return [{ id: 'objects', title: 'Token objects', rows, notes }]
}

/** Runs of whole tokens of about 100 characters, from all over the input, that also lex on their own. */
export function shortInputs({ lexer, text, options }: Work): string[] {
  const tokens = lexer.tokenize(text, options)
  const pieces: string[] = []
  const stride = Math.ceil(tokens.length / SHORT_INPUTS)
  for (let first = 0; first < tokens.length; first += stride) {
    const start = tokens.start(first)
    let last = first
    while (last + 1 < tokens.length && tokens.end(last) - start < SHORT_LENGTH * 0.95) last++
    if (Math.abs(tokens.end(last) - start - SHORT_LENGTH) > SHORT_LENGTH * 0.1) continue
    // A slice would point into the whole text; a short input is usually a string of its own.
    const piece = Buffer.from(text.slice(start, tokens.end(last))).toString()
    const alone = lexer.tokenize(piece, { unmatched: 'token' })
    const count = last - first + 1
    if (alone.length === count && [...alone].every((token, i) => token.type === tokens.type(first + i)))
      pieces.push(piece)
  }
  return pieces
}

export const short: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const texts = shortInputs(work)
    if (texts.length === 0) {
      notes.push(`${LEFT_OUT} ${work.name}: no run of about ${SHORT_LENGTH} characters lexes on its own.`)
      return undefined
    }
    const plan = await ifSupported(notes, PEERS, () => planFor(work.grammar, texts))
    const timings = await race(contenders(context, work, plan, texts), context)
    return { ...durations(timings, 'µs', texts.length), ...ratios(timings) }
  })
  return [{ id: 'short', title: 'Token objects from inputs of 100 characters', rows, notes }]
}
