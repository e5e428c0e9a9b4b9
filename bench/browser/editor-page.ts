// Runs in Chromium. Three CodeMirror editors hold the server's text: one coloured by spanlex, one by CodeMirror's
// stream mode for JavaScript, and a plain one. Each step is timed until the screen is coloured and laid out.

import { forceParsing, HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language'
import { javascript } from '@codemirror/legacy-modes/mode/javascript'
import type { Extension } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import { compile, type Spec } from 'spanlex'
import { highlight } from 'spanlex/codemirror'
import { type Contender, contender, Mismatch, type RaceOptions, race, type Timings } from '../measure.js'
import { keystrokes } from '../work/typing.js'

declare global {
  function raceEditors(options: RaceOptions): Promise<{ opening: Timings; typing: Timings }>
}

/** CodeMirror measures and scrolls in the next frame. Its own method for that lets a timed step include the work. */
type View = EditorView & { measure(): void }

const PATIENCE_MS = 60_000

/** The two disagree on which words are keywords, and the stream mode has more kinds of name, so only literals are compared. */
const STYLE = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: 'keyword' },
    { tag: [tags.string, tags.number, tags.comment], class: 'literal' },
  ]),
)

/** All editors lie on the same spot, since one outside the window draws nothing. */
const FILL_WINDOW = EditorView.theme({ '&': { position: 'fixed !important', inset: 0 } })

function settle(view: View): void {
  view.measure()
  // The stream mode would otherwise finish when the page is idle. Without a language this does nothing.
  forceParsing(view, view.viewport.to, PATIENCE_MS)
  view.measure()
}

function open(doc: string, cursor: number, language: Extension): View {
  const extensions = [language, STYLE, FILL_WINDOW]
  const scrollTo = EditorView.scrollIntoView(cursor, { y: 'center' })
  const view = new EditorView({
    doc,
    extensions,
    selection: { anchor: cursor },
    scrollTo,
    parent: document.body,
  }) as View
  settle(view)
  return view
}

/** The strings, numbers and comments that are marked on the screen. */
function literalsOn(view: View): string {
  const text = Array.from(view.contentDOM.querySelectorAll('.literal'), (mark) => mark.textContent).join('')
  if (text === '') throw new Mismatch('nothing on the screen is coloured')
  return text
}

globalThis.raceEditors = async (options) => {
  const { spec, cursor }: { spec: Spec; cursor: number } = await (await fetch('/job')).json()
  const text = await (await fetch('/input')).text()
  const { keyword, string, number, comment } = tags
  const styles = { keyword, string, number, comment, regex: string, backtick: string, templateText: string }
  const languages = {
    spanlex: highlight(compile(spec), styles),
    'stream mode': StreamLanguage.define(javascript),
    plain: [],
  }

  const opener = ([name, language]: [string, Extension]): Contender => {
    const checksum = (): string => {
      const view = open(text, cursor, language)
      const literals = literalsOn(view)
      view.destroy()
      return literals
    }
    return contender(name, () => open(text, cursor, language).destroy(), name === 'plain' ? undefined : checksum)
  }
  const typist = ([name, language]: [string, Extension]): Contender => {
    const view = open(text, cursor, language)
    const type = (): void => {
      for (const changes of keystrokes(cursor)) {
        view.dispatch({ changes })
        settle(view)
      }
    }
    const checksum = (): string => {
      type()
      return literalsOn(view)
    }
    return contender(name, type, name === 'plain' ? undefined : checksum)
  }
  const opening = await race(Object.entries(languages).map(opener), options)
  return { opening, typing: await race(Object.entries(languages).map(typist), options) }
}
