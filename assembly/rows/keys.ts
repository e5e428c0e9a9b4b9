// Finds the key of a JSON object among those of the paths.

import { UTF8, UTF16 } from '../../src/table/protocol'
import {
  BACKSLASH,
  ENCODING,
  LENGTH,
  NODE_AFTER,
  NODE_BYTES,
  NODE_IS_WIDE,
  NODE_KEY,
  NODE_KEY_LENGTH,
  PADDING,
  PATHS,
  QUOTE,
  TEXT,
} from '../../src/table/rows'
import { get } from '../words'
import { unitAt } from './table'

export const NONE = -1

/** Negative if the unit is no hexadecimal digit. */
function hexValue(unit: i32): i32 {
  return <u32>(unit - 0x30) < 10 ? unit - 0x30 : <u32>((unit | 0x20) - 0x61) < 6 ? (unit | 0x20) - 0x57 : -1
}

/** What the escape at `at` stands for. It is negative if JSON has no such escape. */
export function escapedUnit(at: i32): i32 {
  const letter = unitAt(at + 1)
  if (letter === QUOTE || letter === BACKSLASH || letter === 0x2f) return letter
  // b, f, n, r and t.
  if (letter !== 0x75)
    return letter === 0x62
      ? 8
      : letter === 0x66
        ? 12
        : letter === 0x6e
          ? 10
          : letter === 0x72
            ? 13
            : letter === 0x74
              ? 9
              : -1
  let unit = 0
  for (let digit = 2; digit < 6; digit++) unit = (unit << 4) | inline.always(hexValue(unitAt(at + digit)))
  return unit
}

/** Compares a string of any kind with a node's key, character by character. */
function spells(node: i32, from: i32, to: i32): bool {
  let key = load<i32>(node, PATHS + NODE_KEY)
  const keyEnd = key + 2 * load<i32>(node, PATHS + NODE_KEY_LENGTH)
  let at = from
  for (; at < to && key < keyEnd; key += 2) {
    let code = unitAt(at++)
    if (code === BACKSLASH) {
      code = escapedUnit(at - 1)
      at += unitAt(at) === 0x75 ? 5 : 1
    } else if (get(ENCODING) === UTF16) code = load<u16>((get(LENGTH) & -2) + 2 * (at - 1), TEXT + PADDING)
    else if (code > 0x7f && get(ENCODING) === UTF8) {
      const length = clz(~(code << 24))
      code &= 0x7f >> length
      const end = at + length - 1
      while (at < end && (unitAt(at) & 0xc0) === 0x80) code = (code << 6) | (unitAt(at++) & 0x3f)
      // Malformed bytes spell no key.
      if (at < end || length < 2 || code < (length === 2 ? 0x80 : 1 << (5 * length - 4))) return false
      if (code > 0xffff) {
        if (<i32>load<u16>(key, PATHS) !== 0xd7c0 + (code >> 10)) return false
        key += 2
        code = 0xdc00 | (code & 0x3ff)
      }
    }
    if (<i32>load<u16>(key, PATHS) !== code) return false
  }
  return at === to && key === keyEnd
}

/** For a string with no escapes, and a key of as many ASCII characters. */
function isSame(node: i32, from: i32, length: i32): bool {
  const key = load<i32>(node, PATHS + NODE_KEY)
  for (let at = 0; at < length; at += 8) {
    const same = i8x16.bitmask(i16x8.eq(v128.load8x8_u(from + at, TEXT), v128.load(key + 2 * at, PATHS)))
    if (same !== 0xffff) return at + (ctz(~same) >> 1) >= length
  }
  return true
}

/** The child of `parent` whose key is the string between two offsets, or NONE. */
export function findChild(parent: i32, from: i32, to: i32, hasEscapes: i32): i32 {
  const after = load<i32>(parent, PATHS + NODE_AFTER)
  for (let node = parent + NODE_BYTES; node < after; node = load<i32>(node, PATHS + NODE_AFTER)) {
    const isFound =
      hasEscapes | load<i32>(node, PATHS + NODE_IS_WIDE)
        ? spells(node, from, to)
        : load<i32>(node, PATHS + NODE_KEY_LENGTH) === to - from && inline.always(isSame(node, from, to - from))
    if (isFound) return node
  }
  return NONE
}
