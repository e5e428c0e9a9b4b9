// Access to registers, header fields, the bound table and the output.

import { RECORD_WORDS } from '../src/table/actions'
import {
  ACTIONS,
  CLASS_COUNT,
  COLUMN_BYTES,
  COLUMNS,
  COMPOUNDS,
  FIRST_RULE_ACTION,
  FUSED_PLANE,
  MODES,
} from '../src/table/layout'
import { KEPT, OUT_ACTIONS, OUT_ENDS, OUT_STARTS, SCRATCH } from '../src/table/memory'
import { FILTERED, FIRST_KEPT, OPTIONS } from '../src/table/protocol'

export function get(word: i32): i32 {
  return load<i32>(word << 2)
}

export function set(word: i32, value: i32): void {
  store<i32>(word << 2, value)
}

/** An element of the 16-bit array that a header field points to. */
export function element(field: i32, index: i32): i32 {
  return load<u16>(get(field) + (index << 1))
}

/** The address of a symbol's column in the fused plane. */
export function symbolColumn(symbol: i32): i32 {
  return load<i32>(symbol << 2, COLUMNS)
}

/** The fused cell of a state and a symbol. */
export function fusedCell(state: i32, symbol: i32): i32 {
  return load<i32>(symbolColumn(symbol) + state)
}

/** `state` is four times a state, as everywhere in the core. */
export function modeOf(state: i32): i32 {
  return load<i32>(get(MODES) + state)
}

/** A word of an action's record. */
export function actionWord(action: i32, word: i32): i32 {
  return load<i32>(get(ACTIONS) + ((action * RECORD_WORDS + word) << 2))
}

/** The address of a compound action's record. */
export function compoundOf(action: i32): i32 {
  return get(COMPOUNDS) + (action << 5)
}

/** Whether the tokens of a rule's action are reported. */
export function isKept(action: i32): bool {
  return get(OPTIONS) & FILTERED ? load<u8>(action, KEPT) !== 0 : action >= get(FIRST_KEPT)
}

/** Whether the scan is a reader's, which is given every action: it joins the `more` pieces and replays the peeks itself. */
export function keepsAll(): bool {
  return get(FIRST_KEPT) < FIRST_RULE_ACTION
}

export function putToken(index: i32, action: i32, start: i32, end: i32): void {
  store<u16>(index << 1, action, OUT_ACTIONS)
  store<i32>(index << 2, start, OUT_STARTS)
  store<i32>(index << 2, end, OUT_ENDS)
}

export function extraColumn(offset: i32): i32 {
  return get(FUSED_PLANE) + (get(CLASS_COUNT) + offset) * get(COLUMN_BYTES)
}

/** A vector that the optimizer cannot see through. V8 builds a constant vector anew at each use, even in a loop. */
export function opaque(vector: v128): v128 {
  v128.store(0, vector, SCRATCH)
  return v128.load(0, SCRATCH)
}

/** One bit for each 16-bit element. V8 compiles i16x8.bitmask with a false dependency that serializes a loop. */
export function bitsOf(vector: v128): i32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(vector, vector)) & 0xff
}
