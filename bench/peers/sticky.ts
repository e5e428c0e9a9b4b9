// The fastest plain use of RegExp: pick candidates by first character, `test` each sticky, and write spans to a reused
// buffer. It allocates nothing, and runs no regex for a one-character literal.

import { JoiningChecksum } from '../checksum.js'
import { type Contender, contender, sink } from '../measure.js'
import { type Action, modeAfter, moveCount, reportedKind } from './action.js'
import { type Entry, indexByFirst, isSingleCharacters, type Plan } from './plan.js'

const BATCH = 4096
/** The spans of the latest batch. */
export const kinds = new Uint16Array(BATCH)
export const starts = new Uint32Array(BATCH)
export const ends = new Uint32Array(BATCH)

/** Flat, so that every step has one shape. */
interface Step {
  entry: Entry
  action: Action
  regex: RegExp | null
  kind: number
  skip: boolean
  movesMode: boolean
}

function stepOf(entry: Entry): Step {
  const { skip, from, pop, next, push } = entry.action
  const action = { kind: entry.action.kind, skip, from, pop, next, push }
  const kind = reportedKind(entry.action)
  const regex = isSingleCharacters(entry) ? null : new RegExp(entry.source, 'y')
  return { regex, entry, action, kind: kind ?? 0, skip: kind === undefined, movesMode: moveCount(action) > 0 }
}

/** Returns the mode at the end. */
function scan(plan: Plan, indexes: Step[][][], text: string, onBatch: (count: number) => void): number {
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
      if (step.movesMode) mode = modeAfter(step.action, mode, stack)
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
  return mode
}

type Scan = (text: string, onBatch: (count: number) => void) => number

export function stickyScanner(plan: Plan): Scan {
  const indexes = plan.modes.map((entries) => indexByFirst(entries.map(stepOf)))
  return (text, onBatch) => scan(plan, indexes, text, onBatch)
}

/** Makes an object for each token, with its text, line and column. */
function objectMaker(types: readonly string[], text: string): (count: number) => void {
  let line = 1
  let lineStart = 0
  let nextLine = text.indexOf('\n') + 1
  return (count) => {
    for (let i = 0; i < count; i++) {
      const start = starts[i]
      const end = ends[i]
      for (; nextLine > 0 && nextLine <= start; line++) {
        lineStart = nextLine
        nextLine = text.indexOf('\n', lineStart) + 1
      }
      sink.last = { type: types[kinds[i]], text: text.slice(start, end), start, end, line, col: start - lineStart + 1 }
    }
  }
}

/** Given the name of each kind, a timed run makes token objects too. */
export function stickyContender(plan: Plan, texts: string[], types?: readonly string[]): Contender {
  const scanner = stickyScanner(plan)
  const run = (): void => {
    for (const text of texts) scanner(text, types ? objectMaker(types, text) : () => {})
  }
  return contender('sticky', run, () => {
    const sum = new JoiningChecksum(plan.errorKind)
    for (const text of texts) {
      const mode = scanner(text, (count) => {
        for (let i = 0; i < count; i++) sum.add(kinds[i], starts[i], ends[i])
      })
      sum.endInput(plan.endKinds[mode], text.length)
    }
    return sum.toString()
  })
}
