// Questions about a scan that has paused.

import { EXACT, FUSED, MALFORMED_AT, PHASE, POS, STATE } from '../../table/protocol.js'
import { getCore } from './core.js'
import { isOwner, type Session } from './session.js'

/** Whether the core vouches for a range of its text as UTF-8, less a character that is cut at its end. */
export function isWellFormed(session: Session | undefined, from: number, to: number): boolean {
  if (!session || !isOwner(session)) return false
  const { window } = session
  return from >= window.from && to <= window.to && getCore().words[MALFORMED_AT] < from - window.from
}

/** If it is inside a match: its state in the automaton, and how far it has read. */
export function walkOf(session: Session): { state: number; offset: number } | undefined {
  session.enter()
  const { words } = getCore()
  const isInside = words[PHASE] === FUSED || words[PHASE] === EXACT
  return isInside ? { state: words[STATE] / 4, offset: words[POS] } : undefined
}
