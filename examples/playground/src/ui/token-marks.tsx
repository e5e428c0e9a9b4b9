// Colours and tooltips for the text editor. Only the tokens in view are marked.

import { type Extension, RangeSetBuilder, StateEffect, StateField } from '@codemirror/state'
import { Decoration, type DecorationSet, type EditorView, hoverTooltip, tooltips, ViewPlugin } from '@codemirror/view'
import { type JSX, render } from 'preact'
import { placeOf, type Spans, spanAt, spanIndex } from '../lexing/spans.js'
import { colourOf } from './colours.js'

export const setSpans = StateEffect.define<Spans | undefined>()

/** The spans of the document as it now is. After an edit there are none until the worker answers. */
const current = StateField.define<Spans | undefined>({
  create: () => undefined,
  update(spans, { effects, docChanged, newDoc, startState }) {
    const effect = effects.find((each) => each.is(setSpans))
    return effect ? effect.value : docChanged && !newDoc.eq(startState.doc) ? undefined : spans
  },
})

function marksOf(view: EditorView, spans: Spans): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>()
  for (const { from, to } of view.visibleRanges) {
    for (let index = spanIndex(spans, from); ; index++) {
      const span = spanAt(spans, index)
      if (!span || span.start >= to) break
      const look = span.skip ? 'skipped' : `token ${colourOf(spans.types, span.kind)}`
      const mark = Decoration.mark({ class: look, attributes: { 'data-type': spans.types[span.kind] } })
      marks.add(Math.max(span.start, from), Math.min(span.end, to), mark)
    }
  }
  return marks.finish()
}

const colours = ViewPlugin.define(
  (view) => ({
    marks: Decoration.none,
    update({ state, changes, transactions, docChanged, viewportChanged }): void {
      const spans = state.field(current)
      const isFresh = transactions.some(({ effects }) => effects.some((effect) => effect.is(setSpans)))
      if (spans && (isFresh || docChanged || viewportChanged)) this.marks = marksOf(view, spans)
      else this.marks = isFresh ? Decoration.none : this.marks.map(changes)
    },
  }),
  { decorations: (plugin) => plugin.marks },
)

export function TokenFacts({ spans, index }: { spans: Spans; index: number }): JSX.Element | null {
  const span = spanAt(spans, index)
  if (!span) return null
  const { line, col, stack } = placeOf(spans, index)
  const facts = { span: `${span.start}–${span.end}`, at: `${line}:${col}`, mode: stack }
  return (
    <div class="facts">
      <b class={colourOf(spans.types, span.kind)}>
        {spans.types[span.kind]}
        {span.skip && ' (skipped)'}
      </b>
      {Object.entries(facts).map(([name, value]) => (
        <span key={name}>
          <i>{name}</i> {value}
        </span>
      ))}
    </div>
  )
}

const tooltip = hoverTooltip(
  (view, position, side) => {
    const spans = view.state.field(current)
    if (!spans) return null
    const index = spanIndex(spans, side < 0 ? position - 1 : position)
    const span = spanAt(spans, index)
    if (!span) return null
    const dom = document.createElement('div')
    render(<TokenFacts spans={spans} index={index} />, dom)
    const pos = Math.max(span.start, view.state.doc.lineAt(position).from)
    return { pos, end: span.end, create: () => ({ dom, offset: { x: 0, y: 4 } }) }
  },
  { hoverTime: 80, hideOnChange: true },
)

export const tokenMarks: Extension = [
  current,
  colours,
  tooltip,
  tooltips({ tooltipSpace: (view) => view.dom.getBoundingClientRect() }),
]
