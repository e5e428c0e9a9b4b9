// Never run: types.test.ts compiles it. Values narrow with their types, and misspelt literals are errors.

import { expectTypeOf } from 'vitest'
import javascript from '../../../examples/javascript.json' with { type: 'json' }
import { compile, type Lexer, type Rule, type Token, type TokenOf } from '../../../src/index.js'
import imported from './spec.json' with { type: 'json' }

declare const text: string

const lexer = compile({
  modes: {
    main: {
      space: { match: /\s+/, skip: true },
      number: { match: /\d+/, value: Number },
      word: { match: /\w+/, value: (word) => word.length > 1, extend: (rest, matched) => rest.indexOf(matched) },
      op: ['=', { regex: '[+-]' }, { match: '(', push: 'inner' }, { match: '0n', value: BigInt }],
    },
    inner: [
      { type: 'close', match: ')', next: 'main' },
      { type: 'number', match: 'one', value: (one) => [one] },
      { $include: 'main' },
    ],
  },
})

for (const token of lexer.tokenize('')) {
  if (token.type === 'word') expectTypeOf(token.value).toEqualTypeOf<boolean>()
  else if (token.type === 'number') expectTypeOf(token.value).toEqualTypeOf<number | string[]>()
  else if (token.type === 'op') expectTypeOf(token.value).toEqualTypeOf<string | bigint>()
  else expectTypeOf(token.value).toEqualTypeOf<string>()
}

// In every way of scanning.
type Precise = TokenOf<
  'space' | 'number' | 'word' | 'op' | 'close',
  { number: number | string[]; word: boolean; op: string | bigint }
>
expectTypeOf(lexer.tokenize('').at(0)).toEqualTypeOf<Precise | undefined>()
expectTypeOf(lexer.cursor('').peek()).toEqualTypeOf<Precise | undefined>()
expectTypeOf([...lexer.cursor('')]).toEqualTypeOf<Precise[]>()
expectTypeOf([...lexer.stream().end()]).toEqualTypeOf<Precise[]>()
lexer.scan('', (tokens) => expectTypeOf([...tokens]).toEqualTypeOf<Precise[]>())
for await (const tokens of lexer.tokenizeStream([''])) expectTypeOf([...tokens]).toEqualTypeOf<Precise[]>()

const apart = { rules: { a: [{ match: 'a', value: Number }, { match: 'b' }], 404: { match: 'c', value: BigInt } } }
for (const token of compile(apart).tokenize('')) {
  if (token.type === 'a') expectTypeOf(token.value).toEqualTypeOf<string | number>()
  if (token.type === '404') expectTypeOf(token.value).toEqualTypeOf<bigint>()
}

// A rule that may have any hook may have any value.
declare const rules: Record<'a' | 'b', Rule>
expectTypeOf([...compile({ rules }).tokenize('')][0].value).toBeUnknown()
expectTypeOf([...compile({ rules: [{ type: text, match: 'a' }] }).tokenize('')]).toEqualTypeOf<Token[]>()

expectTypeOf([...compile(imported).tokenize('', { mode: 'inner' })]).toEqualTypeOf<
  TokenOf<'open' | 'name' | 'close'>[]
>()
compile(javascript).tokenize('')

// Names that exist, and plain strings.
lexer.tokenize('', { mode: 'inner', stack: ['main'], only: ['op', '$error'] })
lexer.tokenize('', { mode: text, stack: [text], only: [text] })
lexer.tokenize('', { mode: `in${text}` as const, only: lexer.types })
lexer.tokenize('', { mode: lexer.tokenize('').mode, stack: lexer.tokenize('').stack })
lexer.cursor('').setMode('inner')
lexer.cursor('').pushMode(text)
compile({ modes: { a: { x: { match: 'x', push: text } } }, start: text, strategy: text })
compile({ rules: { x: { match: 'x', push: 'main' } } }).tokenize('', { mode: 'main' })

// @ts-expect-error: mode
lexer.tokenize('', { mode: 'iner' })
// @ts-expect-error: mode
lexer.stream({ mode: 'iner' })
// @ts-expect-error: mode
compile(imported).cursor('', { mode: 'iner' })
// @ts-expect-error: stack
lexer.scan('', () => {}, { mode: 'main', stack: ['mian'] })
// @ts-expect-error: only
lexer.tokenizeStream([''], { mode: text, only: ['op', 'wrd'] })
// @ts-expect-error: setMode
lexer.cursor('').setMode('iner')
// @ts-expect-error: pushMode
lexer.cursor('').pushMode('iner')

// @ts-expect-error: a key of the spec
compile({ rules: { a: 'a' }, ignorecase: true })
// @ts-expect-error: a key of a rule
compile({ rules: { a: { match: 'a', skipp: true } } })
// @ts-expect-error: beside a hook
compile({ rules: { a: { match: 'a', skipp: true, value: (a) => a } } })
// @ts-expect-error: in an array
compile({ rules: { a: ['b', { match: 'a', skipp: true }] } })
// @ts-expect-error: in a list
compile({ rules: [{ type: 'a', match: 'a', skipp: true }] })
// @ts-expect-error: a key of a pattern
compile({ rules: { a: { match: { regex: 'a', flag: 'i' } } } })
// @ts-expect-error: push
compile({ modes: { a: { x: { match: 'a', push: 'b' } } } })
// @ts-expect-error: push, where the only mode is main
compile({ rules: { x: { match: 'a', push: 'b' } } })
// @ts-expect-error: next, beside a name that is right
compile({ modes: { a: { y: { match: 'b', push: 'a' }, x: ['a', { match: 'a', next: 'b' }] } } })
// @ts-expect-error: next, in a list and beside a hook
compile({ modes: { a: [{ type: 'x', match: 'a', next: 'b', value: (x) => x }] } })
// @ts-expect-error: start
compile({ modes: { a: { x: 'a' } }, start: 'b' })
const constant = { modes: { a: { x: { match: 'a', push: 'b' } } } } as const
// @ts-expect-error: push, in a spec that is written apart
compile(constant)

// Rules beside modes add to the names and the values, and leave the modes.
const added = compile({ ...imported, rules: { hole: { match: /\d+/, value: Number, push: 'inner' } } })
for (const token of added.tokenize('', { mode: 'inner', only: ['hole', 'name'] })) {
  if (token.type === 'hole') expectTypeOf(token.value).toEqualTypeOf<number>()
}
// @ts-expect-error: the start mode keeps its name
compile({ modes: { a: { x: 'x' } }, rules: { y: 'y' } }).tokenize('', { mode: 'main' })
// @ts-expect-error: a key of a rule beside modes
compile({ modes: { a: { x: 'x' } }, rules: { y: { match: 'y', skipp: true } } })
// @ts-expect-error: a type parameter that can only be a wrong name
export const wrongMode = <M extends 'iner'>(mode: M) => lexer.cursor('').setMode(mode)
// @ts-expect-error: a plain token of another lexer
export const stranger: Precise = {} as Token<'other'>

export const onlyOne = <T extends string>(from: Lexer<T>, type: T) => from.tokenize('', { only: [type] })

const columns = compile({ rules: { a: 'a' } }).tokenize(text)
export const plainKinds: Uint16Array = columns.kinds
export const plainOffsets: (Uint32Array | Float64Array)[] = [columns.starts, columns.ends.slice()]
columns.toArrays().kinds[0] = 1
// @ts-expect-error: the arrays are for reading only
columns.kinds[0] = 1
// @ts-expect-error: offsets too
columns.starts[0] = 1

const ended = lexer.scan('', () => {})
expectTypeOf(ended).toEqualTypeOf<{ readonly mode: string; readonly stack: readonly string[] }>()
expectTypeOf(columns.numbers()).toEqualTypeOf<Float64Array>()
expectTypeOf(columns.bytes(0)).toEqualTypeOf<Uint8Array>()
