// Finds the groups of a match, by running a matcher (src/table/steps.ts) over a span that is already known.
//
// It backtracks as a RegExp does, so the groups are the same. A branch keeps its other way only if the next character
// could start it, and a loop over a set takes sixteen bytes at a time. Most spans are therefore read once, quickly.
//
// That could take exponential time, so it runs on a budget that grows with the text. Past the budget the span is matched
// again with a memo, which has two bits for each branch at each position: whether it has been tried there, and whether
// that completed a lookaround. Nothing is then tried twice, and what lookarounds have learnt serves later spans too.
//
// The stack has frames of three words:
//
//   step       position   -1         another way to try
//   a RUN      position   its start  the run can give characters back
//   a LOOK     position   frame      where a lookaround began, and the one that it is inside
//   -slot      value                 undoes a SAVE or a CLEAR
//   0          address    shift      a place in the memo, on the path through a lookaround
//
// Here a position is the address of its byte.

import { MATCH_BITS, MATCH_STATUS, WORK } from '../src/table/memory'
import { LATIN1, UTF16 } from '../src/table/protocol'
import {
  ALONE_FLAG,
  BACK,
  CHAR,
  CLEAR,
  END,
  HEAD_ENTRY,
  HEAD_FLAGS,
  HEAD_ROW_BYTES,
  HEAD_SLOTS,
  LACKS_ROOM,
  LACKS_TEXT,
  LOOK,
  LOOK_AGAINST,
  LOOK_AND_KEEP,
  MATCH,
  MET_HALF,
  RUN,
  SAVE,
  SET_COUNT,
  SPLIT,
  STEP_BIT,
  STEP_GUARD,
  STEP_NEXT,
  STEP_OTHER,
  STEP_SET,
  UNICODE_FLAG,
} from '../src/table/steps'
import { characterSize, decodeUtf8, textBytes, textEncoding, textFrom, textHalves, textTo } from './text'

// What `matchSpan` returns, besides LACKS_TEXT and LACKS_ROOM.
const MATCHED = 0
const UNMATCHED = -1
const OVER_BUDGET = -2

const FRAME = 12
const TRIED = 1
const COMPLETED = 2
/** What a unit of text adds to the budget, and what going back takes from it. A branch takes 1. */
const BUDGET_EACH = 8
const COST_OF_RETURN = 4

let flags = 0
/** The ends of the input, as far as it is in memory. */
let first = 0
let last = 0
/** Outside these, a character may be cut or missing, because the input goes on. */
let firstSure = 0
let lastSure = 0
/** From one slot of a span to the next. */
let slotStride = 0
let stackBase = 0
let stackEnd = 0
/** The address that the row of position 0 would have. */
let memo = 0
let isMemoClear = false
let budget = 0
let status = 0
/** Of the character that `codeAt` read last. */
let size = 0

/** The code point at a position; or without the u flag, the UTF-16 unit. */
function codeAt(at: i32): i32 {
  let code = <i32>load<u8>(at)
  size = 1
  if (code < 0x80 || textEncoding === LATIN1) return code
  const isUnicode = flags & UNICODE_FLAG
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
  status = MET_HALF
  size = 2
  return code
}

function before(at: i32): i32 {
  let back = load<i8>(at - 1) < 0 ? min(4, at - first) : 1
  for (; back > 1; back--) {
    codeAt(at - back)
    if (size === back) break
  }
  return at - back
}

function has(set: i32, at: i32): bool {
  const code = codeAt(at)
  let low = 0
  for (let high = load<i32>(set, SET_COUNT); low < high; ) {
    const middle = (low + high) >> 1
    if (load<i32>(set + 4 * middle, SET_COUNT + 4) > code) high = middle
    else low = middle + 1
  }
  return <bool>(low & 1)
}

function hasAscii(set: i32, byte: i32): i32 {
  return (<i32>load<u8>(set + (byte & 15)) >> (byte >> 4)) & 1
}

/** A guard knows only ASCII. */
function admits(guard: i32, byte: i32): i32 {
  return inline.always(hasAscii(guard, byte)) | (byte >> 7)
}

function push(top: i32, a: i32, b: i32, c: i32): i32 {
  store<i32>(top, a)
  store<i32>(top, b, 4)
  store<i32>(top, c, 8)
  return top + FRAME
}

/** The first position from `from` on whose byte is not ASCII of the set. It may pass `limit`. */
function passOver(set: i32, from: i32, limit: i32): i32 {
  const rows = v128.load(set)
  const bits = v128.load(MATCH_BITS)
  const nibbles = v128.load(MATCH_BITS + 16)
  let at = from
  let stops = 0
  for (;;) {
    const bytes = v128.load(at)
    const row = i8x16.swizzle(rows, v128.and(bytes, nibbles))
    const bit = i8x16.swizzle(bits, v128.and(i16x8.shr_u(bytes, 4), nibbles))
    stops = i8x16.bitmask(i8x16.eq(v128.and(row, bit), i8x16.splat(0)))
    if (stops || at >= limit) break
    at += 16
  }
  return at + ctz(stops)
}

/** A lookaround has matched. Drops its frames but those that undo, and returns the new top. */
function endLook(look: i32, top: i32): i32 {
  const mark = load<i32>(load<i32>(look)) === LOOK_AND_KEEP ? TRIED : COMPLETED
  let kept = look
  for (let frame = look; frame < top; frame += FRAME) {
    const step = load<i32>(frame)
    const word = load<i32>(frame, 4)
    if (step < 0) kept = push(kept, step, word, 0)
    else if (!step) store<u8>(word, load<u8>(word) ^ (mark << load<i32>(frame, 8)))
  }
  return kept
}

/** Writes the offsets of the groups to the slots from `slots` on. */
function matchSpan(from: i32, to: i32, slots: i32, remembers: bool): i32 {
  let step = load<i32>(WORK + HEAD_ENTRY)
  let at = from
  let limit = to
  let top = stackBase
  let look = 0
  while (true) {
    let op = load<i32>(step)
    const next = load<i32>(step, STEP_NEXT)
    const set = load<i32>(step, STEP_SET)
    const other = load<i32>(step, STEP_OTHER)
    // The end of the text is like a character that is not ASCII.
    const byte = at < limit ? <i32>load<u8>(at) : 0x80
    if (op === CHAR) {
      step = next
      if (inline.always(hasAscii(set, byte))) {
        at++
        continue
      }
      if (byte >= 0x80 && at < limit && has(set, at)) {
        at += size
        continue
      }
    } else if (op <= SPLIT) {
      if (top > stackEnd) return LACKS_ROOM
      if (remembers) {
        const bit = load<i32>(step, STEP_BIT)
        const address = memo + at * load<i32>(WORK + HEAD_ROW_BYTES) + (bit >> 3)
        const known = <i32>load<u8>(address) >> (bit & 7)
        store<u8>(address, load<u8>(address) | (TRIED << (bit & 7)))
        if (known & TRIED) op = known & COMPLETED ? MATCH : -1
        else if (look) top = inline.always(push(top, 0, address, bit & 7))
      } else if (--budget < 0) return OVER_BUDGET
      if (op === SPLIT) {
        const isFirst = inline.always(admits(set, byte))
        if (isFirst & inline.always(admits(load<i32>(step, STEP_GUARD), byte)))
          top = inline.always(push(top, other, at, -1))
        step = isFirst ? next : other
        continue
      }
      if (op === RUN) {
        if (!remembers) {
          const start = at
          let givesBack = other
          for (;;) {
            at = inline.always(passOver(set, at, limit))
            if (at >= limit) at = limit
            else if (load<i8>(at) < 0 && has(set, at)) {
              at += size
              givesBack = 1
              continue
            }
            break
          }
          budget -= (at - start) >> 2
          if (givesBack && at > start) top = inline.always(push(top, step, at, start))
          step = next
        } else if (at < limit && has(set, at)) {
          if (admits(load<i32>(step, STEP_GUARD), byte)) top = push(top, next, at, -1)
          at += size
        } else step = next
        continue
      }
    } else if (op <= CLEAR) {
      const slot = slots + other * slotStride
      if (top > stackBase) top = inline.always(push(top, -slot, load<i32>(slot), 0))
      store<i32>(slot, op === SAVE ? at - textBytes : -1)
      step = next
      continue
    } else if (op >= LOOK) {
      const outer = look
      look = top
      top = push(top, step, at, outer)
      limit = last
      step = other
      continue
    } else if (op === END ? at === limit : op === BACK && at > first) {
      step = next
      if (op === END) continue
      at = before(at)
      if (has(set, at)) continue
    }

    // The step has failed, or it is a MATCH.
    if (op === MATCH && !look) return MATCHED
    for (let hasMatched = op === MATCH; ; hasMatched = false) {
      if (at < firstSure || at > lastSure) return LACKS_TEXT
      if (!hasMatched && top === stackBase) return UNMATCHED
      const frame = hasMatched ? look : top - FRAME
      step = load<i32>(frame)
      const word = load<i32>(frame, 4)
      const start = load<i32>(frame, 8)
      top = hasMatched ? endLook(look, top) : frame
      if (step < 0) store<i32>(-step, word)
      if (step <= 0) continue
      at = word
      budget -= COST_OF_RETURN
      if (start < 0) break
      if (frame === look) {
        look = start
        if (!look) limit = to
        if (hasMatched === (load<i32>(step) === LOOK_AGAINST)) continue
      } else {
        do at = load<i8>(at - 1) < 0 ? before(at) : at - 1
        while (at > start && !inline.always(admits(load<i32>(step, STEP_GUARD), load<u8>(at))))
        if (at > start) top = inline.always(push(top, step, at, start))
      }
      step = load<i32>(step, STEP_NEXT)
      break
    }
  }
}

/**
 * Matches `count` spans of an input that runs from `begin` to `length`. At `spans` are their starts and their ends, and
 * after those it writes a list for each slot. It returns how many it has done, and says at MATCH_STATUS why no more.
 * It may use the memory up to `end`. The memo is kept unless the text or the matcher `isNew`.
 */
export function matchSpans(spans: i32, count: i32, begin: i32, length: i32, end: i32, isNew: bool): i32 {
  v128.store(MATCH_BITS, i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0))
  v128.store(MATCH_BITS + 16, i8x16.splat(15))
  flags = load<i32>(WORK + HEAD_FLAGS)
  const rowBytes = load<i32>(WORK + HEAD_ROW_BYTES)
  const memoBytes = <i64>rowBytes * (textTo - textFrom + 1)
  const hasMemo = memoBytes < (end - WORK) >> 1
  const memoFrom = hasMemo ? end - <i32>memoBytes : end
  const slotBytes = 4 * count * load<i32>(WORK + HEAD_SLOTS)
  slotStride = 4 * count
  stackBase = spans + 8 * count + slotBytes
  // Between two branches, each step adds at most one frame, which is smaller than the step.
  stackEnd = memoFrom - (spans - WORK)
  memo = memoFrom - (textBytes + textFrom) * rowBytes
  first = textBytes + max(begin, textFrom)
  last = textBytes + textTo
  firstSure = textFrom > begin ? first + 4 : first
  lastSure = textTo < length ? last - 4 : last
  status = 0
  if (isNew) {
    isMemoClear = false
    budget = 0
  }
  memory.fill(spans + 8 * count, 0xff, slotBytes)
  let done = 0
  for (; done < count; done++) {
    const span = spans + 4 * done
    const slots = span + 8 * count
    const from = textBytes + load<i32>(span)
    const to = textBytes + load<i32>(span + 4 * count)
    if (flags & ALONE_FLAG) {
      first = from
      last = to
    }
    budget = min(budget, 4096) + BUDGET_EACH * min(to - from + 8, 1 << 27)
    let result = from < firstSure || <u32>to > <u32>lastSure ? LACKS_TEXT : matchSpan(from, to, slots, false)
    if (result === OVER_BUDGET) {
      result = LACKS_ROOM
      if (hasMemo) {
        if (isMemoClear) memory.fill(memo + from * rowBytes, 0, (to - from + 1) * rowBytes)
        else memory.fill(memoFrom, 0, <i32>memoBytes)
        isMemoClear = true
        for (let slot = slots; slot < stackBase; slot += slotStride) store<i32>(slot, -1)
        result = matchSpan(from, to, slots, true)
      }
    }
    if (result === UNMATCHED) store<i32>(slots, -1)
    if (result <= MATCHED) continue
    status |= result
    isMemoClear = false
    break
  }
  store<i32>(MATCH_STATUS, status)
  return done
}
