// The declarations, checked in full (no skipLibCheck) under the settings that users have.

import { resolve } from 'node:path'
import { expect, inject, test } from 'vitest'
import { folderIn, run, tool } from './support.js'

const LIBRARY = `
import { check, compile, type Diagnostic, LexError, type Lexer, useCore } from 'spanlex'
import { chevrotainLexer } from 'spanlex/chevrotain'
import { openDocument } from 'spanlex/document'
import { type FileIndex, indexFile, scanFile } from 'spanlex/file'
import { graph } from 'spanlex/graph'
import { type Category, languageOf } from 'spanlex/languages'
import go, { categories } from 'spanlex/languages/go'
import moo, { type Token } from 'spanlex/moo'
import { nearleyLexer } from 'spanlex/nearley'
import { load } from 'spanlex/runtime'

export const lexer: Lexer<'word'> = compile({ rules: { word: /[a-z]+/ } })
// @ts-expect-error: there is no such rule
lexer.tokenize('a').type(0) === 'number'
// @ts-expect-error: a number is no source
lexer.tokenizeStream(1)
// @ts-expect-error: an empty object is no signal
lexer.tokenizeStream(['a'], { signal: {} })
// @ts-expect-error: a core is a module
useCore(undefined)
load<'word'>(lexer.serialize()).cursor('a').restore(lexer.cursor('a').save())
export const found: Diagnostic[] = check({})
export const lineOf = (error: unknown): number => (error instanceof LexError ? error.line : 0)
export const word: 'word' | '$error' | undefined = nearleyLexer(lexer).next()?.type
export const count: number = chevrotainLexer(lexer, [{ name: 'word' }]).tokenize('a').tokens.length
export const edited: 'word' | '$error' = openDocument(lexer, 'a').tokens(0, 1).type(0)
export const index: Promise<FileIndex<'word'>> = indexFile(lexer, 'a.txt')
// @ts-expect-error: there is no such rule
scanFile(lexer, 'a.txt', () => {}, { only: ['number'] })
// @ts-expect-error: a number is no file
scanFile(lexer, 1, () => {})
export const dot: string = graph({ rules: { a: 'a' } }, { automaton: 'nfa' })
export const category: Category = categories[go.tokenize('a').type(0)]
// @ts-expect-error: Go has no such token
go.tokenize('a').type(0) === 'regex'
export const picked: Promise<Lexer | undefined> = languageOf('a.go').then((language) => language?.lexer)
const mooLexer: moo.Lexer = moo.compile({ a: 'a', rest: moo.error })
export const token: Token | undefined = mooLexer.next()
`

const STREAMS = `
import { compile } from 'spanlex'

const lexer = compile({ rules: { a: 'a' } })
lexer.tokenizeStream(new Blob(['a']), { signal: new AbortController().signal })
lexer.tokenizeStream(new Blob(['a']).stream())
lexer.tokenizeStream(new ReadableStream<string>())
// @ts-expect-error: chunks are strings or bytes
lexer.tokenizeStream(new ReadableStream<number>())
`

const MIXED = `
import { nearleyLexer } from 'spanlex/nearley'
import { lexer } from './library.cjs'

nearleyLexer(lexer)
`

const MOO = `
import ours = require('spanlex/moo')
import theirs = require('moo')

export const asTheirs: typeof theirs = ours
export const lexer: ours.Lexer = theirs.compile({ a: 'a' })
`

const typeRoots = [resolve('node_modules/@types')]
const NODE16 = { module: 'node16', moduleResolution: 'node16' }
const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' }
const NODE10 = { module: 'commonjs', moduleResolution: 'node10' }

test.each([
  [
    'node16, with neither the DOM nor Node',
    NODE16,
    { 'library.mts': LIBRARY, 'library.cts': LIBRARY, 'mixed.mts': MIXED },
  ],
  ['node16, with Node', { ...NODE16, typeRoots, types: ['node'] }, { 'library.mts': LIBRARY, 'streams.cts': STREAMS }],
  ['bundler, with the DOM', { ...BUNDLER, lib: ['es2022', 'dom'] }, { 'library.ts': LIBRARY, 'streams.ts': STREAMS }],
  ['node10, for ES2020', { ...NODE10, lib: ['es2020'] }, { 'library.ts': LIBRARY }],
  ["node16, in place of moo's", { ...NODE16, paths: { moo: [`${typeRoots[0]}/moo/index.d.ts`] } }, { 'moo.cts': MOO }],
])('the types are right under %s', async (_, options, files) => {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2020', lib: ['es2022'], types: [], ...options }
  const folder = folderIn(inject('project'), { ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) })
  expect(await run(folder, tool('tsc'), [])).toBe('')
})
