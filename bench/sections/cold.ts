// A new process that loads the library, compiles the light JavaScript spec and lexes one line, timed from outside.

import { execFileSync } from 'node:child_process'
import { buildSync } from 'esbuild'
import { compile, type Spec } from 'spanlex'
import type { Section } from '../context.js'
import { type Contender, contender, race } from '../measure.js'
import { BENCH, buildFile } from '../paths.js'
import { readGrammar } from '../peers/grammar.js'
import { planFor } from '../peers/planner.js'
import { durations, type Row, ratio } from '../report.js'
import { ownSpec } from '../work/files.js'

const LINE = 'export const total = items.filter((item) => /^a/.test(item.name)).length / 2 // half'

/** The script prints its tokens' offsets, which serve as the checksum. The library is loaded from its package. */
function processContender(name: string, format: 'esm' | 'cjs', contents: string): Contender {
  const outfile = buildFile(`cold-${name}.${format === 'esm' ? 'mjs' : 'cjs'}`)
  buildSync({
    stdin: { contents, resolveDir: BENCH },
    bundle: true,
    packages: 'external',
    platform: 'node',
    format,
    outfile,
  })
  // An empty environment: variables such as NODE_OPTIONS would slow every process and hide the difference.
  const run = (): string => execFileSync(process.execPath, [outfile], { encoding: 'utf8', env: {} })
  return contender(name, run, contents === '' ? undefined : run)
}

function scripts(spec: Spec): Record<string, string> {
  const plan = planFor(readGrammar(spec, compile(spec).types), [LINE])
  return {
    spanlex: `import { compile } from 'spanlex'
      const tokens = [...compile(${JSON.stringify(spec)}).tokenize(${JSON.stringify(LINE)})]
      console.log(tokens.map((token) => token.start).join())`,
    moo: `import moo from 'moo'
      import { isSkipped, mooScanner } from './peers/moo.js'
      const tokens = [...mooScanner(moo, ${JSON.stringify(plan)}).lexer.reset(${JSON.stringify(LINE)})]
      console.log(tokens.filter((token) => !isSkipped(token)).map((token) => token.offset).join())`,
    node: '',
  }
}

export const run: Section = async (context) => {
  const unicode = ownSpec('javascript-light')
  const ascii = { ...unicode, fragments: { ...unicode.fragments, nameStart: '[a-zA-Z$_]', nameChar: '[\\w$]' } }
  const rows: Row[] = []
  for (const [names, spec] of Object.entries({ 'ASCII names': ascii, '\\p{...} names': unicode })) {
    for (const format of ['esm', 'cjs'] as const) {
      const contenders = Object.entries(scripts(spec)).map(([name, script]) => processContender(name, format, script))
      const timings = await race(contenders, { ...context, rounds: context.rounds * 2 })
      const cells = { ...durations(timings), 'time over moo': ratio(timings, 'moo', 'spanlex') }
      rows.push({ label: `${names}, ${format === 'esm' ? 'import' : 'require'}`, cells })
    }
  }
  return [{ id: 'cold', title: 'A new process', rows, notes: ['`node` is an empty script.'] }]
}
