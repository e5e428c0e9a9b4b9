// Finishes a short `until` token with no trip to JavaScript, if its closing text is ASCII and is in the window.
//
// The wrapper finishes a rule's first token, and then adds a record to the list at UNTILS, which ends with zeros:
//
//   | size | action | where the matcher starts | the closing text, a word for each character or group | the matcher |

import { MATCH_STATUS, RUN_VALUES, SWEEP_STEPS, UNITS, UNTILS, WORK, WORK_BYTES } from '../src/table/memory'
import { END, IN_ERROR, INPUT_START, LATIN1, MATCH_START, SPAN_START } from '../src/table/protocol'
import { FIRST_GROUP, HEAD_OWNER, SWEPT, UNTIL_ACTION, UNTIL_MATCHER, UNTIL_TEXT } from '../src/table/steps'
import { matchOne, matchSpans } from './match'
import { openText } from './text'
import { edge, windowEnd, windowStart } from './window'
import { get } from './words'

const CLOSER = RUN_VALUES
const LONGEST_CLOSER = 32
/** This bounds the work that a failure wastes. */
const FURTHEST = 4096

function bitsOfBoth(front: v128, back: v128): i32 {
  return i8x16.bitmask(front) | (i8x16.bitmask(back) << 16)
}

/** The end of the token whose match ends at `end`, or 0 if it is left to the wrapper. */
export function closeToken(action: i32, end: i32): i32 {
  let record = UNTILS
  while (load<i32>(record) && load<i32>(record, UNTIL_ACTION) !== action) record += load<i32>(record)
  if (!load<i32>(record)) return 0
  const start = get(MATCH_START)
  // After `more`, the wrapper notes where the match is, for its groups.
  if (start < windowStart || end <= start || (start > get(SPAN_START) && !get(IN_ERROR))) return 0
  const units = UNITS - windowStart
  const matcher = record + load<i32>(record, UNTIL_MATCHER)
  const size = record + load<i32>(record) - matcher
  const lists = WORK + size
  if (size) {
    if (load<i32>(WORK + HEAD_OWNER) !== record) {
      memory.copy(WORK, matcher, size)
      store<i32>(WORK + HEAD_OWNER, record)
      // The window has only the classes of other characters than ASCII.
      openText(windowStart, windowEnd, LATIN1, UNITS, 0)
      store<i32>(SWEEP_STEPS, SWEPT)
      matchSpans(lists, 1, get(INPUT_START), windowEnd + i32(edge !== END), WORK + WORK_BYTES, true, true)
    }
    store<i32>(MATCH_STATUS, 0)
    if (!matchOne(start, end, lists) || load<i32>(MATCH_STATUS)) {
      forgetOpeners()
      return 0
    }
  }
  let length = 0
  for (let part = record + UNTIL_TEXT; part < matcher; part += 4) {
    const group = load<i32>(part) - FIRST_GROUP
    let from = part
    let count = 1
    if (group >= 0) {
      const offset = group ? load<i32>(lists + 8 * group, 4) : start
      if (offset < 0) continue
      from = units + offset
      count = (group ? load<i32>(lists + 8 * group, 8) : end) - offset
    }
    if (<u32>count > <u32>(LONGEST_CLOSER - length)) return 0
    v128.store(length, v128.load(from), CLOSER)
    v128.store(length, v128.load(from, 16), CLOSER + 16)
    length += count
  }
  if (!length) return end
  const front = v128.load(CLOSER)
  const back = v128.load(CLOSER + 16)
  if (ctz(bitsOfBoth(front, back)) < length) return 0
  const firsts = v128.load8_splat(CLOSER)
  const lasts = v128.load8_splat(length, CLOSER - 1)
  const last = units + min(windowEnd, end + FURTHEST) - length
  for (let block = units + end; block <= last; block += 16) {
    const ends = v128.and(i8x16.eq(v128.load(block), firsts), i8x16.eq(v128.load(block + length - 1), lasts))
    for (let found = i8x16.bitmask(ends); found; found &= found - 1) {
      const at = block + ctz(found)
      const unlike = bitsOfBoth(i8x16.ne(v128.load(at), front), i8x16.ne(v128.load(at, 16), back))
      if (ctz(unlike) >= length && at <= last) return at + length - units
    }
  }
  return 0
}

/** The window has changed, or the memo may hold what was learnt from classes. */
export function forgetOpeners(): void {
  if (load<i32>(WORK + HEAD_OWNER)) store<i32>(WORK + HEAD_OWNER, -1)
}
