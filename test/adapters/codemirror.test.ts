// What needs no page. test/browser/codemirror.test.ts drives an editor.

import { EditorState } from '@codemirror/state'
import { tags } from '@lezer/highlight'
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
