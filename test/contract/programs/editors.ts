// Never run: types.test.ts compiles it. Documents and the CodeMirror extension keep a lexer's types.

import type { Extension } from '@codemirror/state'
import { tags } from '@lezer/highlight'
import { expectTypeOf } from 'vitest'
import { highlight } from '../../../src/adapters/codemirror.js'
import { openDocument, type TokenDocument } from '../../../src/document/index.js'
import { compile, type Lexer } from '../../../src/index.js'

declare const anyLexer: Lexer
declare const name: string

const lexer = compile({ modes: { code: { number: { match: /\d+/, value: Number }, word: /\w+/ } } })

for (const token of openDocument(lexer, '', { only: ['number', name], mode: 'code' }).tokens(0, 0)) {
  if (token.type === 'number') expectTypeOf(token.value).toEqualTypeOf<number>()
}
export const plain: TokenDocument = openDocument(lexer, '')
// @ts-expect-error
openDocument(lexer, '', { only: ['nubmer'] })

export const extensions: Extension = [
  highlight(lexer, { number: tags.number, $error: [tags.invalid] }, { mode: 'code' }),
  highlight(anyLexer, { anything: tags.name }),
]
// @ts-expect-error
highlight(lexer, { wrod: tags.name })
// @ts-expect-error
highlight(lexer, {}, { mode: 'other' })
