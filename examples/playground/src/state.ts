// What the editors hold, and what the workers make of it.

import { batch, computed, effect, signal } from '@preact/signals'
import { EXAMPLES } from './examples.js'
import type { Spans } from './lexing/spans.js'
import { type Outcome, Runner } from './runner.js'
import type { Work } from './share.js'
import type { SpecApi, Verdict } from './workers/spec-worker.js'
import type { TextApi } from './workers/text-worker.js'

export const TABS = ['Text', 'File', 'Automaton', 'Race'] as const
const NOTICE_MS = 6000

export const spec = signal(EXAMPLES[0].spec)
export const text = signal(EXAMPLES[0].text)
export const tab = signal<(typeof TABS)[number]>('Text')
export const notice = signal('')
/** The example whose spec is in the editor, unchanged. */
export const example = computed(() => EXAMPLES.find((each) => each.spec === spec.value))

/** Each result names its input, since the editors may have moved on. */
export const checked = signal<Outcome<Verdict> & { spec: string }>()
export const lexed = signal<Work & { spans: Spans }>()
export const lexFailure = signal<string>()
export const hasSpecErrors = computed(() => checked.value?.value !== undefined && !checked.value.value.stats)

export function setWork(work: Work): void {
  batch(() => {
    spec.value = work.spec
    text.value = work.text
  })
}

let noticeTimer: ReturnType<typeof setTimeout> | undefined

export function announce(message: string): void {
  notice.value = message
  clearTimeout(noticeTimer)
  noticeTimer = setTimeout(() => {
    notice.value = ''
  }, NOTICE_MS)
}

export function followEditors(): void {
  // Two workers, so that a long analysis of the spec does not hold up the colours.
  const checker = new Runner<SpecApi>('spec-worker.js', 15)
  const lexer = new Runner<TextApi>('text-worker.js', 8)
  effect(() => {
    const source = spec.value
    checker
      .run((api) => api.check(source))
      .then((outcome) => {
        if (outcome) checked.value = { ...outcome, spec: source }
      })
  })
  effect(() => {
    const work = { spec: spec.value, text: text.value }
    lexer
      .run((api) => api.lex(work.spec, work.text))
      .then((outcome) => {
        if (!outcome) return
        lexFailure.value = outcome.failure
        // The colours outlast a spec that is half typed.
        if (outcome.value) lexed.value = { ...work, spans: outcome.value }
        else if (lexed.value?.text !== work.text) lexed.value = undefined
      })
  })
}
