// The memory that holding every token of a string takes. Each figure comes from a process of its own.

import { execFileSync } from 'node:child_process'
import { nodeScript } from '../bundle.js'
import { ifSupported, rowsOf, type Section } from '../context.js'
import type { Cells } from '../report.js'
import { withFile } from '../work/files.js'
import { jobJson } from '../work/work.js'
import type { Usage } from './memory-probe.js'

export const run: Section = async (context) => {
  const probe = nodeScript('sections/memory-probe.ts')
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const plan = await ifSupported(notes, 'moo and Chevrotain', () => work.plan)
    const names = ['tokenize', ...['moo', 'chevrotain'].filter((peer) => plan && context.peers.has(peer))]
    const input = jobJson({ spec: work.spec, options: work.options, plan })
    const tokens = work.lexer.tokenize(work.text, work.options).length
    const held: Cells = {}
    const peak: Cells = {}
    for (const name of names) {
      const output = await withFile(work.bytes, async (file) =>
        execFileSync(process.execPath, ['--expose-gc', probe, name, file], { input, encoding: 'utf8' }),
      )
      const usage: Usage = JSON.parse(output)
      held[name] = { value: usage.held / tokens, unit: 'bytes a token' }
      peak[`${name} peak`] = { value: usage.peak / 1e6, unit: 'MB' }
    }
    return { ...held, ...peak }
  })
  notes.push('A peak is the growth of the resident set during the call, apart from the input and the compiled lexer.')
  return [{ id: 'memory', title: 'Memory', rows, notes }]
}
