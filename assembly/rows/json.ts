// Checks lines against JSON's grammar, and notes on the way where the values of some paths are.
//
// No token can hold a line end, and one follows the text, so nothing needs to test its bounds. The functions that pass
// over a token return the offset after it, or the complement of the offset where it goes wrong.

import {
  BACKSLASH,
  CELLS,
  NEXT,
  NODE_AFTER,
  NODE_BYTES,
  NODE_PARENT,
  NOT_JSON,
  PATHS,
  QUOTE,
  SPACE,
  SPARE,
  TAB,
  TEXT,
} from '../../src/table/rows'
import { get } from '../words'
import { escapedUnit, findChild, NONE } from './keys'
import {
  addRow,
  canGoOn,
  clearTable,
  digitsAt,
  findLineEnd,
  isLineEnd,
  isSettled,
  MINUS,
  passBadRow,
  passRow,
  splat,
  unitAt,
  ZERO,
} from './table'

const PLUS = 0x2b
const COMMA = 0x2c
const POINT = 0x2e
const COLON = 0x3a
const LOWER_E = 0x65
const LOWER_U = 0x75
/** With the bit of case, `[` is this too. Each closes with the unit two above it. */
const BRACE = 0x7b
const CASE_BIT = 0x20
// Four units, read as one word.
const NULL = 0x6c6c756e
const TRUE = 0x65757274
const FALS = 0x736c6166

/** -1 if the last string had an escape. */
let escapes = 0

function passBlanks(from: i32): i32 {
  let at = from
  for (let unit = unitAt(at); unit <= SPACE && (unit === SPACE || unit === TAB); ) unit = unitAt(++at)
  return at
}

/** From after the opening quote. Flipping bit 1 leaves the quote and the control characters, alone, at or below a space. */
function passString(from: i32, twos: v128, spaces: v128, backslashes: v128): i32 {
  escapes = 0
  let at = from
  while (true) {
    const units = v128.load(at, TEXT)
    const found = i8x16.bitmask(v128.or(i8x16.le_u(v128.xor(units, twos), spaces), i8x16.eq(units, backslashes)))
    if (!found) {
      at += 16
      continue
    }
    at += ctz(found)
    if (unitAt(at) === QUOTE) return at + 1
    if (unitAt(at) !== BACKSLASH || inline.always(escapedUnit(at)) < 0) return ~at
    escapes = -1
    at += unitAt(at + 1) === LOWER_U ? 6 : 2
  }
}

/** One or more. */
function passDigits(from: i32): i32 {
  let at = from
  for (let count = 8; count === 8; at += count) count = inline.always(digitsAt(at))
  return at > from ? at : ~at
}

function passNumber(from: i32): i32 {
  let at = from + i32(unitAt(from) === MINUS)
  at = unitAt(at) === ZERO ? at + 1 : inline.always(passDigits(at))
  if (at >= 0 && unitAt(at) === POINT) at = inline.always(passDigits(at + 1))
  if (at < 0 || (unitAt(at) | CASE_BIT) !== LOWER_E) return at
  const sign = unitAt(at + 1)
  return inline.always(passDigits(at + 1 + i32(sign === PLUS || sign === MINUS)))
}

/** The offset in CELLS of a node's cell, in the row whose cells start at `row`. */
function cellOf(row: i32, node: i32): i32 {
  return row + <u32>node / (NODE_BYTES / 8)
}

function clearCells(row: i32, node: i32): void {
  const end = cellOf(row, load<i32>(node, PATHS + NODE_AFTER))
  for (let cell = cellOf(row, node); cell < end; cell += 8) store<i64>(cell, -1, CELLS)
}

/** Passes over one value and the blanks around it. The open brackets are stacked at SPARE. */
function passValue(first: i32, row: i32, twos: v128, spaces: v128, backslashes: v128): i32 {
  let at = first
  let top = get(SPARE)
  /** The innermost open bracket, or 0. */
  let open = 0
  // The innermost open value that has a node, and `top` inside it.
  let parent = NONE
  let parentTop = NONE
  /** That of the next value. */
  let node = 0
  while (true) {
    at = inline.always(passBlanks(at))
    if (open === BRACE) {
      if (unitAt(at) !== QUOTE) return ~at
      const key = at + 1
      at = inline.always(passString(key, twos, spaces, backslashes))
      if (at < 0) return at
      if (top === parentTop) node = inline.always(findChild(parent, key, at - 1, escapes))
      // Of two equal keys the last counts.
      if (node !== NONE) inline.always(clearCells(row, node))
      at = inline.always(passBlanks(at))
      if (unitAt(at) !== COLON) return ~at
      at = inline.always(passBlanks(at + 1))
    }
    const unit = unitAt(at)
    let start = at
    let end = 0
    if (unit === QUOTE) {
      at = inline.always(passString(++start, twos, spaces, backslashes))
      end = (at - 1) ^ escapes
    } else if (unit <= COLON) end = at = inline.always(passNumber(at))
    else if ((unit | CASE_BIT) === BRACE) {
      store<u8>(top++, open, TEXT)
      open = unit
      if (node !== NONE) {
        store<i32>(cellOf(row, node), start, CELLS)
        parent = node
        parentTop = top
        node = NONE
      }
      at = inline.always(passBlanks(at + 1))
      if (unitAt(at) !== open + 2) continue
    } else {
      const word = load<i32>(at, TEXT)
      if (word === NULL) node = NONE
      else if (word === FALS && unitAt(at + 4) === LOWER_E) at++
      else if (word !== TRUE) return ~at
      end = at += 4
    }
    if (at < 0) return at
    if (node !== NONE) {
      store<i32>(cellOf(row, node), start, CELLS)
      store<i32>(cellOf(row, node), end, CELLS + 4)
      node = NONE
    }
    while (true) {
      at = inline.always(passBlanks(at))
      if (!open) return at
      const next = unitAt(at++)
      if (next === COMMA) break
      if (next !== open + 2) return ~(at - 1)
      if (top === parentTop) {
        store<i32>(cellOf(row, parent), at, CELLS + 4)
        parent = load<i32>(parent, PATHS + NODE_PARENT)
        parentTop--
      }
      open = unitAt(--top)
    }
  }
}

/** A row has a cell for each node of PATHS. */
export function readJsonRows(): void {
  const twos = splat(2)
  const spaces = splat(SPACE)
  const backslashes = splat(BACKSLASH)
  const width = load<i32>(0, PATHS + NODE_AFTER) / NODE_BYTES
  clearTable()
  for (let row = 0; inline.always(canGoOn(row)); row += 8 * width) {
    const first = get(NEXT)
    inline.always(clearCells(row, 0))
    const reached = isLineEnd(unitAt(first)) ? first : passValue(first, row, twos, spaces, backslashes)
    const isValid = reached >= 0 && isLineEnd(unitAt(reached))
    const at = reached < 0 ? ~reached : reached
    const end = isValid ? at : findLineEnd(at)
    if (!inline.always(isSettled(end))) return
    if (!isValid) {
      passBadRow(end, 0, NOT_JSON, at)
      return
    }
    if (end > first) inline.always(addRow(row, width))
    inline.always(passRow(end, 0))
  }
}
