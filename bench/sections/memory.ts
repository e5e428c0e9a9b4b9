// The memory that holding every token of a string takes. Each figure comes from a process of its own.

import { execFileSync } from 'node:child_process'
import { buildSync } from 'esbuild'
import { ifSupported, rowsOf, type Section } from '../context.js'
import { BENCH, buildFile } from '../paths.js'
import { atMost, type Cells, geomean, most } from '../report.js'
import { jobJson } from '../work/work.js'
import type { Usage } from './memory-probe.js'

export const run: Section = async (context) => {
  const outfile = buildFile('memory-probe.mjs')
  const entryPoints = ['sections/memory-probe.ts']
  buildSync({
    absWorkingDir: BENCH,
    entryPoints,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outfile,
  })
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const plan = await ifSupported(notes, 'moo and Chevrotain', () => work.plan)
    const names = ['tokenize', ...['moo', 'chevrotain'].filter((peer) => plan && context.peers.has(peer))]
    const input = jobJson({ spec: work.spec, options: work.options, plan })
    const file = work.saveInput()
    const tokens = work.lexer.tokenize(work.text, work.options).length
    const held: Cells = {}
    const peak: Cells = {}
    for (const name of names) {
      const output = execFileSync(process.execPath, ['--expose-gc', outfile, name, file], { input, encoding: 'utf8' })
      const usage: Usage = JSON.parse(output)
      held[name] = { value: usage.held / tokens, unit: 'bytes a token' }
      peak[`${name} peak`] = { value: usage.peak / 1e6, unit: 'MB' }
    }
    return { ...held, ...peak }
  })
  notes.push('A peak is the growth of the resident set during the call, apart from the input and the compiled lexer.')
  const targets = [
    atMost('memory of a tokenize result, a token', geomean(rows, 'tokenize'), 12, ' bytes'),
    atMost('memory of a tokenize result, a token, worst case', most(rows, 'tokenize'), 12, ' bytes'),
  ]
  return [{ title: 'Memory', rows, notes, targets }]
}
