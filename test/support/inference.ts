// Never run: types.test.ts compiles it. Each line states a type that users can rely on.

import { expectTypeOf } from 'vitest'
import { compile, type Lexer, load, type Spec, type Token } from '../../src/index.js'

type TypeIn<L extends { types: readonly string[] }> = L['types'][number]

const lexer = compile({
  rules: {
    space: { match: /\s+/, skip: true },
    number: { match: /\d+/, value: Number },
    word: { match: /\w+/, value: (text) => text.toUpperCase(), extend: (rest, matched) => rest.indexOf(matched) },
    op: ['=', { regex: '[+-]' }, { match: '(', push: 'main' }],
  },
})
type Name = 'space' | 'number' | 'word' | 'op' | '$error'

expectTypeOf<TypeIn<typeof lexer>>().toEqualTypeOf<Name>()
expectTypeOf(lexer.tokenize('').type(0)).toEqualTypeOf<Name>()
expectTypeOf([...lexer.tokenize('')][0].type).toEqualTypeOf<Name>()
expectTypeOf(lexer.cursor('').next()?.type).toEqualTypeOf<Name | undefined>()
expectTypeOf(lexer.stream().write('').type(0)).toEqualTypeOf<Name>()
lexer.scan('', (tokens) => expectTypeOf(tokens.type(0)).toEqualTypeOf<Name>())
for await (const tokens of lexer.tokenizeStream(new Blob([]))) expectTypeOf(tokens.type(0)).toEqualTypeOf<Name>()

// A precise lexer goes wherever a general one is wanted.
expectTypeOf(lexer).toExtend<Lexer>()
expectTypeOf([...lexer.tokenize('')]).toExtend<Token[]>()

const modal = compile({
  modes: {
    main: { open: { match: '{', push: 'inner' }, $include: ['common'] },
    inner: [{ type: 'close', match: '}', pop: true }, { $include: 'common' }],
    common: { name: /\w+/, 404: '!' },
  },
})
expectTypeOf<TypeIn<typeof modal>>().toEqualTypeOf<'open' | 'close' | 'name' | '404' | '$error'>()

const listed = compile({
  rules: [
    { type: 'a', match: 'a' },
    { type: 'b', match: 'b' },
  ],
})
expectTypeOf<TypeIn<typeof listed>>().toEqualTypeOf<'a' | 'b' | '$error'>()

const apart = { strategy: 'first', rules: { a: 'a', b: ['b', /c/] } } satisfies Spec
expectTypeOf(compile(apart).tokenize('').type(0)).toEqualTypeOf<'a' | 'b' | '$error'>()

declare const unknownSpec: Spec
expectTypeOf(compile(unknownSpec).tokenize('').type(0)).toEqualTypeOf<string>()
expectTypeOf(load(new Uint8Array()).tokenize('').type(0)).toEqualTypeOf<string>()

// @ts-expect-error: no such rule
export const misspelt = lexer.tokenize('').type(0) === 'nunber'
// @ts-expect-error: a number is not a pattern
compile({ rules: { a: 1 } })
// @ts-expect-error: no such strategy
compile({ strategy: 'shortest', rules: { a: 'a' } })
// @ts-expect-error: neither rules nor modes
compile({})
// @ts-expect-error: no such way with unmatched text
lexer.tokenize('', { unmatched: 'ignore' })
