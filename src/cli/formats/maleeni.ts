// The rows of `maleeni lex`.
//
// A row names the mode that its token was read in, which a token does not record. So the scan runs on a grammar in
// which each action is a kind of its own, with skipped and unmatched text kept, and the mode changes are replayed here.

import { SpecEngine } from '../../compile/engine.js'
import type { Lexer, ScanOptions } from '../../contract/lexer.js'
import type { CompileOptions, Spec } from '../../contract/spec.js'
import { TableLexer } from '../../runtime/scan/lexer.js'
import type { Engine } from '../../runtime/tokens/program.js'
import { readSpec } from '../../spec/read.js'
import { ACTION_MASK, FIRST_RULE_ACTION, TEST_ACTION } from '../../table/layout.js'
import { readTable } from '../../table/read.js'
import { changeMode, type Modes } from '../../table/state.js'
import { denseAutomaton, type Grammar } from '../../table/types.js'
import { quote } from '../io/terminal.js'
import { type Rows, rowByRow } from './rows.js'

export interface Traced {
  /** Its kinds are the numbers of the actions of `grammar`. */
  readonly lexer: Lexer
  readonly grammar: Grammar
  /** The kinds of each mode, in order. */
  readonly kinds: readonly (readonly number[])[]
}

function trace(engine: Engine, kinds: readonly Iterable<number>[]): Traced {
  const { grammar, hosts } = engine
  const lexer = new TableLexer({
    grammar: {
      ...grammar,
      types: grammar.actions.map(({ kind }) => grammar.types[kind]),
      actions: grammar.actions.map((action, id) => ({ ...action, kind: id })),
    },
    hosts,
    automaton: (input) => engine.automaton(input),
    builder: engine.builder,
    serialize: () => engine.serialize(),
  })
  return { lexer, grammar, kinds: kinds.map((list) => [...new Set(list)]) }
}

export function traceSpec(spec: Spec, options: CompileOptions): Traced {
  const engine = new SpecEngine(spec, options)
  const { modes } = readSpec(spec, { limit: 0x80 }).flat
  return trace(
    engine,
    modes.map(({ patterns, endRules }) => [...patterns, ...endRules].map(({ behaviour }) => behaviour.kind)),
  )
}

/** A table does not list the rules of a mode, so they are those that can win there, by kind. */
export function traceTable(table: Uint8Array): Traced {
  const { grammar, dfa } = readTable(table, undefined)
  const { classes, contexts } = dfa.alphabet
  const found = grammar.ends.map((end) => new Set(end ? [grammar.actions[end].kind] : []))
  for (const [index, cell] of dfa.cells.entries()) {
    const mode = Math.floor(dfa.homes[Math.floor(index / (classes + 1))] / contexts)
    const action = cell & ACTION_MASK
    if (action && action < TEST_ACTION) found[mode].add(grammar.actions[action].kind)
  }
  const automaton = denseAutomaton(dfa)
  return trace(
    { grammar, automaton: () => automaton, serialize: () => table.slice() },
    found.map((kinds) => [...kinds].sort((a, b) => a - b)),
  )
}

/** `options` are the user's. The scan itself must keep skipped tokens and must not drop unmatched text. */
export function maleeniRows({ grammar, kinds }: Traced, options: Omit<ScanOptions, 'encoding'>): Rows {
  const { actions, modes, types } = grammar
  const { only } = options
  const places = kinds.map((list) => new Map(list.map((kind, index) => [kind, index + 1])))
  const state: Modes = {
    mode: options.mode === undefined ? grammar.start : modes.indexOf(options.mode),
    stack: undefined,
  }
  let row = 0
  let col = 0
  const format = (kind: number | undefined, text: string): string => {
    const { mode } = state
    const ids =
      kind === undefined
        ? '0,"mode_kind_id":0,"kind_name":""'
        : `${kind + 1},"mode_kind_id":${places[mode].get(kind)},"kind_name":${quote(types[kind])}`
    const flags = `"eof":${kind === undefined && !text},"invalid":${kind === undefined && text !== ''}`
    return `{"mode_id":${mode + 1},"mode_name":${quote(modes[mode])},"kind_id":${ids},"row":${row},"col":${col},"lexeme":${quote(text)},${flags}}\n`
  }
  return {
    fill: rowByRow((tokens, index, out) => {
      const id = tokens.kind(index)
      const text = tokens.text(index)
      const { kind, skip } = actions[id]
      const isRule = id >= FIRST_RULE_ACTION
      const isShown = isRule ? !skip || options.keepSkipped : options.unmatched !== 'skip'
      if (isShown && (!only || only.includes(types[kind]))) out.add(format(isRule ? kind : undefined, text))
      for (const character of text) {
        if (character === '\n') row++
        col = character === '\n' ? 0 : col + 1
      }
      changeMode(state, actions[id])
    }),
    end: () => format(undefined, ''),
  }
}
