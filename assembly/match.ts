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
//   a RUN      position   its start  the run can give ASCII back
//   a LOOK     position   frame      where a lookaround began, and the one that it is inside
//   -slot      value                 undoes a SAVE or a CLEAR
//   0          address    shift      a place in the memo, on the path through a lookaround
//
// Here a position is the address of its byte.

import { MATCH_STATUS, RUN_ENDS, RUN_STARTS, SWEEP_STEPS, WORK } from '../src/table/memory'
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
  RUN,
  SPLIT,
  STEP_BIT,
  STEP_GUARD,
  STEP_LENGTH,
  STEP_NEXT,
  STEP_OTHER,
  STEP_SAVES,
  STEP_SELF,
  STEP_SET,
  SWEPT,
} from '../src/table/steps'
import { before, fits, giveBack, has, hasAscii, outsiders, prepareSets, report, size } from './characters'
import { textBytes, textFrom, textTo } from './text'

// What `matchSpan` returns, besides LACKS_TEXT and LACKS_ROOM.
const MATCHED = 0
const UNMATCHED = -1
const OVER_BUDGET = -2
/** In place of an operation. */
const FAILED = -1

const FRAME = 12
const TRIED = 1
const COMPLETED = 2
/** What a unit of text adds to the budget. A branch takes 1. */
const BUDGET_EACH = 8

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
/** 0 if there is no room for it. */
let memoBytes = 0
let isMemoClear = false
let budget = 0

// Where the match has come to.
let current = 0
let position = 0
let top = 0

function push(a: i32, b: i32, c: i32): void {
  const frame = top
  store<i32>(frame, a)
  store<i32>(frame, b, 4)
  store<i32>(frame, c, 8)
  top = frame + FRAME
}

/**
 * Takes the steps that need only ASCII and no memo, and returns the operation of the first that needs more. This is nearly
 * all of a match, and apart from the rest its variables fit in the processor's registers.
 */
function glide(limit: i32, slots: i32): i32 {
  let step = current
  let at = position
  let op = FAILED
  while (true) {
    const length = load<i32>(step, STEP_LENGTH)
    op = FAILED
    if (!inline.always(fits(step, at, limit))) {
      // It may have needed text that is not in memory.
      at = min(at + length, limit)
      break
    }
    const slotA = slots + load<i32>(step, STEP_SAVES) * slotStride
    const slotB = slots + load<i32>(step, STEP_SAVES + 8) * slotStride
    if (top > stackBase && slotA > slots) {
      inline.always(push(-slotA, load<i32>(slotA), 0))
      inline.always(push(-slotB, load<i32>(slotB), 0))
    }
    store<i32>(slotA, at - textBytes + load<i32>(step, STEP_SAVES + 4))
    store<i32>(slotB, at - textBytes + load<i32>(step, STEP_SAVES + 12))
    at += length
    op = load<i32>(step)
    const set = load<i32>(step, STEP_SET)
    if (op > SPLIT) {
      if (op > CLEAR) break
      step = load<i32>(step, STEP_SELF)
      continue
    }
    const byte = <i32>load<i8>(at)
    if ((byte | (limit - at - 1) | budget | (stackEnd - top)) < 0) break
    const other = load<i32>(step, STEP_OTHER)
    if (op === SPLIT) {
      budget--
      if (!inline.always(hasAscii(set, byte))) {
        step = other
        continue
      }
      if (inline.always(hasAscii(load<i32>(step, STEP_GUARD), byte))) inline.always(push(other, at, -1))
    } else if (op | other) {
      // A CHAR that a RUN of its set follows is the first character of that run.
      const start = at + RUN - op
      if (op === CHAR) step = load<i32>(step, STEP_NEXT)
      let stops = 0
      for (; ; at += 16) {
        stops = inline.always(outsiders(set, at))
        if (stops || at >= limit) break
      }
      at += ctz(stops)
      budget -= (at - start + 8) >> 2
      op = FAILED
      if (at < start) break
      op = RUN
      if (at > limit) at = limit
      if (load<i32>(step, STEP_OTHER)) inline.always(push(step, at, start))
      if (load<i8>(at) < 0) break
    } else {
      op = FAILED
      if (!inline.always(hasAscii(set, byte))) break
      at++
    }
    step = load<i32>(step, STEP_NEXT)
  }
  current = step
  position = at
  return op
}

/** Whether a branch's other way could start with the character. A guard knows only ASCII. */
function admits(step: i32, at: i32): bool {
  return load<i8>(at) < 0 || <bool>inline.always(hasAscii(load<i32>(step, STEP_GUARD), load<u8>(at)))
}

/** A lookaround has matched. Drops its frames but those that undo. */
function endLook(look: i32): void {
  const mark = load<i32>(load<i32>(look)) === LOOK_AND_KEEP ? TRIED : COMPLETED
  const end = top
  top = look
  for (let frame = look; frame < end; frame += FRAME) {
    const step = load<i32>(frame)
    const word = load<i32>(frame, 4)
    if (step < 0) push(step, word, 0)
    else if (!step) store<u8>(word, load<u8>(word) ^ (mark << load<i32>(frame, 8)))
  }
}

/** Writes the offsets of the groups to the slots, of which the first is one stride after `slots`. */
function matchSpan(from: i32, to: i32, slots: i32, remembers: bool): i32 {
  current = load<i32>(WORK + HEAD_ENTRY)
  position = from
  top = stackBase
  for (let slot = slots + slotStride; slot < stackBase; slot += slotStride) store<i32>(slot, -1)
  let look = 0
  while (true) {
    const limit = look ? last : to
    let op = glide(limit, slots)
    let step = current
    let at = position
    const set = load<i32>(step, STEP_SET)
    current = load<i32>(step, STEP_NEXT)
    if (op === RUN || op === SPLIT) {
      if (top > stackEnd) return LACKS_ROOM
      if (remembers) {
        const bit = load<i32>(step, STEP_BIT)
        const address = memo + at * load<i32>(WORK + HEAD_ROW_BYTES) + (bit >> 3)
        const known = <i32>load<u8>(address) >> (bit & 7)
        store<u8>(address, load<u8>(address) | (TRIED << (bit & 7)))
        if (known & TRIED) op = known & COMPLETED ? MATCH : FAILED
        else if (look) push(0, address, bit & 7)
      } else if (--budget < 0) return OVER_BUDGET
    }
    if (op === SPLIT) {
      if (at === limit || admits(step, at)) push(load<i32>(step, STEP_OTHER), at, -1)
      continue
    }
    if (op >= LOOK) {
      push(step, at, look)
      look = top - FRAME
      current = load<i32>(step, STEP_OTHER)
      continue
    }
    if (op === END && at === limit) continue
    if (op === BACK && at > first) {
      position = at = before(at, first)
      if (has(set, at)) continue
    }
    if (op === CHAR || op === RUN) {
      if (at < limit && has(set, at)) {
        position += size
        if (op === CHAR) continue
        if (admits(step, at)) push(current, at, -1)
        current = load<i32>(step, STEP_SELF)
        continue
      }
      if (op === RUN) continue
    }

    if (op === MATCH && !look) return MATCHED
    for (let hasMatched = op === MATCH; ; hasMatched = false) {
      if (at < firstSure || at > lastSure) return LACKS_TEXT
      if (top === stackBase) return UNMATCHED
      const frame = hasMatched ? look : top - FRAME
      step = load<i32>(frame)
      const word = load<i32>(frame, 4)
      const start = load<i32>(frame, 8)
      if (hasMatched) endLook(look)
      else top = frame
      if (step < 0) store<i32>(-step, word)
      if (step <= 0) continue
      at = word
      // The longer the span, the more a first try can waste.
      if (!remembers) budget -= min(4 + ((to - from) >> 10), 64)
      if (start < 0) break
      if (frame === look) {
        look = start
        if (hasMatched === (load<i32>(step) === LOOK_AGAINST)) continue
      } else {
        at = giveBack(step, at, start)
        if (at < start) {
          at = start
          continue
        }
        push(step, at, start)
      }
      step = load<i32>(step, STEP_NEXT)
      break
    }
    current = step
    position = at
  }
}

/**
 * Matches a run of `count` spans of an input that goes from `begin` to `length`, and writes a list for each slot, one list
 * after `lists`. It returns how many it has done, and says at MATCH_STATUS why no more.
 * It may use the memory up to `end`. The memo is kept unless the text or the matcher `isNew`. If the run `isSwept`,
 * sweep.ts has matched some of its spans.
 */
export function matchSpans(lists: i32, count: i32, begin: i32, length: i32, end: i32, isNew: bool, isSwept: bool): i32 {
  prepareSets()
  const rowBytes = load<i32>(WORK + HEAD_ROW_BYTES)
  const wanted = <i64>rowBytes * (textTo - textFrom + 1)
  memoBytes = wanted < (end - WORK) >> 1 ? <i32>wanted : 0
  const memoFrom = end - memoBytes
  const slotBytes = 4 * count * load<i32>(WORK + HEAD_SLOTS)
  slotStride = 4 * count
  stackBase = lists + slotStride + slotBytes
  // Between two branches, each step adds at most one frame, which is smaller than the step.
  stackEnd = memoFrom - (lists - WORK)
  memo = memoFrom - (textBytes + textFrom) * rowBytes
  first = textBytes + max(begin, textFrom)
  last = textBytes + textTo
  firstSure = textFrom > begin ? first + 4 : first
  lastSure = textTo < length ? last - 4 : last
  store<i32>(MATCH_STATUS, 0)
  if (isNew) {
    isMemoClear = false
    budget = 0
  }
  let span = 0
  for (; span < slotStride; span += 4) {
    if (isSwept && load<i32>(span, SWEEP_STEPS) === SWEPT) continue
    if (!matchOne(load<i32>(span, RUN_STARTS), load<i32>(span, RUN_ENDS), lists + span)) break
  }
  return span >> 2
}

/** Another span like those of the last call of `matchSpans`. Returns false if something is lacking. */
export function matchOne(start: i32, end: i32, slots: i32): bool {
  const from = textBytes + start
  const to = textBytes + end
  if (load<i32>(WORK + HEAD_FLAGS) & ALONE_FLAG) {
    first = from
    last = to
  }
  budget = min(budget, 4096) + BUDGET_EACH * min(to - from + 8, 1 << 27)
  let result = from < firstSure || <u32>to > <u32>lastSure ? LACKS_TEXT : matchSpan(from, to, slots, false)
  if (result === OVER_BUDGET) {
    result = LACKS_ROOM
    if (memoBytes) {
      const rowBytes = load<i32>(WORK + HEAD_ROW_BYTES)
      if (isMemoClear) memory.fill(memo + from * rowBytes, 0, (to - from + 1) * rowBytes)
      else memory.fill(memo + (textBytes + textFrom) * rowBytes, 0, memoBytes)
      isMemoClear = true
      result = matchSpan(from, to, slots, true)
    }
  }
  if (result === UNMATCHED) store<i32>(slots + slotStride, -1)
  if (result <= MATCHED) return true
  report(result)
  isMemoClear = false
  return false
}
