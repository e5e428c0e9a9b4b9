// The scanning core. It has one memory, no allocator and no imports; src/table/memory.ts maps the memory.
//
// `run` is a state machine over PHASE that returns whenever it needs the wrapper, and can always be called again.

import { EXACT_OFFSET, FIRST_OPEN, FIRST_STRAY, TRIE } from '../src/table/layout'
import { REGISTERS, UNTILS } from '../src/table/memory'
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
  MALFORMED_AT,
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
  SIFTED_MODE,
  SPAN_START,
  STATE,
  STOP,
  STOPPED,
  TOKEN_MEMO,
  WANTED,
} from '../src/table/protocol'
import { classify } from './classify'
import { isUnasked, mayFuse, scanToken } from './exact'
import { continueFused } from './fused'
import { forgetGuesses } from './guesses'
import { forgetHops } from './hops'
import { dropBlock, forgetPairs } from './lanes'
import { openMemo } from './memo'
import { isSifted, nextStart } from './stretches'
import { forgetSymbols } from './symbols'
import { matchWord, noteLetters } from './trie'
import { forgetOpeners } from './until'
import { covers, edge, homeAt, isTail, placeWindow, startState, symbolAt, windowEnd } from './window'
import { fusedCell, get, set } from './words'

export { commit, endError } from './exact'
export * from './lines'
export { buildShuffles as initialize } from './marks'
export * from './reading'
export { sift } from './sieve'

/** Forgets all that was learnt about the table that was bound before. */
export function tableChanged(): void {
  store<i64>(UNTILS, 0)
  forgetSymbols()
  forgetGuesses()
  forgetPairs()
  forgetHops()
  dropBlock()
}

export function closeWindow(): void {
  placeWindow(0, -1, MORE_INPUT)
  set(MALFORMED_AT, i32.MAX_VALUE)
  set(SIFTED_MODE, 0)
}

/** Makes the input that has been copied in the window at `start`. */
export function openWindow(start: i32, length: i32, encoding: i32, beyond: i32): void {
  classify(length, encoding)
  if (get(TRIE)) noteLetters(length)
  placeWindow(start, start + length, beyond)
  forgetOpeners()
  dropBlock()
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

function startToken(): i32 {
  let position = get(MATCH_START)
  if (position >= get(STOP) && (get(SPAN_START) >= get(STOP) || isUnasked()) && get(PHASE) === BETWEEN) return STOPPED
  const sifts = isSifted(position)
  const next = sifts ? nextStart(position) : position
  if (next > position) {
    set(IN_ERROR, 1)
    set(MATCH_START, next)
    set(PHASE, BETWEEN)
    return RUNNING
  }
  if (!covers(position)) return needWindow(position)
  while (get(IN_ERROR) && position < windowEnd && isTail(symbolAt(position))) position++
  set(MATCH_START, position)
  if (position === windowEnd) return edge === MORE_INPUT ? needWindow(position) : edge === END ? DONE : PAUSED

  const probe = get(PROBE)
  const entry = probe ? probe - 1 : get(TRIE) ? matchWord(get(MODE)) : get(MODE)
  if (entry < 0) return edge === MORE_INPUT ? needWindow(position) : PAUSED
  let state = startState(entry, position)
  let fuses = get(PHASE) === BETWEEN && !sifts && mayFuse(position)
  if (fuses && get(IN_ERROR)) {
    // An unmatched run goes back to the lanes, in a stray, at a character that no token starts with.
    const stray = get(FIRST_STRAY) + (homeAt(get(MODE), position) << 2)
    fuses = stray < get(FIRST_OPEN) && !fusedCell(get(EXACT_OFFSET) + state, symbolAt(position))
    if (fuses) state = stray
  }
  openMemo(TOKEN_MEMO, position)
  set(POS, position)
  set(STATE, state)
  set(BEST, 0)
  set(PHASE, fuses ? FUSED : EXACT)
  return RUNNING
}

/** Scans until the wrapper is needed, and says why. */
export function run(): i32 {
  let status = RUNNING
  while (status === RUNNING) {
    const phase = get(PHASE)
    if (phase === AT_HOOK) status = NEED_HOOK
    else if (phase < FUSED) status = startToken()
    // The sieve takes an unmatched run over from the lanes.
    else if (phase === FUSED && get(IN_ERROR) && isSifted(get(POS))) set(PHASE, BETWEEN)
    else if (!covers(get(POS))) status = needWindow(get(POS))
    else status = phase === FUSED ? continueFused() : scanToken()
  }
  return status
}
export { matchSpans } from './match'
export { sweepInBulk } from './sweep'
export { openText } from './text'
export { giveTicketsInBulk } from './tickets'
