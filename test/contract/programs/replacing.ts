// Never run: types.test.ts compiles it.

import { mapParts, scanFile } from '../../../src/file/index.js'
import { compile, type Lexer } from '../../../src/index.js'
import { replace, replaceFile, toHtml } from '../../../src/replace/index.js'

const lexer = compile({ rules: { word: /[a-z]+/, number: { match: /\d+/, value: Number } } })
declare const loose: Lexer
declare const classes: Record<string, string>

export const text: string = replace(lexer, 'a', { word: '$&', number: (token) => token.text, $error: '' })
export const bytes: Uint8Array = replace(loose, new Uint8Array(), { any: '' }, { encoding: 'latin1' })
export const response = new Response(replaceFile(lexer, 'a.log', { word: '' }, { encoding: 'windows-1252' }))
export const html: string = toHtml(lexer, 'a', { word: 'w' }) + toHtml(lexer, 'a', classes)
// @ts-expect-error: there is no such type
replace(lexer, 'a', { wrod: '' })
// @ts-expect-error: a class is a string
toHtml(lexer, 'a', { word: () => '' })

export const counts: Promise<number[]> = mapParts('a.log', 8, async (part) => {
  const { seam } = await scanFile(lexer, 'a.log', () => {}, { part })
  return { seam, value: 1 }
})
