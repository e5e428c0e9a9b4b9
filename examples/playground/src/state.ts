// What the editors hold, and the verdict on the spec.

import { computed, effect, signal } from '@preact/signals'
import { EXAMPLES } from './examples.js'
import { type Outcome, Runner } from './runner.js'
import type { SpecApi, Verdict } from './workers/spec-worker.js'

export const TABS = ['Text', 'File', 'Automaton', 'Race'] as const
const NOTICE_MS = 6000

export const spec = signal(EXAMPLES[0].spec)
export const text = signal(EXAMPLES[0].text)
export const tab = signal<(typeof TABS)[number]>('Text')
export const notice = signal('')
/** Counts the entries that have been opened. An editor's history starts afresh with each. */
export const openings = signal(0)

/** It names its input, since the editor may have moved on. */
export const checked = signal<Outcome<Verdict> & { spec: string }>()
export const hasSpecErrors = computed(() => checked.value?.value !== undefined && !checked.value.value.stats)

let noticeTimer: ReturnType<typeof setTimeout> | undefined

export function announce(message: string): void {
  notice.value = message
  clearTimeout(noticeTimer)
  noticeTimer = setTimeout(() => {
    notice.value = ''
  }, NOTICE_MS)
}

/** In a worker of its own, so that a long analysis of the spec does not hold up the colours. */
export function followSpec(): void {
  const checker = new Runner<SpecApi>('spec-worker.js', 15)
  effect(() => {
    const source = spec.value
    checker
      .run((api) => api.check(source))
      .then((outcome) => {
        if (outcome) checked.value = { ...outcome, spec: source }
      })
  })
}
