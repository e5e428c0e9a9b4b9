// The user's drafts. Each has a key of its own in the browser's storage, so no tab writes over those of another.

import { signal } from '@preact/signals'
import { type Entry, EXAMPLES } from './examples.js'
import { asWork, isSame, type Work } from './share.js'

const PREFIX = 'spanlex-draft:'
/** Under this key, in either store, the first release kept `{ work, draft }`. */
const OLD_KEY = 'spanlex-playground'

export interface Draft extends Entry {
  /** Of its last edit. */
  time: number
}

/** The latest first. */
export const drafts = signal<readonly Draft[]>([])
/** Drafts that the browser had no room for, or would not keep. They last as long as the page. */
export const unkept = signal<readonly Draft[]>([])

/** A browser that blocks storage throws at the mere mention, and what is kept there may be damaged. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}

export function storedDraft(id: string): Draft | undefined {
  return (
    unkept.peek().find((draft) => draft.id === id) ??
    attempt(() => {
      const { title, time, ...work } = JSON.parse(localStorage.getItem(PREFIX + id) ?? '')
      return { id, title: String(title), time: Number(time), ...asWork(work) }
    })
  )
}

export function readDrafts(): void {
  const keys = attempt(() => Object.keys(localStorage)) ?? []
  const ids = keys.flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []))
  const all = new Set([...ids, ...unkept.peek().map(({ id }) => id)])
  drafts.value = [...all].flatMap((id) => storedDraft(id) ?? []).sort((a, b) => b.time - a.time)
}

const without = (list: readonly Draft[], id: string): Draft[] => list.filter((draft) => draft.id !== id)

export function saveDraft(draft: Draft): Draft {
  const isKept = attempt(() => {
    localStorage.setItem(PREFIX + draft.id, JSON.stringify(draft))
    return true
  })
  unkept.value = without(unkept.peek(), draft.id).concat(isKept ? [] : draft)
  drafts.value = [draft, ...without(drafts.peek(), draft.id)].sort((a, b) => b.time - a.time)
  return draft
}

/** Its title is the next number and its origin, as in "Draft 2 (JSON)". */
export function addDraft({ spec, text }: Work, origin: string, time = Date.now()): Draft {
  const last = Math.max(0, ...drafts.peek().map(({ title }) => Number(/\d+/.exec(title))))
  const id = crypto.getRandomValues(new Uint32Array(2)).join('-')
  return saveDraft({ id, title: `Draft ${last + 1} (${origin})`, time, spec, text })
}

export function removeDraft(id: string): void {
  attempt(() => localStorage.removeItem(PREFIX + id))
  unkept.value = without(unkept.peek(), id)
  drafts.value = without(drafts.peek(), id)
}

export function adoptOldWork(): void {
  for (const store of ['localStorage', 'sessionStorage'] as const) {
    attempt(() => {
      const { work, draft } = JSON.parse(window[store].getItem(OLD_KEY) ?? '')
      for (const each of [draft, work].filter(Boolean).map(asWork)) {
        if (![...EXAMPLES, ...drafts.peek()].some((entry) => isSame(entry, each))) addDraft(each, 'Edited')
      }
      if (!unkept.peek().length) window[store].removeItem(OLD_KEY)
    })
  }
}
