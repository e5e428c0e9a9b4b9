// Never run: types.test.ts compiles it. All of it compiled against the first release, and must go on doing so.

import {
  type Cursor,
  compile,
  type Lexer,
  load,
  type Rules,
  type ScanOptions,
  type Spec,
  type Token,
  type TokenStream,
  type Tokens,
  type TypesOf,
} from 'spanlex'

declare const text: string
declare const options: ScanOptions
declare const spec: Spec

type Name = 'name' | 'keyword' | 'number'
export const lexer = compile({ rules: { keyword: 'if', name: /[a-z]+/, number: { match: /\d+/, value: Number } } })
export const other = compile({ modes: { a: { x: { match: 'x', push: 'b' } }, b: { y: 'y' } } })

// A precise type goes wherever a less precise one is wanted.
export const general: Lexer[] = [lexer, other, load<Name>(lexer.serialize()), compile(JSON.parse(text))]
export const named: Lexer<Name> = lexer
export const wider: Lexer<Name | 'more'> = lexer
export const parts: [Tokens<Name>, Cursor<Name>, TokenStream, Token<Name>[], ReturnType<typeof compile>] = [
  lexer.tokenize(text, options),
  lexer.cursor(text, { ...options, keepBom: true }),
  lexer.stream({ mode: text || undefined }),
  [...lexer.tokenize(text, JSON.parse(text))],
  lexer,
]
lexer.scan(text, (tokens: Tokens<Name>) => tokens.length)
named.cursor(text).setMode('any')

// One of two lexers.
export const either = text ? lexer : other
for (const token of either.tokenize(text, { unmatched: 'skip', mode: text })) token.text.trim()
either.cursor(text).setMode(text)
compile(text ? { rules: { a: 'a' } } : { modes: { b: { b: /b/ } } }).tokenize(text)

// Tokens are plain objects, to change, copy and extend.
for (const token of lexer.tokenize(text)) {
  if (token.type === 'number') (token.value as number).toFixed()
  if (token.type === 'name') token.type = 'keyword'
  token.value = { text }
  const copy: Token<Name> = { ...token }
  copy.type = 'name'
}
export interface Marked extends Token<Name> {
  isMarked: boolean
}
export let mode = lexer.cursor(text).mode
mode = text

// Generic code.
export function typeAt<T extends string>(from: Lexer<T>, start: string): T | '$error' {
  return from.tokenize(text, { mode: start }).type(0)
}
export const first: Name | '$error' = typeAt(lexer, text)
export const typed = <S extends Spec>(given: S): Lexer<TypesOf<S>> => compile(given)
export const untyped = <S extends Spec>(given: S): Lexer => compile(given)
export const inferred = <S extends Spec>(given: S) => compile(given)
export const texts = <S extends Spec>(given: S) => Array.from(compile(given).tokenize(text, options), (t) => t.text)
export const ofRules = <R extends Rules>(rules: R) => compile({ rules })
export const ofNames = <T extends string>(rules: Record<T, RegExp>) => compile({ rules })
export const ofModes = <M extends Record<string, Rules>>(modes: M) => compile({ modes, start: 'a' })
export const withMode = <R extends Rules>(a: R) => compile({ modes: { a, b: { x: { match: 'x', push: 'a' } } } })
export const explicit: Lexer = compile<Spec>(spec, { engine: 'lazy' })
export const ofParameter = (given: Parameters<typeof compile>[0]): Lexer => compile(given)
export const { tokenize } = lexer

// Lexers of the user's own making.
export const wrapped: Lexer = { ...named, tokenize: (input, given) => named.tokenize(input, given) }
export const typedWrap: Lexer<Name> = { ...named, cursor: (input, given?: ScanOptions) => named.cursor(input, given) }
export const inner: Lexer<Name> = { ...lexer, scan: (input, onBatch, given) => lexer.scan(input, onBatch, given) }
export const same: typeof lexer = { ...lexer, stream: (given) => lexer.stream(given) }

let replaced = compile({ modes: { a: { n: { match: /\d+/, value: Number, push: 'b' } }, b: { w: /\w+/ } } })
replaced = load(replaced.serialize(), { hooks: { n: { value: Number } } })

// `scan` returns nothing.
export const later = async (): Promise<void> => lexer.scan(text, () => {})
export const afterwards: Promise<void> = Promise.resolve().then(() => lexer.scan(text, () => {}))
