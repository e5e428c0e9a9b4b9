// Speculation: walks a block as six interleaved lanes, with no branch, so that the table loads overlap. Only the first
// lane starts from a known state; the others start from a guess. Every cell goes into TRACE. The lanes know nothing of
// the stack, so the trace is not trusted until adopt.ts has confirmed it. That goes leg by leg, and a lane whose guess was
// wrong is mended only when the true walk has reached it: a mend from the lane before might carry on a false walk.
//
// In a table with pairs a step reads two units of the window, and its cell has two actions of eight bits. Otherwise it
// reads one unit, or a symbol that has been widened to sixteen bits, and its cell is from the fused plane.

import {
  ACTION_MASK,
  FUSED_SHIFT,
  HAS_WIDE,
  PAIR_COLUMNS,
  PAIR_ROW,
  PAIR_ROW_BYTES,
  PAIRS,
  STATE_SHIFT,
  WIDE,
} from '../src/table/layout'
import {
  BLOCK,
  BLOCK_SYMBOLS,
  LANE_STARTS,
  LANES,
  LONG_LANE,
  PAIR_INDEX,
  SHORT_LANE,
  TRACE,
  UNITS,
  WIDE_SYMBOLS,
} from '../src/table/memory'
import { guess, learn, readyGuesses } from './guesses'
import { nextExit } from './loops'
import { packMarks } from './marks'
import { startState, symbolAt, symbolIn, windowEnd, windowStart } from './window'
import { element, fusedCell, get, modeOf, opaque } from './words'

/** A shorter block might not repay the filling of PAIR_INDEX. */
const LEAST_FOR_PAIRS = 4000
/** A state that has stayed for this many units may well stay for many more. */
const LONG_STAY = 10
/** The guesses learn from one unit in this many of a mend, and of a loop in it. */
const LESSON = 4
const LOOP_LESSON = 12

export let blockStart = 0
export let blockEnd = 0
/** The part of the block whose trace is one unbroken walk, and has been packed. */
export let legStart = 0
export let legEnd = 0
let laneLength = 0
/** 1 if a cell of the trace covers two units, and otherwise 0. */
let pairShift = 0
/** The bits of a traced cell that hold its state, and their value for state 1. */
let stateMask = 0
let stateUnit = 1
/** The pairs that PAIR_INDEX leads to. */
let indexed = 0

function cellOf(state: i32): i32 {
  return (state >> 2) * stateUnit
}

function stateIn(cell: i32): i32 {
  return (<i32>(<u32>(cell & stateMask) / <u32>stateUnit)) << 2
}

export function dropBlock(): void {
  blockEnd = legStart
}

export function forgetPairs(): void {
  indexed = 0
}

/** PAIR_INDEX has, for any two bytes, the address of their cell in the first row of the pairs. */
function indexPairs(): void {
  indexed = get(PAIRS)
  for (let second = 0; second < 256; second++) {
    const base = i32x4.splat(indexed + element(PAIR_COLUMNS, 256 + second))
    for (let first = 0; first < 256; first += 4) {
      const offsets = v128.load16x4_u(get(PAIR_COLUMNS) + (first << 1))
      v128.store(((second << 8) + first) << 2, i32x4.add(base, offsets), PAIR_INDEX)
    }
  }
}

/** Writes the symbols of a lane from `from` on at `address`, in sixteen bits each. */
function widen(from: i32, address: i32): void {
  // Past the window lie the symbols of other tables, which name no column of this one.
  const overrun = from + laneLength - (windowEnd - windowStart)
  if (overrun > 0) memory.fill(UNITS + windowEnd - windowStart, 0, overrun)
  const wide = opaque(i16x8.splat(<i16>WIDE))
  for (let at = from, to = address; at < from + laneLength; at += 8, to += 16) {
    const units = v128.load8x8_u(at, UNITS)
    v128.store(to, v128.bitselect(v128.load(at << 1, WIDE_SYMBOLS), units, i16x8.eq(units, wide)))
  }
}

// What a step reads. The three are told apart by their size and sign.
type Unit = u8
type Pair = u16
type Widened = i16

function step<Input>(cell: i32, input: i32): i32 {
  if (sizeof<Input>() === 1 || isSigned<Input>()) return fusedCell(cell >>> FUSED_SHIFT, input)
  return load<i32>(load<i32>(input << 2, PAIR_INDEX) + (cell & PAIR_ROW))
}

/**
 * Six lanes are as many as V8 keeps in registers, and two steps a turn halve the loop's overhead. It is written out, and
 * generic in place of parameters, because an offset folds into an address only if it is a constant. So the lanes are
 * LONG_LANE units apart, from `source` on and in the trace, however long they are.
 */
function walkLanes<Input>(source: i32): void {
  // The bytes of a step's input, and from lane to lane in the input and in the trace.
  const size = <i32>sizeof<Input>()
  const stride = isSigned<Input>() ? 2 * LONG_LANE : LONG_LANE
  const lane = (4 * stride) / size
  const end = (laneLength << 2) >> pairShift
  let a = load<i32>(0, LANE_STARTS)
  let b = load<i32>(4, LANE_STARTS)
  let c = load<i32>(8, LANE_STARTS)
  let d = load<i32>(12, LANE_STARTS)
  let e = load<i32>(16, LANE_STARTS)
  let f = load<i32>(20, LANE_STARTS)
  for (let at = source, trace = 0; trace < end; at += 2 * size, trace += 8) {
    a = inline.always(step<Input>(a, load<Input>(at)))
    store<i32>(trace, a, TRACE)
    b = inline.always(step<Input>(b, load<Input>(at, stride)))
    store<i32>(trace, b, TRACE + lane)
    c = inline.always(step<Input>(c, load<Input>(at, 2 * stride)))
    store<i32>(trace, c, TRACE + 2 * lane)
    d = inline.always(step<Input>(d, load<Input>(at, 3 * stride)))
    store<i32>(trace, d, TRACE + 3 * lane)
    e = inline.always(step<Input>(e, load<Input>(at, 4 * stride)))
    store<i32>(trace, e, TRACE + 4 * lane)
    f = inline.always(step<Input>(f, load<Input>(at, 5 * stride)))
    store<i32>(trace, f, TRACE + 5 * lane)
    a = inline.always(step<Input>(a, load<Input>(at, size)))
    store<i32>(trace, a, TRACE + 4)
    b = inline.always(step<Input>(b, load<Input>(at, stride + size)))
    store<i32>(trace, b, TRACE + lane + 4)
    c = inline.always(step<Input>(c, load<Input>(at, 2 * stride + size)))
    store<i32>(trace, c, TRACE + 2 * lane + 4)
    d = inline.always(step<Input>(d, load<Input>(at, 3 * stride + size)))
    store<i32>(trace, d, TRACE + 3 * lane + 4)
    e = inline.always(step<Input>(e, load<Input>(at, 4 * stride + size)))
    store<i32>(trace, e, TRACE + 4 * lane + 4)
    f = inline.always(step<Input>(f, load<Input>(at, 5 * stride + size)))
    store<i32>(trace, f, TRACE + 5 * lane + 4)
  }
}

/** Whether the trace shows `state` before the unit at `at` in the block. It shows none in the middle of a pair. */
export function isTraced(at: i32, state: i32): bool {
  return !((at & pairShift) | ((load<i32>((at >> pairShift) << 2, TRACE - 4) & stateMask) ^ cellOf(state)))
}

/** The traced state before the unit at `at` in the block. The trace must be right for the two units before. */
export function tracedAt(at: i32): i32 {
  const state = stateIn(load<i32>((at >> pairShift) << 2, TRACE - 4))
  return at & pairShift ? fusedCell(state, symbolAt(blockStart + at - 1)) >>> FUSED_SHIFT : state
}

/** Fills the trace with a loop's cell from `at`, and returns the last place before an exit, which it leaves as it was. */
function crossLoop(from: i32, at: i32, stop: i32, cell: i32): i32 {
  const state = stateIn(cell)
  const start = from + ((at + 1) << pairShift)
  const exit = nextExit(state, start, from + (stop << pairShift))
  for (let unit = start + LOOP_LESSON; unit < exit; unit += LOOP_LESSON) learn(unit, state)
  const last = ((exit - from) >> pairShift) - 1
  const after = v128.load(last << 2, TRACE)
  for (let place = at; place < last; place += 4) v128.store(place << 2, i32x4.splat(cell), TRACE)
  v128.store(last << 2, after, TRACE)
  return last
}

/** Walks on from the cell before `start`, until it agrees with the walk that had `guessed` there. Places count cells. */
function mend(from: i32, start: i32, stop: i32, guessed: i32): void {
  const shift = pairShift
  const mask = stateMask
  let cell = load<i32>(start << 2, TRACE - 4)
  let same = 0
  for (let at = start, old = guessed; (cell ^ old) & mask && at < stop; at++) {
    if (!((at << shift) & (LESSON - 1))) inline.always(learn(from + (at << shift), stateIn(cell)))
    const before = cell
    cell = shift
      ? inline.always(step<Pair>(cell, load<u16>(from + (at << 1), UNITS)))
      : inline.always(step<Unit>(cell, inline.always(symbolIn(from + at))))
    same = select<i32>(same + 1 + shift, 0, cell === (before & mask))
    if (same >= LONG_STAY) at = crossLoop(from, at, stop, cell)
    old = load<i32>(at << 2, TRACE)
    store<i32>(at << 2, cell, TRACE)
  }
}

/** Makes the block that starts at `position` in `state` and ends by `limit`. */
export function speculate(position: i32, state: i32, limit: i32, prefersPairs: bool): void {
  readyGuesses()
  const from = position - windowStart
  const length = min(limit - position, BLOCK)
  const fallback = startState(modeOf(state), position)
  laneLength = max(((length + 8 * LANES - 1) / (8 * LANES)) << 3, SHORT_LANE)
  pairShift = <i32>(get(PAIRS) !== 0 && (prefersPairs || length > LEAST_FOR_PAIRS))
  stateMask = pairShift ? PAIR_ROW : ~ACTION_MASK
  stateUnit = pairShift ? get(PAIR_ROW_BYTES) : 1 << STATE_SHIFT
  // Shorter lanes are spread out for the walk, and their traces are closed up after it.
  const isShort = laneLength < LONG_LANE
  for (let index = 0; index < LANES; index++) {
    const start = from + index * laneLength
    const isGuessed = index > 0 && start < from + length
    store<i32>(index << 2, cellOf(isGuessed ? guess(start, fallback) : state), LANE_STARTS)
    if (get(HAS_WIDE)) widen(start, BLOCK_SYMBOLS + 2 * index * LONG_LANE)
    else if (isShort && start < from + length) memory.copy(BLOCK_SYMBOLS + index * LONG_LANE, UNITS + start, laneLength)
  }
  const source = isShort ? BLOCK_SYMBOLS : UNITS + from
  if (pairShift) {
    if (indexed !== get(PAIRS)) indexPairs()
    walkLanes<Pair>(source)
    // Packing reads one piece more, where older cells would look like events.
    memory.fill(TRACE + 2 * BLOCK, 0, 64)
  } else if (get(HAS_WIDE)) walkLanes<Widened>(BLOCK_SYMBOLS)
  else walkLanes<Unit>(source)
  const shift = 2 - pairShift
  for (let index = 1; isShort && index * laneLength < length; index++)
    memory.copy(TRACE + ((index * laneLength) << shift), TRACE + ((index * LONG_LANE) << shift), laneLength << shift)
  blockStart = legStart = legEnd = position
  blockEnd = position + length
}

/** Gives up the rest of the leg, which the true walk has not fallen into step with. */
export function cutLeg(position: i32): void {
  legEnd = min(legEnd, position)
}

/**
 * Makes the leg that starts at `position`, where the true walk is in `state`: mends that lane, takes in the next ones
 * whose guesses agree, and packs them. Returns false in the middle of a pair.
 */
export function startLeg(position: i32, state: i32): bool {
  const first = position - blockStart
  if (first & pairShift) return false
  let index = first / laneLength
  const before = TRACE - 4 + ((first >> pairShift) << 2)
  const old = load<i32>(first === index * laneLength ? LANE_STARTS + (index << 2) : before)
  store<i32>(before, cellOf(state))
  const length = blockEnd - blockStart
  let last = ++index * laneLength
  mend(blockStart - windowStart, first >> pairShift, (min(last, length) + pairShift) >> pairShift, old)
  while (last < length && isTraced(last, stateIn(load<i32>(index++ << 2, LANE_STARTS)))) last += laneLength
  legStart = position
  legEnd = blockStart + min(last, length)
  packMarks(first, legEnd - blockStart, pairShift !== 0)
  return true
}
