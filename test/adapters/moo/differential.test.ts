// moo is the oracle: the same rules, inputs and calls must give the same tokens, fields and errors.

import fc from 'fast-check'
import real from 'moo'
import { expect, test } from 'vitest'
import ours from '../../../src/adapters/moo/index.js'
import { share } from '../../support/effort.js'
import { call, copy, definition, input, STATES } from './random-rules.js'

const SEED = Number(process.env.MOO_SEED ?? 4)
const RUNS = Number(process.env.MOO_RUNS ?? share(1500))

function attempt(action) {
  try {
    return action()
  } catch (error) {
    return `${error.name}: ${error.message}`
  }
}

/** moo keeps the token queued behind a fallback token after a reset, and after it has thrown. We drop it on purpose. */
function dropQueue(lexer) {
  if (lexer.queuedGroup) Object.assign(lexer, { queuedGroup: null, queuedText: '' })
}

/** Makes the calls, and returns all that can be seen after each. */
function play(library, { rules, states, start }, text, calls) {
  let lexer = attempt(() => (rules ? library.compile(copy(rules)) : library.states(copy(states), start)))
  if (typeof lexer === 'string') return [lexer]
  const names = rules ? ['start', 'start', 'start'] : STATES
  let saved = lexer.reset(text).save()
  let savedAt = 0
  let last: unknown
  const isQueued = () => Boolean(lexer.queuedGroup ?? lexer.queuedStep)
  const reset = (chunk, info?) => {
    dropQueue(lexer)
    return lexer.reset(chunk, info) === lexer
  }
  const take = () => {
    const wasQueued = isQueued()
    try {
      last = lexer.next()
    } finally {
      if (wasQueued) dropQueue(lexer)
    }
    return last && `${Object.keys(last)} ${JSON.stringify(last)} ${last.toString()}`
  }
  const actions = {
    next({ count }) {
      const seen = []
      while (seen.length < count && seen.at(-1) !== null) seen.push(attempt(take) ?? null)
      return seen.join('\n')
    },
    reset: ({ text }) => reset(text),
    resume: ({ text }) => reset(text, saved),
    handMade: ({ text }) => reset(text, { state: names[text.length % 4], line: 0, col: 0 }),
    setState: ({ state }) => lexer.setState(names[state]),
    pushState: ({ state }) => lexer.pushState(names[state]),
    popState: () => lexer.popState(),
    formatError: () => [lexer.formatError(last, 'message'), lexer.formatError()],
    save() {
      saved = lexer.save()
      savedAt = lexer.index
    },
    backtrack() {
      reset(lexer.buffer, saved)
      lexer.index = savedAt
    },
    clone() {
      lexer = lexer.clone().reset(lexer.buffer)
    },
    assignBuffer({ text }) {
      if (!isQueued()) lexer.buffer = text
    },
    assignIndex({ number }) {
      if (!isQueued()) lexer.index = number
    },
    assignLine: ({ number }) => Object.assign(lexer, { line: number, col: number }).line,
    assignState: ({ state }) => Object.assign(lexer, { state: names[state] }).state,
    assignStack: ({ state }) => lexer.stack.unshift(names[state]),
  }
  return [{ name: 'next', count: 2 }, ...calls, { name: 'next', count: 40 }].map((step) => {
    const result = attempt(() => actions[step.name](step))
    const { index, line, col, state, stack } = lexer
    return { result, index, line, col, state, stack: stack.join(), saved: JSON.stringify(lexer.save()) }
  })
}

test('random rules, inputs and calls give what moo gives', () => {
  const refusals = new Set()
  let compiled = 0
  fc.assert(
    fc.property(definition, input, fc.array(call, { maxLength: 12 }), (made, text, calls) => {
      const expected = play(real, made, text, calls)
      expect(play(ours, made, text, calls)).toEqual(expected)
      if (expected.length > 1) compiled++
      else refusals.add(expected[0].split(' ', 4).join(' '))
    }),
    { seed: SEED, numRuns: RUNS },
  )
  expect(compiled).toBeGreaterThan(RUNS / 3)
  expect(refusals.size).toBeGreaterThan(10)
})
