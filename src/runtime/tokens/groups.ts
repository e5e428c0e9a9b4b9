// The groups of spans that a pattern is known to match.

import { type Captures, groupTexts } from '../../table/matcher.js'
import type { GroupTexts } from '../../table/until.js'
import { matchSpans } from '../core/matching.js'
import type { Stretches } from '../core/reading.js'
import { execExactly } from '../text/captures.js'
import { advance, countUnits } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import type { Loan } from './arrays.js'
import { afterHalf, sliceHalves } from './column.js'

/** The offset `count` UTF-16 units after `start`. Inside a lookbehind, the count is negative. */
function offsetAfter({ units, latin1, begin }: Source, start: number, count: number): number {
  if (typeof units === 'string' || latin1) return start + count
  let from = Math.max(start + 3 * Math.min(count, 0), begin)
  while (count < 0 && from > begin && (units[from] & 0xc0) === 0x80) from--
  const wanted = count + countUnits(units, from, start)
  const offset = advance(units, from, wanted, false)
  return countUnits(units, from, offset) > wanted ? offset - 2 : offset
}

/** As `matchSpans`, by the host's RegExp. */
function matchByHost(
  { names, regex, exec }: Captures,
  source: Source,
  { starts, ends }: Stretches,
  found: Int32Array,
): true {
  found.fill(-1)
  starts.forEach((start, at) => {
    const match = regex ? execExactly(regex, 'd', source, start, ends[at]) : exec?.(source.slice(start, ends[at]))
    if (!match) return
    const { 0: whole, groups } = match.indices as RegExpIndicesArray
    ;[whole, ...names.map((name) => groups?.[name])].forEach((indices, group) => {
      indices?.forEach((index, side) => {
        found[(2 * group + side) * starts.length + at] = offsetAfter(source, start, index - (regex ? match.index : 0))
      })
    })
  })
  return true
}

/** For each group from 0, its cells as a `SpanColumn` takes them. Only a search has group 0, the whole match. */
export function findGroups(
  captures: Captures,
  source: Source,
  starts: Int32Array,
  ends: Int32Array,
  loan: Loan,
): Stretches[] {
  const { length } = starts
  const groups = captures.names.length + 1
  const found = loan.take(Int32Array, 2 * groups * length)
  const mayHalve = (captures.matcher ? matchSpans : matchByHost)(captures, source, { starts, ends }, found)
  const slot = (index: number): Int32Array => found.subarray(index * length, (index + 1) * length)
  const cells: Stretches[] = []
  for (let group = 0; group < groups; group++) cells.push({ starts: slot(2 * group), ends: slot(2 * group + 1) })
  for (const { starts: froms, ends: tos } of mayHalve ? cells : []) {
    froms.forEach((from, at) => {
      if (afterHalf(source, from) > from || afterHalf(source, tos[at]) > tos[at]) tos[at] = ~tos[at]
    })
  }
  return cells
}

const one: Stretches = { starts: /* @__PURE__ */ new Int32Array(1), ends: /* @__PURE__ */ new Int32Array(1) }
let slots = /* @__PURE__ */ new Int32Array()

/** The groups of one match. */
export function groupsAt(captures: Captures, source: Source, start: number, end: number): GroupTexts | null {
  if (!captures.matcher) return execExactly(captures.regex as [string, string], '', source, start, end)
  const count = 2 * captures.names.length + 2
  if (slots.length < count) slots = new Int32Array(count)
  one.starts[0] = start
  one.ends[0] = end
  matchSpans(captures, source, one, slots)
  return groupTexts(captures, (group) =>
    slots[2 * group] < 0 ? undefined : sliceHalves(source, slots[2 * group], slots[2 * group + 1]),
  )
}
