// The fastest plain use of RegExp: pick candidates by first character, `test` each sticky, and write spans to a reused
// buffer. It allocates nothing, and runs no regex for a one-character literal.

import { JoiningChecksum } from '../checksum.js'
import { type Contender, contender } from '../measure.js'
import { type Entry, indexByFirst, isSingleCharacters, modeAfter, type Plan } from './plan.js'

const BATCH = 4096
const kinds = new Uint16Array(BATCH)
const starts = new Uint32Array(BATCH)
const ends = new Uint32Array(BATCH)

/** Flat, so that every step has one shape. */
interface Step {
  entry: Entry
  regex: RegExp | null
  kind: number
  skip: boolean
  movesMode: boolean
}

function stepOf(entry: Entry): Step {
  const { kind, skip, push, next, pop } = entry.action
  const regex = isSingleCharacters(entry) ? null : new RegExp(entry.source, 'y')
  return { entry, regex, kind, skip, movesMode: push !== undefined || next !== undefined || pop === true }
}

function scan(plan: Plan, indexes: Step[][][], text: string, onBatch: (count: number) => void): void {
  const stack: number[] = []
  let mode = plan.start
  let count = 0
  for (let at = 0; at < text.length; ) {
    const steps = indexes[mode][text.charCodeAt(at)]
    let end = at + 1
    let kind = plan.errorKind
    let skip = false
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i]
      if (step.regex !== null) {
        step.regex.lastIndex = at
        if (!step.regex.test(text)) continue
        end = step.regex.lastIndex
      }
      kind = step.kind
      skip = step.skip
      if (step.movesMode) mode = modeAfter(step.entry.action, mode, stack)
      break
    }
    if (!skip) {
      kinds[count] = kind
      starts[count] = at
      ends[count] = end
      if (++count === BATCH) {
        onBatch(count)
        count = 0
      }
    }
    at = end
  }
  onBatch(count)
}

export function stickyContender(plan: Plan, text: string): Contender {
  const indexes = plan.modes.map((entries) => indexByFirst(entries.map(stepOf)))
  const checksum = (): string => {
    const sum = new JoiningChecksum(plan.errorKind)
    scan(plan, indexes, text, (count) => {
      for (let i = 0; i < count; i++) sum.add(kinds[i], starts[i], ends[i])
    })
    return sum.toString()
  }
  return contender('sticky', () => scan(plan, indexes, text, () => {}), checksum)
}
