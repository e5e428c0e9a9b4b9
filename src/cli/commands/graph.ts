// spanlex graph

import { graph } from '../../graph/index.js'
import { withOptions } from '../failure.js'
import { save } from '../io/output.js'
import { openSpec, type SpecOptions } from '../specs/open.js'

interface GraphOptions extends SpecOptions {
  readonly nfa?: boolean
  readonly mode?: string
  readonly output: string
}

export async function graphCommand(path: string, options: GraphOptions): Promise<void> {
  const { nfa, mode, output } = options
  const file = await openSpec(path, options)
  const dot = withOptions(file.file, () => file.use((spec) => graph(spec, { automaton: nfa ? 'nfa' : 'dfa', mode })))
  await save(output, dot, path)
}
