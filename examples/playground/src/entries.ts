// Which entry of the Example list the editors hold, and where an edit goes.
//
// Only an edit changes a draft, and only the one that is open. An edit of an example or of a link starts a new draft. So
// whatever fills the editors, what they held is still in the list. The open entry is noted in the tab's history, where a
// reload and Back find it.

import { batch, computed, effect, signal } from '@preact/signals'
import { type Entry, EXAMPLES } from './examples.js'
import { messageOf } from './lexing/labels.js'
import { fromFragment, isSame, type Work } from './share.js'
import { announce, openings, spec, text } from './state.js'
import {
  addDraft,
  adoptOldWork,
  type Draft,
  drafts,
  readDrafts,
  removeDraft,
  saveDraft,
  storedDraft,
  unkept,
} from './storage.js'

/** The last link that was opened. It is not stored. */
export const linked = signal<Entry>()
/** As this tab last saw it. */
export const current = signal<Entry | Draft>(EXAMPLES[0])
export const entries = computed(() => [...drafts.value, ...(linked.value ? [linked.value] : []), ...EXAMPLES])
/** The draft that was deleted last, while nothing else has been opened. */
export const deleted = signal<Draft>()

/** False for the example that the page starts with, and for one that a file's name picked. */
let isChosen = false
/** What the open draft was made from. Edits that lead back there leave no draft. */
let origin: Entry | undefined

export const isDraft = (entry: Entry): entry is Draft => 'time' in entry

function show(entry: Entry): void {
  const last = current.peek()
  if (isDraft(last) && last.id !== entry.id && storedDraft(last.id))
    announce(`${last.title} is kept in the Example list.`)
  origin = undefined
  batch(() => {
    current.value = entry
    deleted.value = undefined
    spec.value = entry.spec
    text.value = entry.text
    openings.value++
  })
}

/** This drops a link from the address, since a reload would open it. */
function remember(): void {
  const { id } = current.peek()
  if (!location.hash && history.state?.id === id && history.state.isChosen === isChosen) return
  history.replaceState({ id, isChosen }, '', location.pathname + location.search)
}

export function choose(entry: Entry): void {
  isChosen = true
  show(entry)
  remember()
}

/** Opens the example, unless the user has written or chosen what is open. */
export function suggest(example: Entry): void {
  if (isChosen) return
  show(example)
  remember()
}

/** Puts a spec in place of the open one, which stays in the list. */
export function branch(source: string, from: string): void {
  choose(addDraft({ spec: source, text: text.peek() }, from))
}

export function deleteDraft(draft: Draft): void {
  removeDraft(draft.id)
  // There may be room for these now.
  unkept.peek().forEach(saveDraft)
  choose(drafts.peek()[0] ?? EXAMPLES[0])
  deleted.value = draft
}

/** False if another tab has changed or deleted it. */
const isAsStored = (draft: Draft): boolean => isSame(draft, storedDraft(draft.id))

function keep(work: Work): void {
  const entry = current.peek()
  if (isSame(work, entry)) return
  if (!isDraft(entry) || !isAsStored(entry)) {
    origin = isDraft(entry) ? undefined : entry
    current.value = addDraft(work, origin?.title ?? 'copy')
  } else if (origin && isSame(work, origin)) {
    removeDraft(entry.id)
    current.value = origin
  } else current.value = saveDraft({ ...entry, ...work, time: Date.now() })
  isChosen = true
  remember()
}

/** When another tab changes the draft that is open here, both versions stay. */
function followOtherTab(): void {
  readDrafts()
  const entry = current.peek()
  if (!isDraft(entry) || isAsStored(entry)) return
  current.value = drafts.peek().find((draft) => isSame(draft, entry)) ?? addDraft(entry, 'copy', entry.time)
  remember()
}

async function openLink(): Promise<void> {
  const { hash } = location
  try {
    const work = await fromFragment(hash.slice(1))
    if (location.hash !== hash) return
    const known = entries.peek().find((entry) => isSame(entry, work))
    if (!known) linked.value = { id: 'link', title: 'Shared link', ...work }
    isChosen = true
    show(known ?? (linked.peek() as Entry))
  } catch (error) {
    announce(`The link could not be opened: ${messageOf(error)}.`)
  }
}

/** Opens the entry that the history has for this place, and then any link in the address. */
async function followAddress(otherwise: Entry): Promise<void> {
  const entry = entries.peek().find(({ id }) => id === history.state?.id) ?? otherwise
  isChosen = isDraft(entry) || (history.state?.isChosen ?? isChosen)
  if (entry !== current.peek()) show(entry)
  if (location.hash.length > 1) await openLink()
  else remember()
}

export async function keepWork(): Promise<void> {
  readDrafts()
  adoptOldWork()
  await followAddress(drafts.peek()[0] ?? EXAMPLES[0])
  effect(() => keep({ spec: spec.value, text: text.value }))
  addEventListener('popstate', () => followAddress(current.peek()))
  addEventListener('storage', followOtherTab)
  addEventListener('beforeunload', (event) => unkept.peek().length && event.preventDefault())
}
