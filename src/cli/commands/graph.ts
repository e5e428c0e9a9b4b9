// spanlex graph

import { graph } from '../../graph/index.js'
import { Failure } from '../failure.js'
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
  let dot: string
  try {
    dot = file.use((spec) => graph(spec, { automaton: nfa ? 'nfa' : 'dfa', mode }))
  } catch (error) {
    throw error instanceof RangeError ? new Failure(file.file, error.message) : error
  }
  await save(output, dot, path)
}
