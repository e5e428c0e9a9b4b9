import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete'
import { json } from '@codemirror/lang-json'
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language'
import { lintGutter, setDiagnostics } from '@codemirror/lint'
import { Prec } from '@codemirror/state'
import { EditorView, keymap } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import type { JSX } from 'preact'
import type { Conversion } from '../convert/from-javascript.js'
import { branch, current } from '../entries.js'
import type { Problem } from '../lexing/spec-text.js'
import { announce, checked, spec } from '../state.js'
import { createEditor, Editor } from './editor.js'
import { DraftWarnings, EntryList } from './entry-list.js'
import { counted, size } from './format.js'

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--text)' },
  { tag: tags.string, color: 'var(--teal)' },
  { tag: [tags.bool, tags.null, tags.number], color: 'var(--purple)' },
])

const view = createEditor('Spec', spec, [
  json(),
  syntaxHighlighting(colours),
  bracketMatching(),
  closeBrackets(),
  indentOnInput(),
  lintGutter(),
  EditorView.lineWrapping,
  Prec.high(keymap.of(closeBracketsKeymap)),
])

/** Notes, such as a keyword that overlaps a name, are true of most good specs. They are listed but not underlined. */
const isFault = ({ severity }: Problem): boolean => severity !== 'info'

checked.subscribe((result) => {
  if (result?.spec !== spec.peek()) return
  view.dispatch(setDiagnostics(view.state, result.value?.problems.filter(isFault) ?? []))
})

function select({ from, to }: Problem): void {
  const { length } = view.state.doc
  view.dispatch({ selection: { anchor: Math.min(from, length), head: Math.min(to, length) }, scrollIntoView: true })
  view.focus()
}

function convert({ json, isMoo, dropsValues }: Conversion): void {
  const sentences = [
    isMoo && "The rules were read as moo's, so the first that matches wins.",
    dropsValues && 'JSON has no functions, so "value" was left out.',
    `The JavaScript is kept in the Example list, as ${current.value.title}.`,
  ]
  branch(json, 'converted')
  announce(sentences.filter(Boolean).join(' '))
}

function Problems({ problems }: { problems: Problem[] }): JSX.Element {
  return (
    <ul class="problems">
      {problems.map((problem, index) => (
        <li key={index}>
          <button type="button" class={problem.severity} onClick={() => select(problem)}>
            <b>{problem.code}</b>
            <span>{problem.message}</span>
          </button>
        </li>
      ))}
    </ul>
  )
}

function Verdict(): JSX.Element {
  const result = checked.value
  const { problems = [], stats } = result?.value ?? {}
  const faults = problems.filter(isFault)
  const notes = problems.filter((problem) => !isFault(problem))
  const conversion = result?.spec === spec.value && faults[0]?.conversion
  const errors = faults.filter(({ severity }) => severity === 'error').length
  return (
    <>
      {faults.length > 0 && <Problems problems={faults} />}
      {notes.length > 0 && (
        <details class="notes">
          <summary>{counted(notes.length, 'note')}</summary>
          <Problems problems={notes} />
        </details>
      )}
      <div class="status" role="status" aria-label="Spec status" aria-busy={result?.spec !== spec.value}>
        {!result && 'Checking…'}
        {result?.failure && <b class="red">The spec could not be checked: {result.failure}</b>}
        {errors > 0 && <b class="red">{counted(errors, 'error')}</b>}
        {conversion && (
          <button type="button" class="primary end" onClick={() => convert(conversion)}>
            Convert to JSON
          </button>
        )}
        {stats && (
          <>
            <b class={faults.length ? 'orange' : 'green'}>
              {faults.length ? counted(faults.length, 'warning') : '✓ Compiled'}
            </b>
            <span>
              {stats.engine === 'lazy'
                ? 'lazy DFA, built as it is used'
                : `${counted(stats.states, 'state')} · ${counted(stats.classes, 'class')} · ${size(stats.tableBytes)} table`}
            </span>
          </>
        )}
      </div>
    </>
  )
}

export function SpecPane(): JSX.Element {
  return (
    <section class="pane spec" aria-labelledby="spec-title">
      <header>
        <h2 id="spec-title">Spec</h2>
        <EntryList />
      </header>
      <DraftWarnings />
      <Editor view={view} />
      <Verdict />
    </section>
  )
}
