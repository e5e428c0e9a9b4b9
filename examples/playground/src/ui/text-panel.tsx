import { EditorView } from '@codemirror/view'
import { signal } from '@preact/signals'
import type { JSX } from 'preact'
import { type Spans, spanIndex } from '../lexing/spans.js'
import { hasSpecErrors, lexed, lexFailure, spec, text } from '../state.js'
import { colourOf } from './colours.js'
import { createEditor, Editor } from './editor.js'
import { counted, number } from './format.js'
import { setSpans, TokenFacts, tokenMarks } from './token-marks.js'

const MAX_LEGEND = 40

const caret = signal(0)
const view = createEditor('Text', text, [
  tokenMarks,
  EditorView.lineWrapping,
  EditorView.updateListener.of(({ state }) => {
    caret.value = state.selection.main.head
  }),
])

lexed.subscribe((result) => view.dispatch({ effects: setSpans.of(result?.spans) }))

function Legend({ spans: { types, counts } }: { spans: Spans }): JSX.Element {
  const kinds = [...types.keys()].filter((kind) => counts[kind] > 0)
  return (
    <ul class="legend" aria-label="Matches by type">
      {kinds.slice(0, MAX_LEGEND).map((kind) => (
        <li key={kind}>
          <span class={`token ${colourOf(types, kind)}`}>{types[kind]}</span> {number(counts[kind])}
        </li>
      ))}
      {kinds.length > MAX_LEGEND && <li>and {kinds.length - MAX_LEGEND} more</li>}
    </ul>
  )
}

export function TextPanel(): JSX.Element {
  const result = lexed.value
  const failure = lexFailure.value
  const isBusy = !failure && (result?.text !== text.value || result.spec !== spec.value)
  return (
    <>
      {failure && (
        <p class="banner" role="alert">
          {hasSpecErrors.value ? 'The spec has errors.' : `The text could not be lexed: ${failure}.`}
          {result && ' The colours are from an earlier spec.'}
        </p>
      )}
      <Editor view={view} />
      {result && <Legend spans={result.spans} />}
      <div class="status" role="status" aria-label="Token at the caret" aria-busy={isBusy}>
        {result && <TokenFacts spans={result.spans} index={spanIndex(result.spans, caret.value)} />}
        <span class="end">{result ? counted(result.spans.reported, 'token') : !failure && 'Lexing…'}</span>
      </div>
    </>
  )
}
