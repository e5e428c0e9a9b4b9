import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { extensionScripts, needsServer, scanPostgresql } from './postgresql-reference.js'
import { expectSame, show, specOf } from './support.js'

const lexer = compile(specOf('sql'))
const texts = (text) => Array.from(lexer.tokenize(text), (token) => token.text)

test('finds keywords in any case, and not inside names', () => {
  const text = `SeLeCt selected, "from", größe::int /* a */ FROM t -- b\nwhere n >= $1 || N'it''s' || E'\\'' or .5e1`
  expect(show(lexer.tokenize(text))).toEqual([
    'keyword SeLeCt',
    'name selected',
    'punctuation ,',
    'quotedName "from"',
    'punctuation ,',
    'name größe',
    'operator ::',
    'keyword int',
    'keyword FROM',
    'name t',
    'keyword where',
    'name n',
    'operator >=',
    'parameter $1',
    'operator ||',
    "string N'it''s'",
    'operator ||',
    "string E'\\''",
    'keyword or',
    'number .5e1',
  ])
})

needsServer("agrees with PostgreSQL's scanner on all its extension scripts, but for keywords and parameters", () => {
  const scripts = extensionScripts()
  expect(scripts.length).toBeGreaterThan(100)
  for (const { file, text: script } of scripts) {
    // `@extschema@` and `@extowner@` are filled in before the script is run, and `?` starts a parameter here.
    const text = script.replace(/@ext(?:schema|owner)[^@]*@/g, 'public').replace(/(?<!@)\?/g, '^')
    const expected = scanPostgresql(text)
      .filter((token) => !token.startsWith('comment'))
      .map((token) => token.replace(/^keyword/, 'name').replace(/^string \$/, 'dollarQuote $'))
    const actual = show(lexer.tokenize(text)).map((token) => token.replace(/^keyword/, 'name'))
    expectSame(actual, expected, file)
    expect(() => lexer.tokenize(script), file).not.toThrow()
  }
})

test.each([
  ['dollarQuote', ["$$it's$$", '$$a$$', '$$$$', '$$ $a $ $$', '$f$ $$ $F$ $f$', '$é1$\n$é1$']],
  ['operator', ['@?', '@@', '#-', '<->', '<=>', '-|-', '||/', '!~~*', '~<=~', '&&&', '@-@', '^@', '==', '#', '@', '!']],
  ['string', ["'C:\\'", "U&'d\\0061t'", "x'1F'", "''''"]],
  ['quotedName', ['U&"d\\0061t"', '`a``b`']],
  ['number', ['1_000', '0b101', '0o17', '0xFF_FF', '1.', '1.e3', '.5']],
  ['parameter', ['?', '?2', '$1', ':id', '@id', '@@version']],
])('takes each kind of %s whole', (type, tokens) => {
  expect(show(lexer.tokenize(tokens.join(' ')))).toEqual(tokens.map((text) => `${type} ${text}`))
})

test.each([
  'a = ? + 1',
  '? || ? * 2',
  'a @> ?',
  'a = @b',
  'a >= @@b',
  'a = :b',
  'a = `b`',
  'a != - 1',
  'a || - 1',
  'a & ~ b',
  'a * + - 1',
  '1 .. 10',
])('needs no spaces in %s', (text) => {
  expect(texts(text.replaceAll(' ', ''))).toEqual(text.split(' '))
})

test.each(['/* a /* b */ c */', '/*/**//**/*/', '/*/ */', '/***/', '/* a/b/ **/', "/* /* ' */ -- */", '--/*\n'])(
  'skips %j, right after an operator too',
  (comment) => {
    expect(texts(`1*${comment}2<${comment}/3`)).toEqual(['1', '*', '2', '<', '/', '3'])
    expect(show(lexer.tokenize(comment, { keepSkipped: true }))[0]).toBe(`comment ${comment.trim()}`)
  },
)

test.each(['/* a', '/*/', '/* a /* b */', '$$a$', '$a$ b $A$', "E'a\\'"])('%s is unfinished', (text) => {
  expect(() => lexer.tokenize(`1 ${text}`)).toThrow(expect.objectContaining({ code: 'unexpected-end' }))
  expect(show(lexer.tokenize(`1 ${text}`, { unmatched: 'token' }))).toEqual(['number 1', `$error ${text}`])
})

test.each(["'it\\'s'", "'it\\'s', 'it\\'s'"])("refuses MySQL's %s", (text) => {
  expect(() => lexer.tokenize(text)).toThrow(expect.objectContaining({ code: 'unmatched' }))
})
