// What the editors hold, and the verdict on the spec.

import { batch, computed, effect, signal } from '@preact/signals'
import { EXAMPLES } from './examples.js'
import { type Outcome, Runner } from './runner.js'
import type { Work } from './share.js'
import { keep, restore } from './storage.js'
import type { SpecApi, Verdict } from './workers/spec-worker.js'

export const TABS = ['Text', 'File', 'Automaton', 'Race'] as const
const NOTICE_MS = 6000

export const spec = signal(EXAMPLES[0].spec)
export const text = signal(EXAMPLES[0].text)
export const tab = signal<(typeof TABS)[number]>('Text')
export const notice = signal('')
/** The example whose spec is in the editor, unchanged. */
export const example = computed(() => EXAMPLES.find((each) => each.spec === spec.value))

/** The last work whose spec was no example's. */
export const draft = signal<Work>()

/** It names its input, since the editor may have moved on. */
export const checked = signal<Outcome<Verdict> & { spec: string }>()
export const hasSpecErrors = computed(() => checked.value?.value !== undefined && !checked.value.value.stats)

export function setWork(work: Work): void {
  batch(() => {
    spec.value = work.spec
    text.value = work.text
  })
}

export function restoreWork(): void {
  const kept = restore()
  if (kept) setWork(kept.work)
  draft.value = kept?.draft
}

/** What the link in the address bar holds, if it was opened. */
let linked: Work | undefined

export function openLinked(work: Work): void {
  linked = work
  setWork(work)
}

/** To look at a link replaces nothing that is kept. The first edit does, and drops the link, which a reload would open. */
export function keepWork(): void {
  let isFirst = true
  let wasKept = true
  effect(() => {
    const work = { spec: spec.value, text: text.value }
    const isEdit = !isFirst && (work.spec !== linked?.spec || work.text !== linked.text)
    isFirst = false
    if (!isEdit) return
    linked = undefined
    if (location.hash) history.replaceState(null, '', location.pathname + location.search)
    if (!example.value) draft.value = work
    const isKept = keep({ work, draft: draft.peek() })
    if (wasKept && !isKept) announce('This browser will not keep your edits. Share makes a link that does.')
    wasKept = isKept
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
