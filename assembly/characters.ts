// The characters of the text, as a matcher reads them. A position is the address of its byte.

import { MATCH_BITS, MATCH_STATUS, WORK } from '../src/table/memory'
import { LATIN1, UTF16 } from '../src/table/protocol'
import {
  HEAD_FLAGS,
  MET_HALF,
  MET_WIDE,
  SET_COUNT,
  STEP_GUARD,
  STEP_HIGHS,
  STEP_LENGTH,
  STEP_LOWS,
  UNICODE_FLAG,
} from '../src/table/steps'
import { characterSize, decodeUtf8, textBytes, textEncoding, textHalves } from './text'

/** Of the character that was read last. */
export let size = 0

export function report(status: i32): void {
  store<i32>(MATCH_STATUS, load<i32>(MATCH_STATUS) | status)
}

/** The code point at a position; or without the u flag, the UTF-16 unit. */
function codeAt(at: i32): i32 {
  let code = <i32>load<u8>(at)
  size = 1
  if (code < 0x80) return code
  report(MET_WIDE)
  if (textEncoding === LATIN1) return code
  const isUnicode = load<i32>(WORK + HEAD_FLAGS) & UNICODE_FLAG
  if (textEncoding === UTF16) {
    const pair = load<u32>(textHalves + 2 * (at - textBytes))
    if (!isUnicode || (pair & 0xfc00fc00) !== 0xdc00d800) return pair & 0xffff
    size = 2
    return 0x10000 + ((pair & 0x3ff) << 10) + ((pair >> 16) & 0x3ff)
  }
  code = isUnicode || code >= 0xc0 ? 0 : decodeUtf8(at - 2)
  if (code > 0xffff) code = 0xdc00 | (code & 0x3ff)
  else {
    code = decodeUtf8(at)
    size = characterSize
    if (isUnicode || code <= 0xffff) return code < 0 ? 0xfffd : code
    code = 0xd7c0 + (code >> 10)
  }
  report(MET_HALF)
  size = 2
  return code
}

/** The start of the character before, which is not before `first`. */
export function before(at: i32, first: i32): i32 {
  let back = load<i8>(at - 1) < 0 ? min(4, at - first) : 1
  for (; back > 1; back--) {
    codeAt(at - back)
    if (size === back) break
  }
  return at - back
}

export function has(set: i32, at: i32): bool {
  const code = codeAt(at)
  let low = 0
  for (let high = load<i32>(set, SET_COUNT); low < high; ) {
    const middle = (low + high) >> 1
    if (load<i32>(set + 4 * middle, SET_COUNT + 4) > code) high = middle
    else low = middle + 1
  }
  return <bool>(low & 1)
}

/** False for any byte that is not ASCII. */
export function hasAscii(set: i32, byte: i32): i32 {
  return (<i32>load<u8>(set + (byte & 15)) >> (byte >> 4)) & 1
}

/** Sets up what `outsiders` reads. */
export function prepareSets(): void {
  v128.store(MATCH_BITS, i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0))
  v128.store(MATCH_BITS + 16, i8x16.splat(15))
}

/** A bit for each byte that is not ASCII of the set in `rows`. The other two are what is at MATCH_BITS. */
export function outside(bytes: v128, rows: v128, bits: v128, nibbles: v128): i32 {
  const row = i8x16.swizzle(rows, v128.and(bytes, nibbles))
  const bit = i8x16.swizzle(bits, v128.and(i16x8.shr_u(bytes, 4), nibbles))
  return i8x16.bitmask(i8x16.eq(v128.and(row, bit), i8x16.splat(0)))
}

export function outsiders(set: i32, at: i32): i32 {
  return inline.always(outside(v128.load(at), v128.load(set), v128.load(MATCH_BITS), v128.load(MATCH_BITS + 16)))
}

/** Whether the stretch that a step begins with matches. */
export function fits(step: i32, at: i32, limit: i32): bool {
  const offsets = i8x16.sub(v128.load(at), v128.load(step, STEP_LOWS))
  const beyond = i8x16.bitmask(i8x16.gt_s(offsets, v128.load(step, STEP_HIGHS)))
  return (-beyond | (limit - at - load<i32>(step, STEP_LENGTH))) >= 0
}

/** The last position before `from` whose ASCII could follow a RUN. It is before `least` if there is none from there on. */
export function giveBack(run: i32, from: i32, least: i32): i32 {
  let at = from
  for (let skipped = 16; skipped === 16 && at > least; at -= skipped)
    skipped = min(clz(~inline.always(outsiders(load<i32>(run, STEP_GUARD), at - 16)) << 16), 16)
  return at - 1
}
