// The Example list, which has the user's drafts too.

import type { JSX } from 'preact'
import { choose, current, deleteDraft, deleted, entries, isDraft, linked } from '../entries.js'
import { type Entry, EXAMPLES } from '../examples.js'
import { drafts, saveDraft, unkept } from '../storage.js'
import { once } from './clicks.js'

const option = ({ id, title }: Entry): JSX.Element => (
  <option key={id} value={id}>
    {title}
  </option>
)

export function EntryList(): JSX.Element {
  const open = current.value
  return (
    <div class="buttons">
      <label>
        Example
        <select
          value={open.id}
          onChange={(event) => choose(entries.value.find(({ id }) => id === event.currentTarget.value) ?? open)}
        >
          {drafts.value.length > 0 && <optgroup label="Yours">{drafts.value.map(option)}</optgroup>}
          {linked.value && option(linked.value)}
          <optgroup label="Examples">{EXAMPLES.map(option)}</optgroup>
        </select>
      </label>
      {isDraft(open) && (
        <button type="button" aria-label="Delete this draft" onClick={once(() => deleteDraft(open))}>
          Delete
        </button>
      )}
    </div>
  )
}

export function DraftWarnings(): JSX.Element {
  const gone = deleted.value
  return (
    <>
      {gone && (
        <p class="banner" role="status" aria-label="Deleted draft">
          {gone.title} is deleted.{' '}
          <button type="button" onClick={() => choose(saveDraft(gone))}>
            Undo
          </button>
        </p>
      )}
      {unkept.value.length > 0 && (
        <p class="banner" role="alert">
          This browser will not keep {unkept.value.map(({ title }) => title).join(', ')} once the page is closed. Delete
          other drafts to make room, or use Share for a link.
        </p>
      )}
    </>
  )
}
