// spanlex graph

import { graph } from '../../graph/index.js'
import { withOptions } from '../failure.js'
import { render } from '../formats/picture.js'
import { save } from '../io/output.js'
import { openSpec, type SpecOptions } from '../specs/open.js'

interface GraphOptions extends SpecOptions {
  readonly nfa?: boolean
  readonly mode?: string
  readonly rule?: string
  readonly output: string
}

export async function graphCommand(path: string, options: GraphOptions): Promise<void> {
  const { nfa, mode, rule, output } = options
  const file = await openSpec(path, options)
  const dot = withOptions(file.file, () =>
    file.use((spec) => graph(spec, { automaton: nfa ? 'nfa' : 'dfa', mode, rule })),
  )
  await save(output, render(dot, output), file.file)
}
