// The first try at a matcher, which takes many spans through it a step at a time.
//
// In one span, each field has to be found before the next can be looked for. Different spans do not wait for each other,
// so the processor overlaps them. Each span takes the first way that its text admits and keeps no other, so one that
// reaches the MATCH has the right groups. Any that fails, goes round a loop or needs more than ASCII is left to match.ts.

import {
  MATCH_BITS,
  RUN_ENDS,
  RUN_STARTS,
  SWEEP_ATS,
  SWEEP_LEASTS,
  SWEEP_LIMITS,
  SWEEP_LONG,
  SWEEP_STEPS,
  WORK,
} from '../src/table/memory'
import {
  CHAR,
  CLEAR,
  END,
  HEAD_ENTRY,
  HEAD_ROW_BYTES,
  HEAD_SLOTS,
  MATCH,
  RUN,
  SPLIT,
  STEP_BYTES,
  STEP_HIGHS,
  STEP_IS_DUE,
  STEP_LENGTH,
  STEP_LOWS,
  STEP_NEXT,
  STEP_OTHER,
  STEP_SAVES,
  STEP_SELF,
  STEP_SET,
  SWEPT,
} from '../src/table/steps'
import { fits, hasAscii, outside, outsiders, prepareSets } from './characters'

/** In place of a span's step: it is between the two halves of a step. */
const HALF_WAY = 2
/** A pass visits every span, however few are at its step, so it does not pay for a matcher with many branches. */
const MOST_ROW_BYTES = 5

// Each of these takes the spans that are at `step`, among those whose places in the lists are below `end`.

function save(step: i32, end: i32, list: i32, offset: i32): void {
  const steps = i32x4.splat(step)
  const offsets = i32x4.splat(offset)
  for (let span = 0; span < end; span += 16) {
    const isAt = i32x4.eq(v128.load(span, SWEEP_STEPS), steps)
    v128.store(
      list + span,
      v128.bitselect(i32x4.add(v128.load(span, SWEEP_ATS), offsets), v128.load(list + span), isAt),
    )
  }
}

/** A span's run has been looked at from `from` on, up to its first stop if it has one. */
function settle(span: i32, from: i32, stops: i32, next: i32): void {
  const at = min(from + ctz(stops), load<i32>(span, SWEEP_LIMITS))
  store<i32>(span, at, SWEEP_ATS)
  store<i32>(span, next & ~((load<i8>(at) | (at - load<i32>(span, SWEEP_LEASTS))) >> 31), SWEEP_STEPS)
}

/**
 * The step's stretch, and then a run of at least `least` characters of the set in `rows`. A branch on the length of a run
 * would often be mispredicted, so the runs that go on are listed for another round.
 */
function advance(step: i32, end: i32, rows: v128, least: i32, next: i32): void {
  const length = load<i32>(step, STEP_LENGTH)
  const lows = v128.load(step, STEP_LOWS)
  const highs = v128.load(step, STEP_HIGHS)
  const bits = v128.load(MATCH_BITS)
  const nibbles = v128.load(MATCH_BITS + 16)
  let listed = 0
  for (let span = 0; span < end; span += 4) {
    if (load<i32>(span, SWEEP_STEPS) !== step) continue
    let at = load<i32>(span, SWEEP_ATS)
    if (i8x16.bitmask(i8x16.gt_s(i8x16.sub(v128.load(at), lows), highs))) continue
    at += length
    store<i32>(span, at + least, SWEEP_LEASTS)
    const stops = inline.always(outside(v128.load(at), rows, bits, nibbles))
    inline.always(settle(span, at, stops | 0x10000, next))
    store<i32>(listed, span, SWEEP_LONG)
    listed += ((stops - 1) >> 31) & 4
  }
  while (listed) {
    const count = listed
    listed = 0
    for (let place = 0; place < count; place += 4) {
      const span = load<i32>(place, SWEEP_LONG)
      const at = load<i32>(span, SWEEP_ATS)
      const front = inline.always(outside(v128.load(at), rows, bits, nibbles))
      const stops = front | (inline.always(outside(v128.load(at, 16), rows, bits, nibbles)) << 16)
      inline.always(settle(span, at, stops, next))
      store<i32>(listed, span, SWEEP_LONG)
      listed += ((at - load<i32>(span, SWEEP_LIMITS)) >>> 31) * (ctz(stops) >> 5) * 4
    }
  }
}

function misfits(step: i32, at: i32, place: i32): v128 {
  const offsets = i8x16.sub(v128.load(at + place), v128.load8_splat(step + place, STEP_LOWS))
  return i8x16.gt_s(offsets, v128.load8_splat(step + place, STEP_HIGHS))
}

/** A bit for each of 16 positions at which the first three characters of a step's stretch fit. */
function openings(step: i32, at: i32): i32 {
  const two = v128.or(inline.always(misfits(step, at, 0)), inline.always(misfits(step, at, 1)))
  return i8x16.bitmask(v128.or(two, inline.always(misfits(step, at, 2)))) ^ 0xffff
}

/** The last position up to `from` at which a step's stretch fits. It is before `least` if there is none from there on. */
function lastFit(step: i32, from: i32, least: i32, limit: i32): i32 {
  let at = from
  while (at >= least && !inline.always(fits(step, at, limit))) {
    let bits = 0
    for (; !bits && at > least; at -= 16) bits = inline.always(openings(step, at - 16))
    at += 31 - clz(bits)
  }
  return at
}

/** The first position from `from` on at which a step's stretch fits, with only ASCII of `set` before it; or 0. */
function firstFit(step: i32, from: i32, set: i32, limit: i32): i32 {
  let at = from
  while (!inline.always(fits(step, at, limit))) {
    if (at >= limit || !inline.always(hasAscii(set, load<u8>(at)))) return 0
    let bits = 0
    for (at++; !bits && at < limit; at += ctz(bits | 0x10000))
      bits = inline.always(openings(step, at)) | inline.always(outsiders(set, at))
  }
  return at
}

/** If a SPLIT's other way only takes a character and comes back, as in `.*?`, the set of that character; or else 0. */
function lazySet(split: i32): i32 {
  const turn = load<i32>(split, STEP_OTHER)
  const head = load<i32>(turn, STEP_NEXT)
  if (load<i32>(turn) !== CHAR || load<i32>(turn, STEP_SELF) !== turn) return 0
  const isRunBefore =
    load<i32>(head) === RUN && load<i32>(head, STEP_SELF) === head && load<i32>(head, STEP_NEXT) === split
  return head === split || isRunBefore ? load<i32>(turn, STEP_SET) : 0
}

/** For the spans that are HALF_WAY: all of the step that is no plain run. */
function decide(step: i32, end: i32, next: i32): void {
  const op = load<i32>(step)
  const lazy = op === SPLIT && load<i32>(step, STEP_SELF) === step ? lazySet(step) : 0
  for (let span = 0; span < end; span += 4) {
    if (load<i32>(span, SWEEP_STEPS) !== HALF_WAY) continue
    const limit = load<i32>(span, SWEEP_LIMITS)
    const least = load<i32>(span, SWEEP_LEASTS)
    let at = load<i32>(span, SWEEP_ATS)
    let to = next
    if (lazy) at = inline.always(firstFit(next, at, lazy, limit))
    if (op === RUN) at = inline.always(lastFit(next, at, least, limit))
    else if (op === END ? at < limit : at === limit) at = 0
    else if (op !== END) {
      const isIn = inline.always(hasAscii(load<i32>(step, STEP_SET), load<u8>(at)))
      if (op === CHAR) at = isIn ? at + 1 : 0
      else to = select<i32>(next, load<i32>(step, STEP_OTHER), isIn)
    }
    store<i32>(span, at, SWEEP_ATS)
    store<i32>(span, select<i32>(0, to, at < least), SWEEP_STEPS)
    store<i32>(to, 1, STEP_IS_DUE)
  }
}

/** Takes a run as `matchSpans` does, as far as it lies in the text from `from` to `to`. Returns whether it has tried. */
export function sweepInBulk(slots: i32, count: i32, textBytes: i32, from: i32, to: i32): bool {
  if (count < 4 || load<i32>(WORK + HEAD_ROW_BYTES) > MOST_ROW_BYTES) return false
  const stride = 4 * count
  let end = 0
  while (end < stride && load<i32>(end, RUN_STARTS) >= from && load<i32>(end, RUN_ENDS) <= to) end += 4
  prepareSets()
  memory.fill(slots + stride, 0xff, stride * load<i32>(WORK + HEAD_SLOTS))
  let step = load<i32>(WORK + HEAD_ENTRY)
  for (let span = 0; span < end; span += 16) {
    v128.store(span, i32x4.splat(step), SWEEP_STEPS)
    v128.store(span, i32x4.add(v128.load(span, RUN_STARTS), i32x4.splat(textBytes)), SWEEP_ATS)
    v128.store(span, i32x4.add(v128.load(span, RUN_ENDS), i32x4.splat(textBytes)), SWEEP_LIMITS)
  }
  memory.fill(SWEEP_STEPS + end, 0, stride + 16 - end)
  store<i32>(step, 1, STEP_IS_DUE)
  // Every way on leads to an earlier step, unless it goes round a loop.
  for (; step > WORK; step -= STEP_BYTES) {
    let op = load<i32>(step)
    if (!load<i32>(step, STEP_IS_DUE) || op > MATCH) continue
    store<i32>(step, 0, STEP_IS_DUE)
    for (let pair = step; pair < step + 16; pair += 8) {
      const slot = load<i32>(pair, STEP_SAVES)
      if (slot) save(step, end, slots + slot * stride, load<i32>(pair, STEP_SAVES + 4) - textBytes)
    }
    // A CHAR that a RUN of its set follows is the first character of that run.
    const least = op ? 0 : load<i32>(step, STEP_OTHER)
    const last = least ? load<i32>(step, STEP_NEXT) : step
    op = load<i32>(last)
    const next = load<i32>(last + (op > SPLIT && op <= CLEAR ? STEP_SELF : STEP_NEXT))
    const isPlain = op === RUN ? !load<i32>(last, STEP_OTHER) : op > SPLIT && op !== END
    const rows = op === RUN ? v128.load(load<i32>(last, STEP_SET)) : i32x4.splat(0)
    advance(step, end, rows, least, op === MATCH ? SWEPT : isPlain ? next : HALF_WAY)
    if (isPlain) store<i32>(next, 1, STEP_IS_DUE)
    else decide(last, end, next)
  }
  return true
}
