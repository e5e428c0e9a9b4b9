// Finishes a short `until` token with no trip to JavaScript, if its closing text is ASCII and is in the window.
//
// The wrapper finishes a rule's first token, and then adds a record to the list at UNTILS, which ends with zeros:
//
//   | size | action | where the matcher starts | the closing text, a word for each character or group | the matcher |

import { MATCH_STATUS, RUN_ENDS, RUN_STARTS, RUN_VALUES, UNITS, UNTILS, WORK, WORK_BYTES } from '../src/table/memory'
import { END, IN_ERROR, INPUT_START, LATIN1, MATCH_START, SPAN_START } from '../src/table/protocol'
import { FIRST_GROUP, HEAD_OWNER, MET_WIDE, UNTIL_ACTION, UNTIL_MATCHER, UNTIL_TEXT } from '../src/table/steps'
import { matchSpans } from './match'
import { openText } from './text'
import { edge, windowEnd, windowStart } from './window'
import { get } from './words'

const CLOSER = RUN_VALUES
/** These bound the work that a failure wastes. */
const LONGEST_CLOSER = 64
const FURTHEST = 4096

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
    if (load<i32>(WORK + HEAD_OWNER) !== record) memory.copy(WORK, matcher, size)
    store<i32>(WORK + HEAD_OWNER, record)
    store<i32>(RUN_STARTS, start)
    store<i32>(RUN_ENDS, end)
    // The window has only the classes of other characters than ASCII.
    openText(windowStart, windowEnd, LATIN1, UNITS, 0)
    const done = matchSpans(lists, 1, get(INPUT_START), windowEnd + i32(edge !== END), WORK + WORK_BYTES, true, false)
    if (!done || load<i32>(MATCH_STATUS) & MET_WIDE) return 0
  }
  let length = 0
  for (let part = record + UNTIL_TEXT; part < matcher; part += 4) {
    const group = load<i32>(part) - FIRST_GROUP
    let from = part
    let to = part + 1
    if (group >= 0) {
      const offset = group ? load<i32>(lists + 8 * group, 4) : start
      if (offset < 0) continue
      from = units + offset
      to = units + (group ? load<i32>(lists + 8 * group, 8) : end)
    }
    for (; from < to; from++) {
      if ((load<i8>(from) | (LONGEST_CLOSER - length)) < 0) return 0
      store<u8>(length++, load<u8>(from), CLOSER)
    }
  }
  if (!length) return end
  const first = v128.load8_splat(CLOSER)
  const last = units + min(windowEnd, end + FURTHEST) - length
  for (let block = units + end; block <= last; block += 16) {
    for (let found = i8x16.bitmask(i8x16.eq(v128.load(block), first)); found; found &= found - 1) {
      const at = block + ctz(found)
      let same = 1
      while (same < length && load<u8>(at + same) === load<u8>(same, CLOSER)) same++
      if (same === length && at <= last) return at + length - units
    }
  }
  return 0
}
