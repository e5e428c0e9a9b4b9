// A program of the second release, commit 724eab3. It compiled and ran there, and must go on doing so unchanged.

import { deepStrictEqual as same } from 'node:assert'
import {
  type Cursor,
  compile,
  type Hooks,
  Interner,
  type Lexer,
  type ListedRule,
  type RuleOptions,
  type Spec,
  STOP,
  type TokenArrays,
  type TokenOf,
  type Tokens,
  type TypedToken,
  type TypesOf,
  type ValuesOf,
} from 'spanlex'
import { openDocument } from 'spanlex/document'
import csv from 'spanlex/examples/csv.json' with { type: 'json' }
import mysql from 'spanlex/examples/mysql.json' with { type: 'json' }
import postgresql from 'spanlex/examples/postgresql.json' with { type: 'json' }
import { indexFile, scanFile } from 'spanlex/file'
import { graph } from 'spanlex/graph'

const spec = {
  modes: {
    main: {
      space: { match: /\s+/, skip: true },
      number: { match: /\d+/, value: Number },
      open: { match: '(', push: 'inner' },
    },
    inner: { word: /[a-z]+/, close: { match: ')', pop: true } },
  },
} as const satisfies Spec
const lexer = compile(spec)
type Mine = TokenOf<TypesOf<typeof spec>, ValuesOf<typeof spec>>

// A test of the type narrows the token, down to nothing.
const doubled = ({ value }: Extract<Mine, { type: 'number' }>): number => 2 * value
const shouted = ({ value }: TypedToken<'word', string>): string => value.toUpperCase()
function worth(token: Mine): unknown {
  if (token.type === 'number') return doubled(token)
  if (token.type === 'word') return shouted(token)
  if (token.type === 'open' || token.type === 'close') return token.value.length
  if (token.type === 'space' || token.type === '$error') return undefined
  return token satisfies never
}
same(Array.from(lexer.tokenize('21 (ab)'), worth), [42, 1, 'AB', 1])

// What the second release added is always there, so it cannot be made optional for the first.
const depth = ({ stack }: { stack: readonly string[] }): number => stack.length
const cursor: Cursor = lexer.cursor('(a', { stack: ['main'] })
cursor.next()
same([depth(cursor), depth(lexer.tokenize('(a'))], [2, 1])
const arrays: TokenArrays = lexer.tokenize('1 22', { only: ['number'] })
same([...arrays.ends], [1, 4])
const withPattern = (rule: ListedRule): RuleOptions[] => ('match' in rule ? [rule] : [])
same(
  [
    { type: 'a', match: 'a' },
    { type: 'end', atEnd: true },
  ].flatMap(withPattern).length,
  1,
)
const rulesOf = (given: Spec) => ('rules' in given ? [given.rules] : Object.values(given.modes))
same([rulesOf(spec).length, rulesOf(csv as Spec).length], [2, 1])

const toEnd: Hooks['extend'] = (rest: string, _: string, isEnd: boolean) => (isEnd ? rest.length : undefined)
const rest = compile({ rules: { rest: { match: '#', extend: (text, matched, isEnd) => toEnd(text, matched, isEnd) } } })
same(rest.tokenize('#ab').text(0), '#ab')

// Tokens and a lexer of the program's own.
function upperCased(inner: Tokens): Tokens {
  const { length, mode, stack, kinds, starts, ends } = inner
  return {
    ...{ length, mode, stack, kinds, starts, ends },
    kind: (i) => inner.kind(i),
    type: (i) => inner.type(i),
    start: (i) => inner.start(i),
    end: (i) => inner.end(i),
    text: (i) => inner.text(i).toUpperCase(),
    number: (i) => inner.number(i),
    position: (i) => inner.position(i),
    endPosition: (i) => inner.endPosition(i),
    groups: (i) => inner.groups(i),
    at: (i) => inner.at(i),
    toArrays: () => inner.toArrays(),
    [Symbol.iterator]: () => inner[Symbol.iterator](),
  }
}
const plain: Lexer = lexer
const shouting: Pick<Lexer, 'scan'> = {
  scan(input, onBatch, options) {
    plain.scan(input, (tokens) => onBatch(upperCased(tokens)), options)
  },
}
const seen: unknown[] = []
shouting.scan('(ab)', (tokens) => seen.push(tokens.text(1)) && STOP)

// Files and documents.
const names = new Interner()
const file = new Blob(['(a)(b)\n(a) 7'])
const { mode, stack, encoding } = await scanFile(
  lexer,
  file,
  (tokens) => {
    for (let i = 0; i < tokens.length; i++) seen.push(names.id(tokens, i))
  },
  { only: ['word'] },
)
same([seen, mode, stack, encoding], [['AB', 0, 1, 0], 'main', [], 'utf-8'])
const index = await indexFile(lexer, file)
same([index.counts.word, (await index.tokens(2)).number(3)], [3, 7])
let inParts = 0
for (const part of index.split(2)) await scanFile(lexer, file, (tokens) => (inParts += tokens.length), { part })
same(inParts, 10)
const edited = openDocument(lexer, '1 (a)')
edited.edit(4, 4, 'b')
same(edited.tokens(3, 5).text(0), 'ab')
same(graph(spec).slice(0, 7), 'digraph')

// The shapes of the shipped specs.
same(
  [postgresql, mysql].map(({ modes }) => modes.main.keyword.match.length > 100),
  [true, true],
)
const { quoted: _, ...unquoted } = csv.rules
same(
  compile({ ...csv, rules: unquoted })
    .tokenize('a,b')
    .type(1),
  'comma',
)
