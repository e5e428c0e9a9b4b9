// A program of the first release, commit 0115495. It compiled and ran there, and must go on doing so unchanged.

import { deepStrictEqual as same, throws } from 'node:assert'
import { createRequire } from 'node:module'
import {
  type Cursor,
  check,
  compile,
  fromLex,
  type Hooks,
  LexError,
  type Lexer,
  load,
  type RuleOptions,
  SpecError,
  type Token,
  type Tokens,
  type TypesOf,
} from 'spanlex'
import { chevrotainLexer } from 'spanlex/chevrotain'
import moo from 'spanlex/moo'
import { nearleyLexer } from 'spanlex/nearley'

const shipped = (name: string) => createRequire(import.meta.url)(`spanlex/examples/${name}.json`)
const shown = (tokens: Iterable<Token>): string => Array.from(tokens, ({ type, text }) => `${type}:${text}`).join(' ')

type Name = 'space' | 'number' | 'word'
const lexer = compile({
  rules: { space: { match: /\s+/, skip: true }, number: { match: /\d+/, value: Number }, word: /[a-z]+/ },
})

// Each way to scan.
same(lexer.tokenize('a\n12').at(-1), { type: 'number', text: '12', value: 12, start: 2, end: 4, line: 2, col: 1 })
const stream = lexer.stream({ unmatched: 'token' })
same([shown(stream.write('a? 1')), shown(stream.end('2'))], ['word:a $error:?', 'number:12'])
const batches: string[] = []
lexer.scan(new TextEncoder().encode('a 1'), (tokens): void => void batches.push(shown(tokens)))
for await (const tokens of lexer.tokenizeStream(['b', 'c'])) batches.push(shown(tokens))
same(batches.join(' ').trim(), 'word:a number:1 word:bc')
same(
  load<Name>(lexer.serialize(), { hooks: { number: { value: BigInt } } })
    .tokenize('7')
    .at(0)?.value,
  7n,
)
throws(
  () => lexer.tokenize('a ?'),
  (error) => error instanceof LexError && error.col === 3,
)
throws(() => compile({ rules: { empty: /a*/ } }), SpecError)
same(check({ rules: { op: />|>=/ } })[0].code, 'dead-alternative')
same(shown(compile(fromLex('id=[a-z][a-z]*')).tokenize('ab')), 'id:ab')

// A plain token goes where a lexer's own do.
const eof = <T extends string>(type: T): Token<T> => ({
  type,
  text: '',
  value: null,
  start: 0,
  end: 0,
  line: 1,
  col: 1,
})
let current = lexer.cursor('').next()
current ??= eof<Name>('space')
const list = [...lexer.tokenize('a 1')]
list.push(current, { ...eof<Name>('number'), text: '2' })
same(shown(list), 'word:a number:1 space: number:2')
same(shown(list.filter((token): token is Token<'word'> => token.type === 'word')), 'word:a')

// TypeScript takes another path for a union of over 25 members.
const letters = Object.fromEntries(Array.from('abcdefghijklmnopqrstuvwxyz', (letter) => [letter, letter]))
type Letters<S> = S extends `${infer First}${infer Rest}` ? First | Letters<Rest> : never
const largeSpec = {
  rules: {
    ...(letters as Record<Letters<'abcdefghijklmnopqrstuvwxyz'>, string>),
    digit: { match: /\d/, value: Number },
  },
}
type Letter = TypesOf<typeof largeSpec>
let large = compile(largeSpec)
const many = [...large.tokenize('z')]
many.push(eof<Letter>('a'))
same(shown(many.filter((token): token is Token<Letter> => !token.text)), 'a:')
large = large as Lexer<Letter>
export const parts: [ReturnType<typeof large.tokenize>, ReturnType<typeof large.cursor>] = [
  large.tokenize('') as Tokens<Letter>,
  large.cursor('') as Cursor<Letter>,
]

// A hook called by hand, and a mode whose name is a type parameter.
const hooks: Hooks & Pick<RuleOptions, 'extend'> = { extend: (rest, matched) => rest.indexOf(matched) + 1 }
same(hooks.extend?.('ab|', '|'), 3)
const modal = compile({ modes: { text: { chars: /.+/ }, code: { name: /\w+/ } } })
function startIn<M extends string>(mode: M): string {
  const cursor = modal.cursor('a', { mode })
  cursor.pushMode(mode)
  cursor.setMode(mode)
  return shown(cursor)
}
same(startIn('code'), 'name:a')

// A rule added to a shipped spec.
for (const [name, text, type] of [
  ['sql', "'a'", 'string'],
  ['json', '1', 'number'],
  ['css', 'a', 'ident'],
  ['csv', ',', 'comma'],
  ['access-log', '"a"', 'string'],
]) {
  const spec = shipped(name)
  const extended = compile({ ...spec, rules: { hole: /\{\{\w+\}\}/, ...spec.rules } })
  same([extended.types[0], shown(extended.tokenize(`${text}{{x}}`))], ['hole', `${type}:${text} hole:{{x}}`])
}
same(shown(compile(shipped('javascript')).tokenize('a = /b/')), 'name:a punctuator:= regex:/b/')

// The adapters, with a lexer of the program's own that delegates.
const inner: Lexer = lexer
const lowering: Lexer = {
  types: inner.types,
  stats: inner.stats,
  tokenize: (input, options) => inner.tokenize(String(input).toLowerCase(), options),
  scan(input, onBatch, options): void {
    inner.scan(input, onBatch, options)
  },
  stream: (options) => inner.stream(options),
  tokenizeStream: (source, options) => inner.tokenizeStream(source, options),
  cursor: (input, options) => inner.cursor(input, options),
  serialize: () => inner.serialize(),
}
export const scanOnly = (text: string): void => lexer.scan(text, () => {})
const { tokens, errors } = chevrotainLexer(lowering, [{ name: 'word', tokenTypeIdx: 3 }]).tokenize('Ab ?\nC')
same(
  [tokens.map(({ image, startLine }) => image + startLine), errors.map(({ offset }) => offset)],
  [['ab1', 'c2'], [3]],
)
const forNearley = nearleyLexer(lowering)
forNearley.reset('one two')
same(forNearley.next()?.value, 'one')
same(
  Array.from(moo.compile({ word: /[a-z]+/, dash: '-' }).reset('a-b'), ({ type }) => type),
  ['word', 'dash', 'word'],
)
