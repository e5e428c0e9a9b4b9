// What an action does to the mode and the stack.

import { MAX_PEEKS, RECORD_NEXT, RECORD_POPS, RECORD_PUSH } from '../src/table/actions'
import { STACK } from '../src/table/memory'
import { DEPTH, LOW_WATER, MATCH_START, PEEK_AT, PEEK_COUNT, PEEK_DEPTH } from '../src/table/protocol'
import { actionWord, get, set } from './words'

/** Counts a peek at MATCH_START, and says whether there have been too many. Unwinding a deep stack is never too many. */
export function peeksForEver(): bool {
  const isProgress = get(PEEK_AT) !== get(MATCH_START) || get(DEPTH) < get(PEEK_DEPTH)
  if (isProgress) set(PEEK_DEPTH, get(DEPTH))
  set(PEEK_AT, get(MATCH_START))
  set(PEEK_COUNT, isProgress ? 1 : get(PEEK_COUNT) + 1)
  return get(PEEK_COUNT) > MAX_PEEKS
}

/** Applies an action in `mode`, and returns the mode after it. The stack must have room. */
export function changeMode(action: i32, mode: i32): i32 {
  const depth = max(get(DEPTH) - actionWord(action, RECORD_POPS), 0)
  let after = depth < get(DEPTH) ? <i32>load<u16>(depth << 1, STACK) : mode
  set(LOW_WATER, min(get(LOW_WATER), depth))
  if (actionWord(action, RECORD_NEXT) >= 0) after = actionWord(action, RECORD_NEXT)
  const pushed = actionWord(action, RECORD_PUSH)
  store<u16>(depth << 1, after, STACK)
  set(DEPTH, depth + <i32>(pushed >= 0))
  return pushed >= 0 ? pushed : after
}
