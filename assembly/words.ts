// Access to registers, header fields and the bound table.

import { ACTIONS, CLASS_COUNT, COLUMN_BYTES, FIRST_PLAIN, FUSED_PLANE, PLAIN_COUNT } from '../src/table/layout'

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

export function actionRecord(action: i32): i32 {
  return load<i32>(get(ACTIONS) + (action << 2))
}

/** The address of a class's column in the fused plane. */
export function classColumn(index: i32): i32 {
  return get(FUSED_PLANE) + index * get(COLUMN_BYTES)
}

export function extraColumn(offset: i32): i32 {
  return classColumn(get(CLASS_COUNT) + offset)
}

/** Whether a token with this action needs more than to be reported or skipped. */
export function isEvent(action: i32): bool {
  return <u32>(action - get(FIRST_PLAIN)) >= <u32>get(PLAIN_COUNT)
}
