// The entry point `spanlex/graph`: a spec's automata in Graphviz's dot language, one cluster for each mode.

import { blur } from '../check/blur.js'
import { SpecError } from '../contract/spec-error.js'
import { diagnostic, suggestion } from '../spec/diagnostics.js'
import type { FlatMode, FlatRule, FlatSpec } from '../spec/flat.js'
import { readSpec } from '../spec/read.js'
import { drawDfa } from './dfa.js'
import { type Drawing, MAX_DRAWN, ruleLabel } from './drawing.js'
import { drawNfa } from './nfa.js'

export interface GraphOptions {
  /** The default is the minimal DFA. */
  readonly automaton?: 'nfa' | 'dfa'
  /** The default is every mode. */
  readonly mode?: string
  /** Draws this rule as if it were alone, in `mode` or else in each mode that it is written in. */
  readonly rule?: string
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

/** Adds the mode's `atEnd` rule. It is no part of the automaton, so it gets an arrow of its own. */
function withEnd({ states, edges }: Drawing, flat: FlatSpec, { endRules: [rule] }: FlatMode): Drawing {
  if (!rule) return { states, edges }
  const edge = { to: states.length, label: 'at the end', isEmpty: true }
  return { states: [...states, [ruleLabel(rule, flat)]], edges: [...edges, edge] }
}

function flatten(spec: unknown): FlatSpec {
  const { flat, errors } = readSpec(spec)
  if (errors.length) throw new SpecError(errors)
  return blur(flat).flat
}

function namesIn({ patterns, endRules }: FlatMode): string[] {
  return [...new Set([...patterns, ...endRules].map(({ place }) => place.rule as string))]
}

/** The rules of each mode that can be drawn alone, those of its includes too. Throws a SpecError if the spec is faulty. */
export function ruleNames(spec: unknown): Map<string, string[]> {
  return new Map(flatten(spec).modes.map((mode) => [mode.name, namesIn(mode)]))
}

function advise(name: string, what: string, names: readonly string[]): string {
  return suggestion(name, names, 2) || `; the ${what} are ${[...new Set(names)].join(', ')}`
}

/** The modes to draw, each with only the rules to draw. */
function select({ modes: all }: FlatSpec, { mode: chosen, rule }: GraphOptions): FlatMode[] {
  const modes = all.filter(({ name }) => chosen === undefined || name === chosen)
  if (!modes.length) {
    const names = all.map(({ name }) => name)
    throw new RangeError(`Unknown mode "${chosen}"${advise(String(chosen), 'modes', names)}`)
  }
  if (rule === undefined) return modes
  const alone = modes.flatMap((mode) => {
    const isChosen = ({ place }: FlatRule): boolean =>
      place.rule === rule && (chosen !== undefined || place.mode === mode.name)
    const [patterns, endRules] = [mode.patterns.filter(isChosen), mode.endRules.filter(isChosen)]
    return patterns.length + endRules.length ? { ...mode, patterns, endRules } : []
  })
  if (alone.length) return alone
  const where = chosen === undefined ? '' : ` in mode "${chosen}"`
  throw new RangeError(`No rule "${rule}" to draw${where}${advise(rule, 'rules', modes.flatMap(namesIn))}`)
}

/** Throws a SpecError if the spec is faulty or too large to draw, and a RangeError if it lacks the mode or the rule. */
export function graph(spec: unknown, options: GraphOptions = {}): string {
  const { automaton = 'dfa' } = options
  if (automaton !== 'dfa' && automaton !== 'nfa')
    throw new RangeError(`automaton must be 'dfa' or 'nfa', not ${automaton}`)
  const flat = flatten(spec)
  const modes = select(flat, options)
  let drawn = 0
  const clusters = modes.flatMap((mode, index) => {
    const drawing = (automaton === 'nfa' ? drawNfa : drawDfa)(flat, mode)
    // Modes that include one another repeat the same NFA, so there the limit is for each.
    drawn = (automaton === 'nfa' ? 0 : drawn) + (drawing?.states.length ?? Infinity)
    if (drawing && drawn <= MAX_DRAWN) return cluster(withEnd(drawing, flat, mode), mode.name, `m${index}`)
    const ways = [
      automaton === 'dfa' && modes.length > 1 && 'one mode',
      namesIn(mode).length > 1 && 'one rule',
      automaton === 'dfa' && 'the NFA',
    ]
    const advice = ways.filter(Boolean).join(', or ') || 'a smaller pattern'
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
