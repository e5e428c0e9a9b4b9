// The named groups of a list of tokens, as columns. A pattern is run over all of its tokens when one of its groups is
// first asked for.

import type { Captures } from '../../table/matcher.js'
import type { Stretches } from '../core/reading.js'
import type { SpanArrays } from './arrays.js'
import { SpanColumn } from './column.js'
import { findGroups } from './groups.js'
import type { Program } from './program.js'
import type { TokenList } from './tokens.js'

const known = new WeakMap<Program, readonly number[]>()

/** For each action, the first that has the same groups. That is 0 if it has none. */
export function patternsOf(program: Program): readonly number[] {
  const { actions } = program.grammar
  const patterns =
    known.get(program) ?? actions.map(({ groups }) => actions.findIndex((action) => action.groups === groups))
  known.set(program, patterns)
  return patterns
}

export class GroupColumns {
  private readonly columns = new Map<string, SpanColumn>()
  /** By pattern: the indexes of its tokens, and their cells in each group. */
  private readonly found: [indexes: Int32Array, groups: Stretches[]][] = []

  /** The kinds in `arrays` are those of `patternsOf`. */
  constructor(
    private readonly program: Program,
    private readonly tokens: TokenList,
    private readonly arrays: SpanArrays<Int32Array>,
    private readonly base: number,
  ) {}

  get(name: string): SpanColumn {
    const column = this.columns.get(name) ?? this.make(name)
    this.columns.set(name, column)
    return column
  }

  private make(name: string): SpanColumn {
    const { source, length, loan } = this.tokens
    const starts = loan.take(Int32Array, length).fill(-1)
    const ends = loan.take(Int32Array, length)
    const names = new Set<string>()
    for (const pattern of new Set(patternsOf(this.program))) {
      const captures = this.program.grammar.actions[pattern].groups
      captures?.names.forEach((each, at) => {
        if (each) names.add(each)
        if (each !== name) return
        this.found[pattern] ??= this.match(pattern, captures)
        const [indexes, groups] = this.found[pattern]
        const { starts: froms, ends: tos } = groups[at + 1]
        for (let cell = 0; cell < froms.length; cell++) {
          if (froms[cell] < 0) continue
          starts[indexes[cell]] = froms[cell]
          ends[indexes[cell]] = tos[cell]
        }
      })
    }
    if (!names.has(name))
      throw new RangeError(`Unknown group "${name}"; the groups are ${[...names].join(', ') || 'none'}`)
    return new SpanColumn(source, starts, ends, this.base, loan)
  }

  private match(pattern: number, captures: Captures): [Int32Array, Stretches[]] {
    const { kinds, starts, ends } = this.arrays
    const { source, spans, loan } = this.tokens
    let count = 0
    for (let index = 0; index < kinds.length; index++) count += Number(kinds[index] === pattern)
    const [indexes, froms, tos] = [count, count, count].map((length) => loan.take(Int32Array, length))
    for (let index = 0, cell = 0; cell < count; index++) {
      if (kinds[index] !== pattern) continue
      const match = spans.matches?.get(ends[index])
      indexes[cell] = index
      froms[cell] = match ? match[0] : starts[index]
      tos[cell++] = match ? match[1] : ends[index]
    }
    return [indexes, findGroups(captures, source, froms, tos, loan)]
  }
}
