import type { JSX } from 'preact'
import { type Colouring, colouring, isSafeOn, lexFailure } from '../colouring.js'
import { nameLabel } from '../lexing/labels.js'
import { hasSpecErrors, spec, text } from '../state.js'
import { colourOf } from './colours.js'
import { Editor } from './editor.js'
import { counted, number } from './format.js'
import { caret, factsOf, view } from './text-editor.js'
import { TokenFacts } from './token-facts.js'

const MAX_LEGEND = 40

function Legend({ result: { types, matches } }: { result: Colouring }): JSX.Element {
  const kinds = [...types.keys()].filter((kind) => matches[kind] > 0)
  return (
    <ul class="legend" aria-label="Matches by type">
      {kinds.slice(0, MAX_LEGEND).map((kind) => (
        <li key={kind}>
          <span class={`token ${colourOf(types, kind)}`}>{nameLabel(types[kind])}</span> {number(matches[kind])}
        </li>
      ))}
      {kinds.length > MAX_LEGEND && <li>and {kinds.length - MAX_LEGEND} more</li>}
    </ul>
  )
}

export function TextPanel(): JSX.Element {
  const result = colouring.value
  const failure = lexFailure.value
  const isBusy = !failure && (result?.text !== text.value || result.spec !== spec.value)
  const isFromEarlier = result && result.spec !== spec.value && isSafeOn(result, text.value)
  // While the worker fails, the counts are of whatever text it last got through.
  const counts = !failure || result?.text === text.value ? result : undefined
  const total = counts?.reported.reduce((sum, count) => sum + count)
  const facts = factsOf(Math.min(caret.value, text.value.length - 1))
  return (
    <>
      {failure && (
        <p class="banner" role="alert">
          {hasSpecErrors.value ? 'The spec has errors.' : `The text could not be lexed: ${failure}.`}
          {isFromEarlier && ' The colours are from an earlier spec.'}
        </p>
      )}
      <Editor view={view} />
      {counts && <Legend result={counts} />}
      <div class="status" role="status" aria-label="Token at the caret" aria-busy={isBusy}>
        {facts && <TokenFacts facts={facts} />}
        <span class="end">{total === undefined ? !failure && 'Lexing…' : counted(total, 'token')}</span>
      </div>
    </>
  )
}
