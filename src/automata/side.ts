// Long lookahead in a DFA, as a side scan.
//
// A debt (lookahead.ts) cannot serve a lookahead of any length, since the match would be reported any distance after its
// end. So where a step meets tests that its own character does not settle, the step is put off. The scanner remembers
// the position and runs all of those tests at once, as one automaton. When enough of them are settled to fix what the
// step does, it goes back and makes that move.
//
// A state of that automaton is a Side: the step that was put off, the outcomes so far, and the tests that still run.

import type { Debt } from './lookahead.js'
import type { Stepper } from './step.js'

/** What a step does. `winner` is a pattern or -1, and `back` is how many characters ago its match ended. */
export interface Move {
  readonly threads: readonly number[]
  readonly winner: number
  readonly back: number
}

/** The arguments of a step. */
interface Origin {
  readonly threads: readonly number[]
  readonly context: number
  readonly column: number
}

/** Tests are known by the numbers that `Stepper.open` gives them. */
export interface Side {
  readonly origin: Origin
  readonly known: ReadonlyMap<number, boolean>
  readonly running: ReadonlyMap<number, Debt>
}

/** Up to this many tests, every outcome is tried to see whether they matter at all. */
const MOST_TRIED = 4
const NONE_KNOWN = new Map<number, boolean>()

export function sideKey({ origin, known, running }: Side): string {
  return [origin.threads, origin.context, origin.column, ...[...known].sort(), ...running].join(' ')
}

function moveOf(stepper: Stepper, { threads, context, column }: Origin, known: Side['known']): Move {
  return { threads: stepper.step(threads, context, column, known), winner: stepper.winner, back: stepper.back }
}

/** The move that the step makes however the running tests end, if there is one. */
function onlyMove(stepper: Stepper, { origin, known, running }: Side): Move | undefined {
  const tests = [...running.keys()]
  // A test can decide which groups are set, and a stream must hold the text for that.
  if (tests.length > MOST_TRIED || tests.some((test) => stepper.traitsOf(test).hasCaptures)) return undefined
  const moveIf = (outcomes: number): Move =>
    moveOf(
      stepper,
      origin,
      new Map([...known, ...tests.map((test, bit) => [test, !!((outcomes >> bit) & 1)] as const)]),
    )
  const show = ({ threads, winner, back }: Move): string => `${threads} ${winner} ${winner < 0 || back}`
  const first = moveIf(0)
  for (let outcomes = 1; outcomes < 1 << tests.length; outcomes++) {
    if (show(moveIf(outcomes)) !== show(first)) return undefined
  }
  return first
}

/** Takes tests that have been stepped over a character's first unit over the rest of it, and sees what is left to know. */
function settle(stepper: Stepper, side: Side, stepped: readonly [number, Debt | boolean][]): Move | Side {
  const { character, tags } = stepper
  const known = new Map(side.known)
  const running = new Map<number, Debt>()
  for (let [test, outcome] of stepped) {
    if (typeof outcome !== 'boolean' && !stepper.traitsOf(test).unicode && character.isAstral()) {
      character.second = true
      // A test that began between the halves of this very character has seen the second already.
      if (side.running.size || !(test & 1)) outcome = tags.stepDebt(outcome)
    }
    if (typeof outcome === 'boolean') known.set(test, outcome)
    else running.set(test, outcome)
  }
  const next = { origin: side.origin, known, running }
  if (running.size && running.size === side.running.size) return next

  // Making the step again must not disturb what is known of the present character.
  const alike = character.alike.slice()
  const move = moveOf(stepper, side.origin, known)
  for (const test of running.keys()) if (!stepper.open.has(test)) running.delete(test)
  const result = running.size ? (onlyMove(stepper, next) ?? next) : move
  character.alike.set(alike)
  return result
}

/** Follows a step that has left tests open. */
export function beginSide(stepper: Stepper, context: number, column: number): Move | Side {
  const origin = { threads: stepper.active, context, column }
  return settle(stepper, { origin, known: NONE_KNOWN, running: new Map() }, [...stepper.open])
}

/** Follows `character.reset`. */
export function stepSide(stepper: Stepper, side: Side): Move | Side {
  return settle(
    stepper,
    side,
    Array.from(side.running, ([test, debt]) => [test, stepper.tags.stepDebt(debt)]),
  )
}
