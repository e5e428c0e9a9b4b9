// What needs no page. test/browser/codemirror.test.ts drives an editor.

import { HighlightStyle, LRLanguage, StreamLanguage, syntaxHighlighting } from '@codemirror/language'
import { EditorState } from '@codemirror/state'
import { tags } from '@lezer/highlight'
import { parser } from '@lezer/xml'
import { expect, test } from 'vitest'
import { highlight } from '../../src/adapters/codemirror.js'
import { compile } from '../../src/index.js'

const lexer = compile({ rules: { word: /\w+/, space: { match: ' ', skip: true } } })

test('the result is an extension', () => {
  const extensions = [highlight(lexer, { word: tags.name, space: [tags.meta], $error: tags.invalid })]
  expect(() => EditorState.create({ extensions })).not.toThrow()
})

test('a wrong name is refused before any editor is made', () => {
  expect(() => highlight(lexer, { wrod: tags.name })).toThrow('Unknown type "wrod"')
  expect(() => highlight(lexer, {}, { mode: 'other' })).toThrow('Unknown mode "other"')
})

test("a style that has a scope applies in the editor's language, or in the one that is given", () => {
  const xml = LRLanguage.define({ parser })
  const plain = StreamLanguage.define({ token: (stream) => stream.skipToEnd() ?? null })
  const styles = Object.entries({ xml, node: xml.parser.topNode, plain, any: undefined }).map(([name, scope]) =>
    syntaxHighlighting(HighlightStyle.define([{ tag: tags.name, class: name }], { scope })),
  )
  const classes = (language, options?) => {
    const { extension } = highlight(lexer, { word: tags.name }, options)
    const state = EditorState.create({ doc: 'a', extensions: [styles, language] })
    const { decorations } = extension.inner.create({ state, visibleRanges: [{ from: 0, to: 1 }] })
    return decorations.iter().value.spec.class
  }
  expect([[], xml, plain].map((language) => classes(language))).toEqual(['any', 'xml node any', 'plain any'])
  expect([plain, xml.parser.topNode].map((scope) => classes([], { scope }))).toEqual(['plain any', 'xml node any'])
})
