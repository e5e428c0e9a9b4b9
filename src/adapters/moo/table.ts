// Lists of rules -> a program for the core, through a cache.
//
// A table holds no names and no hooks, only the place of each action's rule. So it can serve any rules with the same
// patterns and moves, such as those of a package that builds them, closures and all, on every parse.

import { SpecEngine } from '../../compile/engine.js'
import type { ListedRule } from '../../contract/spec.js'
import { Program } from '../../runtime/tokens/program.js'
import { isRegExp } from '../../spec/shape.js'
import { checkStates } from './check.js'
import { gapPattern } from './gaps.js'
import { Include, type Item } from './rules.js'
import { moveOf, specPattern } from './translate.js'

/** The slot of the last rule of every mode, which takes what no rule of the user's does. */
export const UNMATCHED = -1

export interface Table {
  readonly program: Program
  /** For each action, the mode that it is found in, and the slot of its rule in that state's list. */
  readonly places: readonly { readonly mode: number; readonly slot: number }[]
}

type Lists = ReadonlyMap<string, readonly Item[]>

const CACHED_TABLES = 32

/** In order of last use. */
const cache = new Map<string, Table>()

function build(lists: Lists, hasStates: boolean): Table {
  const names = [...lists.keys()]
  const modeOf = (name: string): string => String(names.indexOf(String(name)))
  const modes = checkStates(lists, hasStates).map(({ singles, others, hasFallback }, mode): ListedRule[] => [
    ...[...singles, ...others].map(({ slot, rule, patterns }) => ({
      type: `${mode} ${slot}`,
      match: patterns.map(specPattern),
      ...moveOf(rule, modeOf),
    })),
    {
      type: `${mode} ${UNMATCHED}`,
      match: hasFallback ? gapPattern(others.flatMap(({ patterns }) => patterns)) : /[^]/u,
    },
  ])
  const program = new Program(new SpecEngine({ modes: { ...modes }, strategy: 'first' }, { allowEmpty: true }))
  const places = program.kinds.map((kind) => {
    const type = program.grammar.types[kind]
    // The core's own actions never come up, since every character has a rule.
    const [mode, slot] = type === '$error' ? [0, UNMATCHED] : type.split(' ').map(Number)
    return { mode, slot }
  })
  return { program, places }
}

/** With its length in front, no text can pass for the key's own punctuation. */
function counted(mark: string, text: string): string {
  return `${mark}${text.length}:${text}`
}

/** All that the checks and the table depend on. */
function keyOf(lists: Lists, hasStates: boolean): string {
  let key = hasStates ? 'S' : ''
  for (const [name, items] of lists) {
    key += counted('#', name)
    for (const item of items) {
      if (item instanceof Include) return ''
      key += item.lineBreaks ? ';' : ','
      if (item.error) key += 'E'
      if (item.fallback) key += 'F'
      if (item.pop) key += Number(item.pop) === 1 ? '<' : '?'
      if (item.push) key += counted('>', String(item.push))
      if (item.next) key += counted('=', String(item.next))
      for (const pattern of item.match) {
        if (typeof pattern === 'string') key += counted('"', pattern)
        else key += isRegExp(pattern) ? counted('/', pattern.source) + pattern.flags : '?'
      }
    }
  }
  return key
}

/** Only rules that pass the checks are cached, so a hit needs none. */
export function tableFor(lists: Lists, hasStates: boolean): Table {
  const key = keyOf(lists, hasStates)
  const table = cache.get(key) ?? build(lists, hasStates)
  cache.delete(key)
  cache.set(key, table)
  if (cache.size > CACHED_TABLES) cache.delete(cache.keys().next().value as string)
  return table
}
