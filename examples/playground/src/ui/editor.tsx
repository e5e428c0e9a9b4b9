import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { Compartment, EditorState, type Extension } from '@codemirror/state'
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view'
import type { Signal } from '@preact/signals'
import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { MAX_LENGTH } from '../share.js'
import { announce, openings } from '../state.js'
import { number } from './format.js'

const lengthLimit = EditorState.transactionFilter.of((transaction) => {
  if (transaction.newDoc.length <= MAX_LENGTH) return transaction
  announce(`An editor holds up to ${number(MAX_LENGTH)} characters. Open more than that as a file.`)
  return []
})

/** Tab is left unbound, so that it leaves the editor. */
export function createEditor(label: string, value: Signal<string>, extensions: Extension): EditorView {
  let shown = value.peek()
  const undo = new Compartment()
  const view = new EditorView({
    doc: shown,
    extensions: [
      lineNumbers(),
      highlightSpecialChars(),
      undo.of(history()),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      lengthLimit,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return
        shown = state.doc.toString()
        value.value = shown
      }),
      extensions,
    ],
  })
  openings.subscribe(() => {
    const insert = value.peek()
    const changes = insert === shown ? [] : { from: 0, to: view.state.doc.length, insert }
    // The history is dropped, since Undo must not bring one entry's text into another.
    view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true, effects: undo.reconfigure([]) })
    view.dispatch({ effects: undo.reconfigure(history()) })
  })
  return view
}

/** An editor lives as long as the page, so its history outlasts a change of tab. */
export function Editor({ view }: { view: EditorView }): JSX.Element {
  const host = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => host.current?.append(view.dom), [view])
  return <div class="editor" ref={host} />
}
