// The state of a scan between two matches, as plain data, and what a rule does to it. assembly/modes.ts is the core's twin.

import type { Behaviour } from './types.js'

/** An immutable mode stack, so that saving it is free. */
export interface Frame {
  readonly mode: number
  readonly depth: number
  readonly below: Frame | undefined
}

export interface Modes {
  mode: number
  stack: Frame | undefined
}

export type Move = Pick<Behaviour, 'pops' | 'next' | 'push'>

/** All that a scan needs in order to go on, beside the text from HISTORY units before `spanStart`. */
export interface ScanState extends Readonly<Modes> {
  /** Where the pending token starts, with any `more` text or unmatched run. */
  readonly spanStart: number
  /** Where its own match starts. The mode and the stack are those at this offset. */
  readonly matchStart: number
  /** Whether an unmatched run is pending. */
  readonly isInError: boolean
}

export function pushed(below: Frame | undefined, mode: number): Frame {
  return { mode, depth: (below?.depth ?? 0) + 1, below }
}

/** Outermost first. */
export function modesOf(stack: Frame | undefined): number[] {
  const modes: number[] = []
  for (let frame = stack; frame; frame = frame.below) modes.push(frame.mode)
  return modes.reverse()
}

/** `onEmpty` hears of the pops that find no saved mode, before `next` and `push` apply. */
export function changeMode(modes: Modes, { pops, next, push }: Move, onEmpty?: (left: number) => void): void {
  let left = pops
  for (; left && modes.stack; left--) {
    modes.mode = modes.stack.mode
    modes.stack = modes.stack.below
  }
  if (left) onEmpty?.(left)
  if (next >= 0) modes.mode = next
  if (push < 0) return
  modes.stack = pushed(modes.stack, modes.mode)
  modes.mode = push
}

/** With no text pending. */
export function stateAt(offset: number, { mode, stack }: Readonly<Modes>): ScanState {
  return { spanStart: offset, matchStart: offset, isInError: false, mode, stack }
}

export function moved({ spanStart, matchStart, isInError, mode, stack }: ScanState, by: number): ScanState {
  return { spanStart: spanStart + by, matchStart: matchStart + by, isInError, mode, stack }
}

export function isSameState(one: ScanState, other: ScanState): boolean {
  if (one.stack?.depth !== other.stack?.depth) return false
  // Two scans from one state share the frames that neither has popped, so this seldom looks far down.
  for (let a = one.stack, b = other.stack; a !== b; a = a?.below, b = b?.below) if (a?.mode !== b?.mode) return false
  return (
    one.spanStart === other.spanStart &&
    one.matchStart === other.matchStart &&
    one.isInError === other.isInError &&
    one.mode === other.mode
  )
}
