// Moving and comparing the places that scans start from.

import type { Frame, Place } from '../runtime/core/place.js'

export function moved({ spanStart, matchStart, isInError, mode, stack }: Place, by: number): Place {
  return { spanStart: spanStart + by, matchStart: matchStart + by, isInError, mode, stack }
}

/** Two scans from one place share the frames that neither has popped, so this seldom looks far down. */
function isSameStack(one: Frame | undefined, other: Frame | undefined): boolean {
  if (one?.depth !== other?.depth) return false
  for (let a = one, b = other; a !== b; a = a?.below, b = b?.below) if (a?.mode !== b?.mode) return false
  return true
}

export function isSamePlace(one: Place, other: Place): boolean {
  return (
    one.spanStart === other.spanStart &&
    one.matchStart === other.matchStart &&
    one.isInError === other.isInError &&
    one.mode === other.mode &&
    isSameStack(one.stack, other.stack)
  )
}
