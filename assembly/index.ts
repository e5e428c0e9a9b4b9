// The scanning core. It has one memory, no allocator and no imports; src/table/memory.ts maps the memory.
//
// `run` is a state machine over PHASE that returns whenever it needs the wrapper, and can always be called again.

import { EXACT_OFFSET } from '../src/table/layout'
import { REGISTERS } from '../src/table/memory'
import {
  AT_HOOK,
  BEST,
  BETWEEN,
  DONE,
  END,
  EXACT,
  FIRST_KEPT,
  FUSED,
  IN_ERROR,
  INPUT_START,
  MATCH_START,
  MODE,
  MORE_INPUT,
  NEED_HOOK,
  NEED_WINDOW,
  OPTIONS,
  PAUSED,
  PEEK_AT,
  PHASE,
  POS,
  PROBE,
  REGISTERS_END,
  RUNNING,
  SPAN_START,
  STATE,
  STOP,
  STOPPED,
  TOKEN_MEMO,
  WANTED,
} from '../src/table/protocol'
import { classify } from './classify'
import { isUnasked, nextStop, scanToken } from './exact'
import { continueFused, entersLanes } from './fused'
import { forgetGuesses } from './guesses'
import { dropBlock } from './lanes'
import { openMemo } from './memo'
import { forgetSymbols } from './symbols'
import { covers, edge, isTail, placeWindow, startState, symbolAt, windowEnd } from './window'
import { get, set, symbolColumn } from './words'

export { commit, endError } from './exact'
export { buildShuffles as initialize } from './lanes'
export { measure } from './lines'
export * from './reading'

/** Forgets all that was learnt about the table that was bound before. */
export function tableChanged(): void {
  forgetSymbols()
  forgetGuesses()
  dropBlock()
}

export function closeWindow(): void {
  placeWindow(0, -1, MORE_INPUT)
}

/** Makes RAW the window at `start`. Returns false if a string must be copied in again as UTF-16. */
export function openWindow(start: i32, length: i32, encoding: i32, beyond: i32): bool {
  const symbols = classify(length, encoding)
  placeWindow(start, start + symbols, beyond)
  dropBlock()
  return symbols >= 0
}

/** Sets the registers for a new scan. */
export function begin(start: i32, mode: i32, firstKept: i32, options: i32): void {
  for (let word = REGISTERS >> 2; word < REGISTERS_END; word++) set(word, 0)
  set(INPUT_START, start)
  set(SPAN_START, start)
  set(MATCH_START, start)
  set(PEEK_AT, -1)
  set(MODE, mode)
  set(STOP, i32.MAX_VALUE)
  set(FIRST_KEPT, firstKept)
  set(OPTIONS, options)
}

function needWindow(position: i32): i32 {
  set(WANTED, position)
  return NEED_WINDOW
}

/** Passes over the tails of an unmatched character, and the characters after it that no token can start with. */
function skipUnmatched(from: i32): i32 {
  const exact = get(EXACT_OFFSET)
  const limit = nextStop(from)
  let position = from
  for (; position < windowEnd; position++) {
    const symbol = symbolAt(position)
    if (isTail(symbol)) continue
    if (position >= limit) break
    if (load<i32>(symbolColumn(symbol) + exact + inline.always(startState(get(MODE), position)))) break
  }
  return position
}

function startToken(): i32 {
  let position = get(MATCH_START)
  if (position >= get(STOP) && (get(SPAN_START) >= get(STOP) || isUnasked()) && get(PHASE) === BETWEEN) return STOPPED
  if (!covers(position)) return needWindow(position)
  if (get(IN_ERROR)) position = skipUnmatched(position)
  set(MATCH_START, position)
  if (position === windowEnd) return edge === MORE_INPUT ? needWindow(position) : edge === END ? DONE : PAUSED

  const probe = get(PROBE)
  openMemo(TOKEN_MEMO, position)
  set(POS, position)
  set(STATE, startState(probe ? probe - 1 : get(MODE), position))
  set(BEST, 0)
  set(PHASE, get(PHASE) === BETWEEN && entersLanes(position) ? FUSED : EXACT)
  return RUNNING
}

/** Scans until the wrapper is needed, and says why. */
export function run(): i32 {
  let status = RUNNING
  while (status === RUNNING) {
    const phase = get(PHASE)
    if (phase === AT_HOOK) status = NEED_HOOK
    else if (phase < FUSED) status = startToken()
    else if (!covers(get(POS))) status = needWindow(get(POS))
    else status = phase === FUSED ? continueFused() : scanToken()
  }
  return status
}
