import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { KEYWORDS, scanMysql } from './mysql-reference.js'
import { expectSame, needsFile, read, show, specOf } from './support.js'

const spec = specOf('mysql')
const lexer = compile(spec)
const ours = (text) => show(lexer.tokenize(text, { keepSkipped: true }))

for (const name of [
  'mysql_sys_schema',
  'mysql_system_tables',
  'mysql_system_tables_data',
  'mysql_performance_tables',
  'mysql_test_db',
]) {
  const path = `/usr/share/mysql/${name}.sql`
  needsFile(path)(`agrees with Workbench's lexer on ${name}.sql of mariadb-server-core`, () => {
    const text = readFileSync(path, 'utf8')
    expectSame(ours(text), scanMysql(text))
  })
}

test("agrees with Workbench's lexer on the playground's sample", () => {
  const text = read('examples/playground/samples/mysql.txt')
  expectSame(ours(text), scanMysql(text))
})

test("has Workbench's keywords", () => {
  expect(new Set(spec.modes.main.keyword.match)).toEqual(KEYWORDS)
})

test.each([
  ['string', ["'it\\'s'", "'it''s'", '"a\\"b""c"', "'\\\\'", "'a\\\nb'", "N'é'", "x'1F'", "B'01'"]],
  ['quotedName', ['`a``b`', '`a\\`']],
  ['name', ['1a', '1e', '1ea', '0xZ', '0X1F', '0b2', '$a', 'a$$', 'größe', '_utf8mb4', 'count']],
  ['number', ['1', '1.', '.5', '1.5e-3', '1e5', '0x1F', '0b01']],
  ['parameter', ['?', '@a', '@a.b$', '@1', '@@version']],
  ['operator', ['<=>', ':=', '->>', '||', '!']],
])('takes each kind of %s whole', (type, tokens) => {
  expect(show(lexer.tokenize(tokens.join(' ')))).toEqual(tokens.map((text) => `${type} ${text}`))
})

test.each([
  ['1--1', ['number 1', 'operator -', 'operator -', 'number 1']],
  ["1 -- it's\n--\tx\n--\n# it's\n2 --", ['number 1', 'number 2']],
  ['/* a /* b */ c */', ['name c', 'operator *', 'operator /']],
  ['/*+ BKA(t) */ 2*/**/3', ['number 2', 'operator *', 'number 3']],
  [
    "/*!40101 SET t.a='*/' */;",
    ['keyword SET', 'name t', 'punctuation .', 'name a', 'operator =', "string '*/'", 'punctuation ;'],
  ],
  ['1 -- a\r+1\n# b\r+2\n--\r+3\n4', ['number 1', 'number 4']],
  ['/*!999999\\- enable the sandbox mode */ 1', ['number 1']],
  ['/*M!999999\\- enable the sandbox mode */ 1', ['number 1']],
  ["/*!99999 it's /* a */ b */ 1 /*!800000 ' */ 2", ['number 1', 'number 2']],
  ['/*!80400 1 */ /*!90100 2 */ /*!100101 3 */', ['number 1', 'number 2', 'number 3']],
  [
    'DELIMITER ;;\n/*!50003 \\N*/;;',
    ['name DELIMITER', 'punctuation ;', 'punctuation ;', 'name \\N', 'punctuation ;', 'punctuation ;'],
  ],
  ['t.select', ['name t', 'punctuation .', 'name select']],
  ['t.1e5 .1e5', ['name t', 'punctuation .', 'name 1e5', 'number .1e5']],
  ['1e5a', ['number 1e5', 'name a']],
  ["'u'@'h'", ["string 'u'", 'punctuation @', "string 'h'"]],
  ['l:BEGIN', ['name l', 'punctuation :', 'keyword BEGIN']],
])('lexes %j', (text, tokens) => {
  expect(show(lexer.tokenize(text))).toEqual(tokens)
})

test("a dump's routine that was written with NO_BACKSLASH_ESCAPES has none", () => {
  const text = [
    "/*!50003 SET sql_mode    = 'ANSI,NO_BACKSLASH_ESCAPES' */ ;",
    `/*!50003 CREATE*/ /*!50003 'C:\\', N'it''s', "\\" */;;`,
    '/*!50003 SET sql_mode    = @saved_sql_mode */ ;',
    "'it\\'s'",
  ].join('\n')
  const tokens = lexer.tokenize(text, { only: ['string'] })
  expect(Array.from(tokens, ({ text }) => text).slice(1)).toEqual(["'C:\\'", "N'it''s'", '"\\"', "'it\\'s'"])
  expect([tokens.mode, tokens.stack]).toEqual(['main', []])
})

test.each(['/* a', '/*/', '/* a *', '/*!40101 a', '/*!999999 a'])('%s is unfinished', (text) => {
  expect(() => lexer.tokenize(`1 ${text}`)).toThrow(expect.objectContaining({ code: 'unexpected-end' }))
  expect(show(lexer.tokenize(`1 ${text}`, { unmatched: 'token' }))).toEqual(['number 1', `$error ${text}`])
})

test.each(["'a\\'", "'a''", '"a', '`a``'])('refuses %s at its opening quote', (text) => {
  expect(() => lexer.tokenize(text)).toThrow(expect.objectContaining({ offset: 0 }))
})
