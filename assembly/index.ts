// The scanning core. It has one memory, no allocator and no imports; src/table/protocol.ts maps the memory.
//
// `run` is a state machine over PHASE that returns whenever it needs the wrapper, and can always be called again.

import {
  AT_HOOK,
  BEST,
  BETWEEN,
  DONE,
  END,
  EXACT,
  FIRST_KEPT,
  FUSED,
  GHOST_COUNT,
  GHOSTS,
  IN_ERROR,
  INPUT_START,
  LIVE_COUNT,
  LIVE_GHOSTS,
  MATCH_START,
  MODE,
  MORE_INPUT,
  NEED_HOOK,
  NEED_WINDOW,
  OPTIONS,
  PAUSED,
  PHASE,
  POS,
  PROBE,
  REGISTERS,
  REGISTERS_END,
  RUNNING,
  SCALAR_ONLY,
  SEED,
  SPAN_START,
  STATE,
  STOP,
  STOPPED,
  WANTED,
} from '../src/table/protocol'
import { classify } from './classify'
import { scanToken, UNSEEN } from './exact'
import { walk } from './fused'
import { catchUp } from './ghosts'
import { dropBlock, forgetGuesses } from './lanes'
import { forgetSymbols } from './symbols'
import { covers, edge, isTail, placeWindow, startState, symbolAt, windowEnd } from './window'
import { get, set } from './words'

export { commit, endError } from './exact'
export { buildShuffles as initialize } from './lanes'
export { measure } from './window'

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
  set(MODE, mode)
  set(STOP, i32.MAX_VALUE)
  set(FIRST_KEPT, firstKept)
  set(OPTIONS, options)
}

function needWindow(position: i32): i32 {
  set(WANTED, position)
  return NEED_WINDOW
}

function startToken(): i32 {
  let position = get(MATCH_START)
  if (position >= get(STOP) && !get(IN_ERROR) && get(PHASE) === BETWEEN) return STOPPED
  if (get(GHOST_COUNT) | get(SEED)) {
    const status = catchUp()
    if (status !== RUNNING) return status
  }
  if (!covers(position)) return needWindow(position)
  if (position < windowEnd && isTail(symbolAt(position))) {
    // An unmatched character is passed over a unit at a time.
    set(MATCH_START, ++position)
    return RUNNING
  }
  if (position === windowEnd) return edge === MORE_INPUT ? needWindow(position) : edge === END ? DONE : PAUSED

  const probe = get(PROBE)
  const ghosts = probe ? 0 : get(GHOST_COUNT)
  for (let index = 0; index < ghosts; index++) store<u16>(index << 1, load<u16>(index << 1, GHOSTS), LIVE_GHOSTS)
  set(LIVE_COUNT, ghosts)
  set(POS, position)
  set(STATE, startState(probe ? probe - 1 : get(MODE), position))
  set(BEST, 0)
  const exact = ghosts | get(IN_ERROR) | (get(OPTIONS) & SCALAR_ONLY) | get(PHASE)
  set(PHASE, exact ? EXACT : FUSED)
  return RUNNING
}

function continueFused(): i32 {
  const stop = get(STOP)
  if (walk(min(windowEnd, stop)) && windowEnd < stop && edge === MORE_INPUT) return needWindow(windowEnd)
  set(BEST, get(POS) === get(MATCH_START) ? 0 : UNSEEN)
  set(PHASE, EXACT)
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
