// An object for each token, with its text, line and column: on whole files, and on inputs of 100 characters.

import moo from 'moo'
import spanlexMoo from 'spanlex/moo'
import { objectsContender, tokenizeContender } from '../contenders.js'
import { type Context, ifSupported, rowsOf, type Section } from '../context.js'
import { type Contender, race } from '../measure.js'
import { mooContender } from '../peers/moo.js'
import type { Plan } from '../peers/plan.js'
import { planFor } from '../peers/planner.js'
import { durations, LEFT_OUT, ratio, speeds } from '../report.js'
import type { Work } from '../work/work.js'

const SHORT_LENGTH = 100
const SHORT_INPUTS = 500

function mooContenders(context: Context, plan: Plan | undefined, texts: string[]): Contender[] {
  if (!plan) return []
  const ours = mooContender('spanlex/moo', spanlexMoo, plan, texts)
  return context.peers.has('moo') ? [ours, mooContender('moo', moo, plan, texts)] : [ours]
}

export const objects: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const plan = await ifSupported(notes, 'moo', () => work.plan)
    const ours = objectsContender('iterate', work.lexer, [work.text], work.options)
    const timings = await race([ours, ...mooContenders(context, plan, [work.text])], { ...context, collect: true })
    return {
      ...speeds(timings, work.bytes.length),
      'iterate against moo': ratio(timings, 'iterate', 'moo'),
      'spanlex/moo against moo': ratio(timings, 'spanlex/moo', 'moo'),
    }
  })
  return [{ id: 'objects', title: 'Token objects', rows, notes }]
}

/** Runs of whole tokens of about 100 characters, from all over the input, that also lex on their own. */
function shortInputs({ lexer, text, options }: Work): string[] {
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
    const plan = await ifSupported(notes, 'moo', () => planFor(work.grammar, texts))
    const contenders = [
      tokenizeContender('tokenize', work.lexer, texts, work.options),
      objectsContender('iterate', work.lexer, texts, work.options),
      ...mooContenders(context, plan, texts),
    ]
    const timings = await race(contenders, context)
    return {
      ...durations(timings, 'µs', texts.length),
      'tokenize against moo': ratio(timings, 'tokenize', 'moo'),
      'iterate against moo': ratio(timings, 'iterate', 'moo'),
      'spanlex/moo against moo': ratio(timings, 'spanlex/moo', 'moo'),
    }
  })
  return [{ id: 'short', title: 'Inputs of 100 characters', rows, notes }]
}
