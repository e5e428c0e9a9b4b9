// An editor that spanlex colours, for codemirror.test.ts.

import { defaultHighlightStyle, HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import { Compartment } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import { highlight } from '../../../src/adapters/codemirror.js'
import { compile } from '../../../src/index.js'

const lexer = compile({
  modes: {
    code: {
      space: { match: /\s+/, skip: true },
      comment: { match: /\/\*[^]*?\*\//, skip: true },
      keyword: 'let',
      name: /[a-z]+/,
      number: /\d+/,
      op: /[=;/*]/,
      quote: { match: '`', push: 'template' },
    },
    template: { quote: { match: '`', pop: true }, string: /[^`]+/ },
  },
})

const TAGS = {
  comment: tags.comment,
  keyword: tags.keyword,
  number: tags.number,
  string: tags.string,
  $error: tags.invalid,
}
const colours = highlight(lexer, TAGS)
const named = HighlightStyle.define(Object.entries(TAGS).map(([type, tag]) => ({ tag, class: type })))
const theme = new Compartment()
let view: EditorView

const editor = {
  open(line: string, count: number) {
    view?.destroy()
    const height = EditorView.theme({ '&': { height: '400px' } })
    const extensions = [colours, height, theme.of(syntaxHighlighting(named))]
    view = new EditorView({ doc: line.repeat(count), extensions, parent: document.body })
    view.focus()
    return view.state.doc.length
  },
  async goTo(anchor: number) {
    view.dispatch({ selection: { anchor }, scrollIntoView: true })
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame)
  },
  change: (changes: { from: number; to?: number; insert?: string }[]) => view.dispatch({ changes }),
  useDefaultTheme: () => view.dispatch({ effects: theme.reconfigure(syntaxHighlighting(defaultHighlightStyle)) }),
  typeAt: (offset: number) => colours.tokens(view, offset, offset + 1).type(0),
  /** The marks in the page, and those that a fresh scan of all of the text calls for: one for each visible line of a token. */
  marks() {
    const shown = Array.from(view.contentDOM.querySelectorAll('span[class]:not(.cm-widgetBuffer)'), (span) => ({
      at: view.posAtDOM(span),
      type: span.className,
      text: span.textContent,
    }))
    const text = view.state.doc.toString()
    const expected: typeof shown = []
    const options = { unmatched: 'token', keepSkipped: true, only: Object.keys(TAGS) } as const
    lexer.scan(
      text,
      (tokens) => {
        for (let i = 0; i < tokens.length; i++) {
          for (const { from, to } of view.visibleRanges) {
            const [start, end] = [Math.max(from, tokens.start(i)), Math.min(to, tokens.end(i))]
            if (start >= end) continue
            for (const { 0: part, index } of text.slice(start, end).matchAll(/.+/g)) {
              expected.push({ at: start + index, type: tokens.type(i), text: part })
            }
          }
        }
      },
      options,
    )
    return { shown, expected }
  },
}

declare global {
  var testEditor: typeof editor
}
globalThis.testEditor = editor
