// Where a scan is, in a form that outlasts it.

/** An immutable mode stack, so that saving it is free. */
export interface Frame {
  readonly mode: number
  readonly depth: number
  readonly below: Frame | undefined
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

/** All that a scan needs in order to go on, beside the text from just before `spanStart`. */
export interface Place {
  /** Where the pending token starts, with any `more` text or unmatched run. */
  readonly spanStart: number
  /** Where its own match starts. The mode and the stack are those at this offset. */
  readonly matchStart: number
  /** Whether an unmatched run is pending. */
  readonly isInError: boolean
  readonly mode: number
  readonly stack: Frame | undefined
}
