// What else a user of moo sees after changing one import: compiling the same rules again, and a whole parse.

import { createHash } from 'node:crypto'
import { createRequire } from 'node:module'
import { buildSync } from 'esbuild'
import moo from 'moo'
import spanlexMoo from 'spanlex/moo'
import { ifSupported, rowsOf, type Section, sizeFor } from '../context.js'
import { type Contender, contender, race } from '../measure.js'
import { BENCH, buildFile } from '../paths.js'
import { mooScanner } from '../peers/moo.js'
import { durations, ratio } from '../report.js'
import { Random } from '../work/generate.js'

export const recompile: Section = async (context) => {
  const notes: string[] = []
  const seen = new Set<string>()
  const rows = await rowsOf(context, async (work) => {
    const key = JSON.stringify(work.spec)
    if (seen.has(key)) return undefined
    seen.add(key)
    const plan = await ifSupported(notes, 'moo', () => work.plan)
    if (!plan) return undefined
    // Each run builds its rule objects anew, as a package that compiles on every parse does.
    const contenders = [
      contender('spanlex/moo', () => mooScanner(spanlexMoo, plan)),
      contender('moo', () => mooScanner(moo, plan)),
    ]
    const timings = await race(contenders, context)
    return { ...durations(timings, 'µs'), 'time over moo': ratio(timings, 'moo', 'spanlex/moo') }
  })
  return [{ id: 'recompile', title: 'Compiling rules that were seen before', rows, notes }]
}

function statements(count: number): string {
  const random = new Random(5)
  const name = (): string => `${random.word()}_${random.word()}`
  const shapes = [
    () =>
      `SELECT a.${name()}, count(*) AS ${name()} FROM ${name()} a WHERE a.${name()} > ${random.below(999)} GROUP BY 1`,
    () => `INSERT INTO ${name()} (${name()}, ${name()}) VALUES (${random.below(999)}, '${random.words(5, ' ')}')`,
    () => `UPDATE ${name()} SET ${name()} = ${name()} + 1 WHERE ${name()} IS NOT NULL -- ${random.words(5, ' ')}\n`,
    () => `CREATE TABLE ${name()} (id serial PRIMARY KEY, ${name()} text NOT NULL, ${name()} varchar(80))`,
  ]
  return Array.from({ length: count }, () => `${random.pick(shapes)()};\n`).join('')
}

/** pgsql-ast-parser, bundled with its `moo` pointed at `library`, as an application would swap it. */
function parserContender(library: string, sql: string): Contender {
  const outfile = buildFile(`pgsql-${library.replace('/', '-')}.cjs`)
  buildSync({
    absWorkingDir: BENCH,
    entryPoints: ['pgsql-ast-parser'],
    bundle: true,
    platform: 'node',
    alias: { moo: library },
    external: [library],
    outfile,
  })
  const { parse }: typeof import('pgsql-ast-parser') = createRequire(import.meta.url)(outfile)
  const checksum = (): string =>
    createHash('sha256')
      .update(JSON.stringify(parse(sql)))
      .digest('hex')
  return contender(library, () => parse(sql), checksum)
}

export const parse: Section = async (context) => {
  const count = sizeFor(context, 100)
  const sql = statements(count)
  const timings = await race([parserContender('spanlex/moo', sql), parserContender('moo', sql)], context)
  const cells = { ...durations(timings), 'against moo': ratio(timings, 'spanlex/moo', 'moo') }
  return [
    {
      id: 'parse',
      title: 'A whole parse by pgsql-ast-parser',
      rows: [{ label: `${count} generated statements`, cells }],
    },
  ]
}
