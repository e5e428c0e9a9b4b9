// Colours for CodeMirror 6. Each editor gets a document that follows its changes, and after each update the tokens of
// the visible ranges become marks, with the classes that the editor's highlight styles give to their tags.

import { highlightingFor, Language, syntaxTree } from '@codemirror/language'
import { type EditorState, type Extension, Prec, RangeSetBuilder } from '@codemirror/state'
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from '@codemirror/view'
import type { Tag } from '@lezer/highlight'
import { LexError } from '../contract/errors.js'
import type { Lexer } from '../contract/lexer.js'
import type { NameOf, Token, Tokens } from '../contract/tokens.js'
import { type DocumentOptions, openDocument, type TokenDocument } from '../document/index.js'

/** A highlight tag or several, which the editor's theme colours; or a `Decoration.mark`, which is used as it is. */
export type TokenStyle = Tag | readonly Tag[] | Decoration

/** A type that is left out is not marked. */
export type TokenStyles<T extends string = string> = { readonly [type in T | '$error']?: TokenStyle }

/** The top node of a language, by which a highlight style that has a `scope` knows it. */
type TopNode = NonNullable<Parameters<typeof highlightingFor>[2]>

export interface HighlightOptions<M extends string = string> extends Pick<DocumentOptions<M>, 'mode' | 'stack'> {
  /** Highlight styles with this `scope` apply. The default is the editor's language. */
  scope?: Language | TopNode
}

/** It goes into an editor's `extensions` as it is. */
export interface Highlighting<T extends string = string, K = Token<T>> {
  readonly extension: Extension
  /** The tokens that overlap a range of an editor that has this extension, skipped ones included. */
  tokens(view: EditorView, from: number, to: number): Tokens<T, K>
}

function markFor(style: TokenStyle | undefined, state: EditorState, scope?: TopNode): Decoration | undefined {
  if (!style || style instanceof Decoration) return style
  const classes = highlightingFor(state, ([] as Tag[]).concat(style), scope ?? syntaxTree(state).type)
  return classes ? Decoration.mark({ class: classes }) : undefined
}

class Colours {
  decorations: DecorationSet
  /** By kind, as are the styles. */
  private marks: (Decoration | undefined)[]

  constructor(
    view: EditorView,
    private readonly document: TokenDocument,
    private readonly styles: readonly (TokenStyle | undefined)[],
    private readonly scope: TopNode | undefined,
  ) {
    this.marks = styles.map((style) => markFor(style, view.state, scope))
    this.decorations = this.decorate(view)
  }

  update({ view, state, changes, docChanged, viewportChanged }: ViewUpdate): void {
    // The changes come in order, so those before this one have been made, and it starts at its new offset.
    changes.iterChanges((oldFrom, oldTo, from, _to, text) => {
      this.document.edit(from, from + oldTo - oldFrom, text.toString())
    })
    // CodeMirror does not tell when its highlight styles change, only what they give.
    const marks = this.styles.map((style) => markFor(style, state, this.scope))
    const isRestyled = marks.some((mark, kind) => mark?.spec.class !== this.marks[kind]?.spec.class)
    if (isRestyled) this.marks = marks
    if (isRestyled || docChanged || viewportChanged) this.decorations = this.decorate(view)
  }

  /** Where a limit stops the lexer, the tokens end: a plugin that throws is switched off for good. */
  tokens(from: number, to: number): Tokens {
    try {
      return this.document.tokens(from, to)
    } catch (error) {
      if (error instanceof LexError && error.tokens) return error.tokens
      throw error
    }
  }

  /** A token is cut to the visible range, since it may be megabytes long. */
  private decorate({ visibleRanges }: EditorView): DecorationSet {
    const builder = new RangeSetBuilder<Decoration>()
    for (const { from, to } of visibleRanges) {
      const tokens = this.tokens(from, to)
      for (let index = 0; index < tokens.length; index++) {
        const mark = this.marks[tokens.kind(index)]
        const start = Math.max(tokens.start(index), from)
        const end = Math.min(tokens.end(index), to)
        if (mark && start < end) builder.add(start, end, mark)
      }
    }
    return builder.finish()
  }
}

/** An extension that colours an editor's text by a lexer's tokens. Skipped tokens, such as comments, are coloured too. */
export function highlight<T extends string, K, M extends string, Mode extends string>(
  lexer: Lexer<T, K, M>,
  styles: TokenStyles<T & {}>,
  options?: HighlightOptions<NameOf<M, Mode>>,
): Highlighting<T, K>
export function highlight(
  lexer: Lexer,
  styles: TokenStyles,
  { mode, stack, scope }: HighlightOptions = {},
): Highlighting {
  const options = { mode, stack: stack && [...stack], keepSkipped: true }
  // CodeMirror only logs what a plugin throws, so a wrong name is refused here.
  openDocument(lexer, '', { ...options, only: Object.keys(styles) })
  const byKind = lexer.types.map((type) => (Object.hasOwn(styles, type) ? styles[type] : undefined))
  const top = scope instanceof Language ? scope.parser.parse('').type : scope
  const plugin = ViewPlugin.define(
    (view) => new Colours(view, openDocument(lexer, view.state.doc.toString(), options), byKind, top),
    { decorations: ({ decorations }) => decorations },
  )
  return {
    // As in CodeMirror's own highlighter, so that other marks go round a token and do not split it.
    extension: Prec.high(plugin),
    tokens(view, from, to) {
      const colours = view.plugin(plugin)
      if (!colours) throw new Error('This editor does not have the extension that highlight() returned')
      return colours.tokens(from, to)
    },
  }
}
