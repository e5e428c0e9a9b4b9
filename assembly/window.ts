// The part of the input that is in memory, as symbols. Positions count from the wrapper's origin, not from the window.

import { BEHIND_TABLE, CONTEXT_COUNT, CONTEXTS, STARTS, TAIL_UNIT, WIDE } from '../src/table/layout'
import { MARGIN, UNITS, WIDE_SYMBOLS } from '../src/table/memory'
import { INPUT_START } from '../src/table/protocol'
import { badgeWindow } from './behind'
import { element, get } from './words'

export let windowStart = 0
export let windowEnd = -1
/** MORE_INPUT, PAUSE or END. */
export let edge = 0
/** Whether behind.ts has written over some of its symbols. */
export let isBadged = false
/** The first position with enough history behind it. */
let firstUsable = 0

export function placeWindow(start: i32, end: i32, beyond: i32): void {
  windowStart = start
  windowEnd = end
  edge = beyond
  isBadged = false
  firstUsable = start <= get(INPUT_START) ? start : start + MARGIN
}

export function holds(position: i32): bool {
  return position >= firstUsable && position <= windowEnd
}

/** Whether a scan can read here. Badges wait for this, since a window that is opened to count lines must have none. */
export function covers(position: i32): bool {
  if (get(BEHIND_TABLE) && !isBadged) {
    isBadged = true
    badgeWindow()
  }
  return holds(position)
}

/** `at` counts from the window's start. */
export function symbolIn(at: i32): i32 {
  const unit = <i32>load<u8>(at, UNITS)
  return unit === WIDE ? <i32>load<u16>(at << 1, WIDE_SYMBOLS) : unit
}

export function symbolAt(position: i32): i32 {
  return inline.always(symbolIn(position - windowStart))
}

export function isTail(symbol: i32): bool {
  return symbol >> 6 === 2 || symbol === TAIL_UNIT
}

export function previousCharacter(position: i32): i32 {
  let previous = position - 1
  while (previous > windowStart && isTail(symbolAt(previous))) previous--
  return max(previous, windowStart)
}

/** The index of STARTS for a token that starts at `position`. */
export function homeAt(entry: i32, position: i32): i32 {
  const contexts = get(CONTEXT_COUNT)
  if (contexts === 1 || position <= get(INPUT_START)) return entry * contexts
  return entry * contexts + element(CONTEXTS, symbolAt(previousCharacter(position)))
}

/** Four times the state in which a token starts. */
export function startState(entry: i32, position: i32): i32 {
  return element(STARTS, inline.always(homeAt(entry, position))) << 2
}
