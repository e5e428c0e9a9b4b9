import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { extensionScripts, needsServer, scanPostgresql } from './postgresql-reference.js'
import { expectSame, forTexts, orRefused, REFUSED, show, specOf } from './support.js'

const spec = specOf('postgresql')
const lexer = compile(spec)
const ours = (text) =>
  orRefused(() => show(lexer.tokenize(text, { keepSkipped: true })).filter((token) => !token.startsWith('space')))

needsServer("agrees with PostgreSQL's scanner on all its extension scripts", () => {
  const scripts = extensionScripts()
  expect(scripts.length).toBeGreaterThan(100)
  for (const { file, text } of scripts) expectSame(ours(text), scanPostgresql(text), file)
})

test("has the scanner's keywords", () => {
  const words = spec.modes.main.keyword.match.filter((word) => typeof word === 'string')
  expect(new Set(words).size).toBe(494)
  expect(scanPostgresql(words.join(' '))).toEqual(words.map((word) => `keyword ${word}`))
})

test.each([
  ['operators and comments', [...'+-*/<>=!~@#%^&|`?:.;\\{ \n1a', '/*', '*/', '--']],
  ['strings', [..."'''\"ebxnu \n\ré", 'U&', '--', "\\'", '\\\\', "'\n'", '/**/']],
  ['dollar quotes', [..."$$aé2 '", '$$', '$a$', '$A$', '$a2$', '--']],
  ['numbers', [...'0012._eE+-xob é', '..', '0x', '0b', '0o', ' $']],
])("agrees with PostgreSQL's scanner on broken text: %s", (_, pieces) => {
  let accepted = 0
  forTexts(pieces, 8, 5000, (text) => {
    // To report comments, libpg-query stops joining the lines of a string over one. The server does join them.
    if (/'\s*--[^]*[\r\n]\s*'/.test(text)) return
    const expected = scanPostgresql(text)
    if (expected !== REFUSED) accepted++
    expect(ours(text)).toEqual(expected)
  })
  expect(accepted).toBeGreaterThan(1000)
})

test.each([
  ["$$it's$$", ["string $$it's$$"]],
  ['$f$ $$ $F$ $f$;', ['string $f$ $$ $F$ $f$', 'punctuation ;']],
  ['a$$ $1', ['name a$$', 'parameter $1']],
  ['/* a /* b */ c */ d', ['name d']],
  ["j @? 'p' ?| k", ['name j', 'operator @?', "string 'p'", 'operator ?|', 'name k']],
  ['a<-1', ['name a', 'operator <', 'operator -', 'number 1']],
  ["E'a' -- b\n '\\''", ["string E'a' -- b\n '\\''"]],
  ['a[i:j]', ['name a', 'punctuation [', 'name i', 'punctuation :', 'name j', 'punctuation ]']],
])('lexes %s', (text, tokens) => {
  expect(show(lexer.tokenize(text))).toEqual(tokens)
})

test.each(['/* a', '/* a /* b */', '$$a$', '$a$ b $A$', "'a''", "E'a\\'", "'a'\n'b"])('%s is unfinished', (text) => {
  expect(() => lexer.tokenize(`1 ${text}`)).toThrow(expect.objectContaining({ code: 'unexpected-end' }))
  expect(show(lexer.tokenize(`1 ${text}`, { unmatched: 'token' }))).toEqual(['number 1', `$error ${text}`])
})

test.each(['7hQk2LmZp', '1e5x', '0xZ', '1_', 'abc'])("takes the key %s of a dump's \\restrict", (key) => {
  const tokens = lexer.tokenize(`\\restrict ${key}\r\n\nSET\n\\unrestrict ${key}\n`)
  expect(show(tokens)).toEqual([
    ...['punctuation \\', 'keyword restrict', `name ${key}`, 'keyword SET'],
    ...['punctuation \\', 'name unrestrict', `name ${key}`],
  ])
  expect([tokens.mode, tokens.stack]).toEqual(['main', []])
})

test('a word may start with a digit in any command of psql, and only on its line', () => {
  expect(show(lexer.tokenize('\\i 01_a.sql \\echo 2b\n')).filter((token) => /\d/.test(token))).toEqual([
    'name 01_a.sql',
    'name 2b',
  ])
  expect(ours('\\i a \\echo b \n1a')).toBe(REFUSED)
})

const ROWS = ["3f9a01bc\tit's", '\\N\t/* $$ "', '\\\\.', '\\.x', 'SELECT 1;', ' -- a']

test.each([
  'COPY t (a) FROM stdin;',
  'COPY public.t  FROM stdin;',
  'COPY "a;""\n(b"."from" ("c)", d) FROM stdin; -- it\'s',
  "copy t\n/* a */ from STDIN with (format csv, delimiter ';')\n; select 1;",
  'COPY BINARY t(a)FROM stdin;',
  '\\copy t from stdin csv',
])('the rows after %j are strings', (statement) => {
  for (const lineEnd of ['\n', '\r\n']) {
    const tokens = lexer.tokenize([statement, ...ROWS, '\\.', 'DROP', statement, '\\.', 'END'].join(lineEnd))
    const header = show(lexer.tokenize(statement))
    expect(show(tokens)).toEqual([
      ...[...header, ...ROWS.map((row) => `string ${row}`), 'punctuation \\.', 'keyword DROP'],
      ...[...header, 'punctuation \\.', 'keyword END'],
    ])
    expect([tokens.mode, tokens.stack]).toEqual(['main', []])
  }
})

test.each([
  'COPY t TO stdout;',
  "COPY t FROM 'stdin';",
  'COPY (SELECT a FROM stdin) TO stdout;',
  'SELECT copy FROM stdin;',
  'COPY t FROM stdin2;',
  "SELECT 'COPY t FROM stdin;';",
  '\\echo copy t from stdin;',
])('no rows follow %j', (statement) => {
  expect(lexer.tokenize(`${statement}\nDROP`).at(-1).type).toBe('keyword')
})
