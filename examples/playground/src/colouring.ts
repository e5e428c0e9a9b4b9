// The lexer that colours the text editor. It runs on the page, where nothing can stop it, so a worker goes first.
//
// A saved table takes linear time on any text, and the page loads it. A spec that cannot be saved may take any time, so
// the page runs it only on the very text that the worker has just got through quickly.

import { batch, effect, signal } from '@preact/signals'
import { compile, type Lexer, load } from 'spanlex'
import { parseSpec } from './lexing/parse-spec.js'
import { Runner } from './runner.js'
import type { Work } from './share.js'
import { spec, text } from './state.js'
import type { Survey, TextApi } from './workers/text-worker.js'

const WORKER_SECONDS = 8
const MOST_ON_PAGE_MS = 1000

export interface Colouring extends Work, Survey {
  lexer: Lexer
}

/** It outlasts a spec that is half typed. */
export const colouring = signal<Colouring>()
export const lexFailure = signal<string>()

export function isSafeOn(result: Colouring, content: string): boolean {
  return result.table !== undefined || result.text === content
}

function lexerFor(source: string, { table }: Survey): Lexer {
  const last = colouring.peek()
  if (last?.spec === source) return last.lexer
  return table ? load(table) : compile(parseSpec(source), { engine: 'lazy' })
}

export function followText(): void {
  const runner = new Runner<TextApi>('text-worker.js', WORKER_SECONDS)
  effect(() => {
    const work = { spec: spec.value, text: text.value }
    runner
      .run((api) => api.survey(work.spec, work.text))
      .then((outcome) => {
        if (!outcome) return
        const { value, failure } = outcome
        const isSlow = value && !value.table && value.milliseconds > MOST_ON_PAGE_MS
        batch(() => {
          lexFailure.value = isSlow ? 'this spec takes over a second on it' : failure
          if (value && !isSlow) colouring.value = { ...work, ...value, lexer: lexerFor(work.spec, value) }
        })
      })
  })
}
