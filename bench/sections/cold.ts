// New processes, timed from outside, and the longest pause of a lexer that is given only short inputs.

import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { buildSync } from 'esbuild'
import { compile } from 'spanlex'
import { type Context, rowsFor, type Section, sizeFor } from '../context.js'
import { type Contender, contender, race } from '../measure.js'
import { BENCH, buildFile } from '../paths.js'
import { type Cells, durations, type Row, ratio } from '../report.js'
import { CASES } from '../work/cases.js'
import { example, read } from '../work/files.js'

type Format = 'esm' | 'cjs'

const RULES = String.raw`{ space: /[ \t]+/, number: /\d+/, name: /[a-z]+/, string: /"[^"\n]*"/, sign: ['+', '=', '(', ')'] }`
const LINE = JSON.stringify('total = sum(12 + rest) + "s"')
const REQUEST = 2000
const SERVED = 100e6

/** Writes a script, whose imports are left to the installed packages, and returns a way to run it for its output. */
function script(name: string, format: Format, contents: string): (...args: string[]) => string {
  const outfile = buildFile(`cold-${name}.${format === 'esm' ? 'mjs' : 'cjs'}`)
  const stdin = { contents, resolveDir: BENCH }
  buildSync({ stdin, bundle: true, packages: 'external', platform: 'node', format, outfile })
  // An empty environment: variables such as NODE_OPTIONS would slow every process and hide the difference.
  return (...args) => execFileSync(process.execPath, [outfile, ...args], { encoding: 'utf8', env: {} })
}

/** Source that reads a file with these contents. */
function reading(name: string, contents: string | Uint8Array): string {
  const path = buildFile(`cold-${name}`)
  writeFileSync(path, contents)
  return `readFileSync(${JSON.stringify(path)}${typeof contents === 'string' ? ", 'utf8'" : ''})`
}

/** The offsets of the tokens are the checksum. They are printed only when asked for, since that takes milliseconds. */
function lexing(name: string, format: Format, imports: string, tokens: string): Contender {
  const run = script(
    name,
    format,
    `${tokens.includes('readFileSync') ? "import { readFileSync } from 'node:fs'" : ''}
    import ${imports}
    const starts = []
    for (const token of ${tokens}) starts.push(token.start ?? token.offset)
    if (process.argv[2]) console.log(starts.join())`,
  )
  return contender(name, run, () => run('print'))
}

async function starts(context: Context): Promise<Row[]> {
  const spec = example('javascript')
  const code = reading('input.js', read('moo', 'moo.js'))
  const json = reading('spec.json', JSON.stringify(spec))
  const table = reading('table.splx', compile(spec).serialize())
  const acorn = ['acorn', "{ tokenizer } from 'acorn'", `tokenizer(${code}, { ecmaVersion: 'latest' })`]
  const jobs = [
    {
      job: 'Five rules, one line',
      ours: ["{ compile } from 'spanlex'", `compile({ rules: ${RULES} }).tokenize(${LINE})`],
      peer: ['moo', "moo from 'moo'", `moo.compile(${RULES}).reset(${LINE})`],
    },
    {
      job: 'The JavaScript spec, 18 KB',
      ours: ["{ compile } from 'spanlex'", `compile(JSON.parse(${json})).tokenize(${code})`],
      peer: acorn,
    },
    {
      job: 'Its saved table, 18 KB',
      ours: ["{ load } from 'spanlex/runtime'", `load(${table}).tokenize(${code})`],
      peer: acorn,
    },
  ]
  const items = jobs.flatMap((job) =>
    (['esm', 'cjs'] as const).map((format) => ({
      ...job,
      format,
      name: `${job.job}, ${format === 'esm' ? 'import' : 'require'}`,
    })),
  )
  return rowsFor(context, items, async ({ ours, peer: [peer, imports, tokens], format }) => {
    const contenders = [
      lexing('spanlex', format, ours[0], ours[1]),
      { ...lexing(peer, format, imports, tokens), name: 'peer' },
      contender('node', script('node', format, '')),
    ]
    const timings = await race(contenders, { ...context, rounds: context.rounds * 2 })
    return { ...durations(timings), 'time over peer': ratio(timings, 'peer', 'spanlex') }
  })
}

function pauses(context: Context, name: string, text: string, isSaved: boolean): Cells {
  const spec = example(name)
  const lexer = isSaved
    ? `load(${reading('table.splx', compile(spec).serialize())})`
    : `compile(JSON.parse(${reading('spec.json', JSON.stringify(spec))}))`
  const run = script(
    'server',
    'esm',
    `import { readFileSync } from 'node:fs'
    import { compile, load } from 'spanlex'
    const lexer = ${lexer}
    const text = ${reading('input.txt', text)}
    const times = []
    for (let at = 0; at < ${sizeFor(context, SERVED)}; at += ${REQUEST}) {
      const from = at % (text.length - ${REQUEST})
      // Each of these makes a lexer with Unicode properties read more of Unicode.
      const request = text.slice(from, from + ${REQUEST}) + ({ 20: '中', 40: '𠀀' }[times.length] ?? '')
      const start = performance.now()
      lexer.tokenize(request, { unmatched: 'token' })
      times.push(performance.now() - start)
    }
    console.log(times[0], times.slice(1).reduce((most, time) => Math.max(most, time)))`,
  )
  const runs = Array.from({ length: context.check ? 1 : 3 }, () => run().split(' ').map(Number))
  const median = (index: number): number => runs.map((times) => times[index]).sort((a, b) => a - b)[runs.length >> 1]
  return { 'first request': { value: median(0), unit: 'ms' }, 'longest later one': { value: median(1), unit: 'ms' } }
}

const SERVERS = [
  { name: 'javascript', spec: 'javascript', input: 'javascript', isSaved: false },
  { name: 'javascript, saved', spec: 'javascript', input: 'javascript', isSaved: true },
  { name: 'python', spec: 'python', input: 'python', isSaved: false },
  { name: 'postgresql', spec: 'postgresql', input: 'sql', isSaved: false },
]

export const run: Section = async (context) => [
  {
    id: 'cold',
    title: 'A new process',
    rows: await starts(context),
    notes: ["The peer is moo for five rules, and else acorn's tokenizer. `node` is an empty script."],
  },
  {
    id: 'pauses',
    title: 'The longest pause',
    rows: await rowsFor(context, SERVERS, async ({ spec, input, isSaved }) =>
      pauses(context, spec, CASES.find(({ name }) => name === input)?.text() as string, isSaved),
    ),
    notes: [
      'A new lexer is given 100 MB in requests of 2,000 characters. Each figure is the median of three processes.',
    ],
  },
]
