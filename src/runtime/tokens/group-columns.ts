// The named groups of a list of tokens, as columns. A pattern is run over all of its tokens when one of its groups is
// first asked for.

import type { Captures } from '../../table/matcher.js'
import type { Action } from '../../table/types.js'
import type { Stretches } from '../core/reading.js'
import type { SpanArrays } from './arrays.js'
import { SpanColumn } from './column.js'
import { findGroups } from './groups.js'
import type { TokenList } from './tokens.js'

/** The indexes of a pattern's tokens, and their cells in each group. */
type Found = [indexes: Int32Array, groups: Stretches[]]

/** Gives the column of a name. The `kinds` of the tokens are their actions. */
export function groupColumns(
  { source, spans, length, loan }: TokenList,
  actions: readonly Action[],
  { kinds, starts, ends }: SpanArrays<Int32Array>,
  base: number,
): (name: string) => SpanColumn {
  const columns = new Map<string, SpanColumn>()
  const patterns = new Map<Captures | undefined, Found | undefined>(actions.map(({ groups }) => [groups, undefined]))
  const take = (): Int32Array => loan.take(Int32Array, length)

  function match(captures: Captures): Found {
    const [indexes, froms, tos] = [take(), take(), take()]
    let count = 0
    for (let index = 0; index < length; index++) {
      if (actions[kinds[index]].groups !== captures) continue
      const span = spans.matches?.get(ends[index])
      indexes[count] = index
      froms[count] = span ? span[0] : starts[index]
      tos[count++] = span ? span[1] : ends[index]
    }
    const found: Found = [indexes, findGroups(captures, source, froms.subarray(0, count), tos.subarray(0, count), loan)]
    patterns.set(captures, found)
    return found
  }

  return (name) => {
    let column = columns.get(name)
    if (column) return column
    for (const [captures, found] of patterns) {
      captures?.names.forEach((each, at) => {
        if (!name || each !== name) return
        column ??= new SpanColumn(source, take().fill(-1), take(), base, loan)
        const [indexes, groups] = found ?? match(captures)
        const { starts: froms, ends: tos } = groups[at + 1]
        for (let cell = 0; cell < froms.length; cell++) {
          if (froms[cell] < 0) continue
          column.starts[indexes[cell]] = froms[cell]
          column.ends[indexes[cell]] = tos[cell]
        }
      })
    }
    if (!column) throw new RangeError(`No pattern has a group "${name}"`)
    columns.set(name, column)
    return column
  }
}
