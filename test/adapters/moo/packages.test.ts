// Packages that others wrote for moo, bundled as they are and with the alias that docs/moo.md shows.

import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { inspect } from 'node:util'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'

const require = createRequire(import.meta.url)

function load(contents: string, alias: Record<string, string>) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    platform: 'node',
    alias,
    metafile: true,
    write: false,
  })
  const hasMoo = Object.keys(metafile.inputs).some((path) => path.endsWith('moo/moo.js'))
  expect(hasMoo).toBe(!alias.moo)
  const module = { exports: {} }
  new Function('module', 'exports', 'require', outputFiles[0].text)(module, module.exports, require)
  return module.exports
}

/** Checks that each input gives the same result or error both ways, and returns how many gave a result. */
function compare(contents: string, inputs: string[], run: (exports, input: string) => unknown): number {
  const [expected, actual] = [{}, { moo: 'spanlex/moo' }].map((alias) => {
    const exports = load(contents, alias)
    return inputs.map((input) => {
      try {
        return inspect(run(exports, input), { depth: null, maxArrayLength: null, maxStringLength: null, compact: true })
      } catch (error) {
        return `Thrown: ${error.message}`
      }
    })
  })
  expect(actual).toEqual(expected)
  return expected.filter((outcome) => !outcome.startsWith('Thrown')).length
}

function filesIn(folder: string, ending: string): string[] {
  const names = readdirSync(`node_modules/${folder}`).filter((name) => name.endsWith(ending))
  return names.map((name) => readFileSync(`node_modules/${folder}/${name}`, 'utf8'))
}

/** The text cut at a few places, which mostly makes it faulty. */
function cuts(text: string): string[] {
  return [0.3, 0.5, 0.8].map((share) => text.slice(0, share * text.length))
}

test("nearley's own grammar parser", () => {
  const grammars = [...filesIn('nearley/builtin', '.ne'), ...filesIn('pgsql-ast-parser/src/syntax', '.ne')]
  const parsed = compare(
    `exports.nearley = require('nearley'); exports.grammar = require('nearley/lib/nearley-language-bootstrapped')`,
    [...grammars, ...grammars.slice(0, 5).flatMap(cuts), 'a -> b\nc -> ) d\ne -> f'],
    ({ nearley, grammar }, text) => new nearley.Parser(nearley.Grammar.fromCompiled(grammar)).feed(text).results[0],
  )
  expect(parsed).toBeGreaterThanOrEqual(grammars.length)
})

test('pgsql-ast-parser, on the statements in its own tests', () => {
  const sources = filesIn('pgsql-ast-parser/src/syntax', '.spec.ts').join('\n')
  const statements = Array.from(
    sources.matchAll(/`((?:select|insert|update|delete|create|alter|drop|with) [^`]+)`/gi),
    ([, sql]) => sql,
  )
  const parsed = compare(
    `module.exports = require('pgsql-ast-parser')`,
    [...statements, ...statements.slice(0, 20).flatMap(cuts), "select /* a /* b */ */ e'\\n', $$x\ny$$ -- é\n, \\"],
    (pgsql, sql) => pgsql.parseWithComments(sql, { locationTracking: true }),
  )
  expect(parsed).toBeGreaterThan(100)
})

test('@messageformat/parser', () => {
  const messages = [
    'Hello, {name}! You have {count, number, integer} new 📬.',
    "It''s '{'quoted'}' and '#' too,\non two lines: {when, date, ::yMMMd}",
    '{n, plural, offset:1 =0 {none} one {# Datei} other {# Dateien in {ordner}}}',
    '{g, select, 女 {{n, selectordinal, one {#st} other {#th}}} other {{ x , duration }}}',
  ]
  const parsed = compare(
    `module.exports = require('@messageformat/parser')`,
    [...messages, ...messages.flatMap(cuts), 'a\n{b c}', '{n, plural, lots {x}}'],
    ({ parse }, message) => parse(message),
  )
  expect(parsed).toBeGreaterThanOrEqual(messages.length)
})

test('@renovatebot/good-enough-parser', () => {
  const programs = [
    `def f(x):  # größe\n  return f"{x + 1} {{y}}" + r'\\d' \\\n    + """a\nb""" + [0x1f, 1e-3] ¤ 😀\n`,
    `plugins { id 'java' }\n/* c */ implementation "org.a:b:\${v.x}", "$a.b c" // d\nx = /re/ <=> '''e'''\n`,
    `libraryDependencies ++= Seq("a" %% "b" % s"$v-\${w}", 1.5f)\n`,
    readFileSync('node_modules/nearley/lib/compile.js', 'utf8'),
  ]
  const inputs = [...programs, ...programs.flatMap(cuts)]
  const parsed = compare(`module.exports = require('@renovatebot/good-enough-parser')`, inputs, ({ lang }, text) =>
    ['python', 'groovy', 'scala', 'starlark'].map((name) => lang.createLang(name).parse(text).node),
  )
  expect(parsed).toBeGreaterThanOrEqual(programs.length)
})

test('attributes-parser', () => {
  const lists = [
    `#id.one.two class="three" data-n=3.14e2 hex=0xff big=1_000n on=true off=false bare`,
    `list="[1, 'two']" map='{ a: { b: [true, null] } }' text='größe &; more' path=/a/b 😀=😀`,
    `a="x &amp; y" b='z' .-1 c=-0`,
  ]
  const parsed = compare(
    `module.exports = require('attributes-parser')`,
    [...lists, ...lists.flatMap(cuts), 'a=1\nb=2'],
    (parse, text) => [parse(text), parse(text).getTokens()],
  )
  expect(parsed).toBeGreaterThanOrEqual(2)
})
