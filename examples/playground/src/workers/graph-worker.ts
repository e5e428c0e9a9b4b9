import { instance } from '@viz-js/viz'
import { expose } from 'comlink'
import { graph } from '../../../../src/graph/index.js'
import { parseSpec } from '../lexing/spec-text.js'

/** Past this, Graphviz takes minutes and the picture is of no use. */
const MAX_EDGES = 1000
/** Routing curves takes most of the time, so a larger graph has straight edges and a rougher layout. */
const MAX_CURVED = 150
const ROUGH = { splines: 'line', nslimit: 0.1, mclimit: 0.1 }
/** The page lays out the picture's text, so long labels count too. */
const MAX_DOT = 200_000

export type Automaton = 'dfa' | 'nfa'

export interface Drawing {
  dot: Blob
  edges: number
  /** Absent if the automaton is too large. */
  svg?: Blob
}

const graphviz = instance()

const api = {
  async draw(source: string, automaton: Automaton, mode: string | undefined): Promise<Drawing> {
    const text = graph(parseSpec(source), { automaton, mode })
    const dot = new Blob([text], { type: 'text/vnd.graphviz' })
    const edges = text.match(/^\s*\S+ -> /gm)?.length ?? 0
    if (edges > MAX_EDGES || text.length > MAX_DOT) return { dot, edges }
    const graphAttributes = { bgcolor: 'transparent', ...(edges > MAX_CURVED && ROUGH) }
    const svg = (await graphviz).renderString(text, { format: 'svg', graphAttributes })
    return { dot, edges, svg: new Blob([svg], { type: 'image/svg+xml' }) }
  },
}

export type GraphApi = typeof api
expose(api)
