// A spec's automata in Graphviz's dot language, one cluster for each mode.

import { SpecError } from '../contract/errors.js'
import { diagnostic, suggestion } from '../spec/diagnostics.js'
import { readSpec } from '../spec/read.js'
import { drawDfa } from './dfa.js'
import { type Drawing, MAX_DRAWN } from './drawing.js'
import { drawNfa } from './nfa.js'

export interface GraphOptions {
  readonly automaton: 'nfa' | 'dfa'
  /** The default is every mode. */
  readonly mode?: string
}

/** A dot string. Graphviz reads backslashes and HTML entities in labels, and passes control characters on to SVG. */
function quote(...lines: readonly string[]): string {
  const escaped = lines.map((line) =>
    line
      .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
      .replace(/["\\]/g, '\\$&')
      .replaceAll('&', '&amp;'),
  )
  return `"${escaped.join('\\n')}"`
}

function cluster({ states, edges }: Drawing, name: string, prefix: string): string[] {
  const accepting = 'shape=box, style=rounded, peripheries=2, margin="0.1,0.05"'
  return [
    `  subgraph cluster_${prefix} {`,
    `    label=${quote(`mode ${name}`)}`,
    `    ${prefix}_start [shape=point, width=0.08]`,
    ...states.map((lines, state) =>
      lines.length
        ? `    ${prefix}_${state} [label=${quote(...lines)}, ${accepting}]`
        : `    ${prefix}_${state} [label="${state}"]`,
    ),
    ...edges.map(
      ({ from = 'start', to, label, isEmpty }) =>
        `    ${prefix}_${from} -> ${prefix}_${to} [label=${quote(label)}${isEmpty ? ', style=dashed' : ''}]`,
    ),
    '  }',
  ]
}

/** Throws a SpecError if the spec is faulty or too large to draw, and a RangeError if it lacks the mode. */
export function graph(spec: unknown, { automaton, mode: chosen }: GraphOptions): string {
  const { flat, errors } = readSpec(spec)
  if (errors.length) throw new SpecError(errors)
  const modes = flat.modes.filter(({ name }) => chosen === undefined || name === chosen)
  if (!modes.length) {
    const names = flat.modes.map(({ name }) => name)
    throw new RangeError(`Unknown mode "${chosen}"${suggestion(String(chosen), names)}`)
  }
  let drawn = 0
  const clusters = modes.flatMap((mode, index) => {
    const drawing = (automaton === 'nfa' ? drawNfa : drawDfa)(flat, mode)
    drawn += drawing?.states.length ?? Infinity
    if (drawing && drawn <= MAX_DRAWN) return cluster(drawing, mode.name, `m${index}`)
    const advice = modes.length > 1 ? 'one mode' : automaton === 'dfa' ? 'the NFA, or fewer rules' : 'fewer rules'
    const message = `the ${automaton.toUpperCase()} is too large to draw: the limit is ${MAX_DRAWN} states; draw ${advice}`
    throw new SpecError([diagnostic('error', 'limit', message, { path: [] })])
  })
  return [
    `digraph ${automaton} {`,
    '  graph [rankdir=LR, labeljust=l, color=gray, fontname=Helvetica, nodesep=0.15, ranksep=0.3]',
    '  node [shape=circle, width=0.35, height=0.3, margin=0, fontname=Helvetica, fontsize=11]',
    '  edge [arrowsize=0.6, fontname=Courier, fontsize=11]',
    ...clusters,
    '}\n',
  ].join('\n')
}
