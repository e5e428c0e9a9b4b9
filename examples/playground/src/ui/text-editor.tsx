// The editor of the text, coloured by spanlex/codemirror, with a tooltip for the token under the pointer.

import { Compartment, EditorState } from '@codemirror/state'
import { Decoration, EditorView, hoverTooltip, tooltips } from '@codemirror/view'
import { effect, signal } from '@preact/signals'
import { render } from 'preact'
import { LexError } from 'spanlex'
import { type Highlighting, highlight } from 'spanlex/codemirror'
import { openDocument } from 'spanlex/document'
import { type Colouring, colouring, isSafeOn } from '../colouring.js'
import { nameLabel } from '../lexing/labels.js'
import { text } from '../state.js'
import { colourOf } from './colours.js'
import { createEditor } from './editor.js'
import { type Facts, factsAt, TokenFacts } from './token-facts.js'

const slot = new Compartment()
/** What the slot holds. `looks` has the classes of each kind. */
let shown: { result: Colouring; looks: string[]; colours: Highlighting } | undefined

export const caret = signal(0)

export function factsOf(offset: number): Facts | undefined {
  const { doc } = view.state
  if (!shown || offset < 0 || offset >= doc.length) return undefined
  const { result, colours } = shown
  // The editor's own tokens do not tell skipped ones from the others.
  const document = openDocument(result.lexer, doc.toString())
  try {
    return factsAt(
      offset,
      result.types,
      (from, to) => colours.tokens(view, from, to),
      (from, to) => document.tokens(from, to),
    )
  } catch (error) {
    // The banner tells of a limit that the text meets.
    if (error instanceof LexError) return undefined
    throw error
  }
}

const tooltip = hoverTooltip(
  ({ state }, position, side) => {
    const facts = factsOf(side < 0 ? position - 1 : position)
    if (!facts) return null
    const dom = document.createElement('div')
    render(<TokenFacts facts={facts} />, dom)
    const pos = Math.max(facts.start, state.doc.lineAt(position).from)
    return { pos, end: facts.end, create: () => ({ dom, offset: { x: 0, y: 4 } }) }
  },
  { hoverTime: 80, hideOnChange: true },
)

/** Takes the lexer out in the same transaction that brings a text on which it may be slow. */
const guard = EditorState.transactionExtender.of(({ docChanged, newDoc }) => {
  if (!docChanged || !shown || shown.result.table || isSafeOn(shown.result, newDoc.toString())) return null
  shown = undefined
  return { effects: slot.reconfigure([]) }
})

export const view = createEditor('Text', text, [
  slot.of([]),
  guard,
  tooltip,
  tooltips({ tooltipSpace: ({ dom }) => dom.getBoundingClientRect() }),
  EditorView.lineWrapping,
  EditorView.updateListener.of(({ state }) => {
    caret.value = state.selection.main.head
  }),
])

effect(() => {
  const result = colouring.value
  if (!result || !isSafeOn(result, text.peek())) return
  const { lexer, types, matches } = result
  const looks = matches.map((count, kind) =>
    count && !result.reported[kind] ? 'skipped' : `token ${colourOf(types, kind)}`,
  )
  if (shown?.result.lexer === lexer && shown.looks.join() === looks.join()) {
    shown.result = result
    return
  }
  const marks = types.map((type, kind) => [
    type,
    Decoration.mark({ class: looks[kind], attributes: { 'data-type': nameLabel(type) } }),
  ])
  shown = { result, looks, colours: highlight(lexer, Object.fromEntries(marks)) }
  view.dispatch({ effects: slot.reconfigure(shown.colours) })
})
