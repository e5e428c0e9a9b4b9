// Speculation: walks a block as six interleaved lanes, with no branch, so that the table loads overlap. Only the first
// lane starts from a known state; the others start from a guess. Every cell goes into TRACE, and a lane whose guess
// was wrong is mended. The lanes know nothing of the stack, so the trace is not trusted until adopt.ts has confirmed it.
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

/** A state that has stayed for this many units is likely to stay for many more. */
const LONG_RUN = 20
/** In a loop, the guesses learn from one unit in this many. */
const LESSON = 12
/** A run that is cut has been packed in vain, so this many after it are kept short. */
const SHORT_RUNS = 2 * LANES

export let blockStart = 0
export let blockEnd = 0
/** The part of the block whose trace is one unbroken walk, and has been packed. */
export let runStart = 0
export let runEnd = 0
/** How many more runs are to end with their lane. */
let shortRuns = 0
let laneLength = 0
/** 1 if a cell of the trace covers two units, and otherwise 0. */
let pairShift = 0
/** The bits of a traced cell that hold its state, and their value for state 1. */
let stateMask = 0
let stateUnit = 1
/** The pairs that PAIR_INDEX leads to. */
let indexed = 0
/** The cell of the loop that was last found to be long. It has no action. */
let lastLoop = 0

function cellOf(state: i32): i32 {
  return (state >> 2) * stateUnit
}

function stateIn(cell: i32): i32 {
  return (<i32>(<u32>(cell & stateMask) / <u32>stateUnit)) << 2
}

export function dropBlock(): void {
  blockEnd = runStart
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

/** Fills BLOCK_SYMBOLS with the symbols from `from` on. */
function widen(from: i32, length: i32): void {
  // Past the window lie the symbols of other tables, which name no column of this one.
  const overrun = from + length - (windowEnd - windowStart)
  if (overrun > 0) memory.fill(UNITS + windowEnd - windowStart, 0, overrun)
  const wide = opaque(i16x8.splat(<i16>WIDE))
  for (let at = 0; at < length; at += 8) {
    const units = v128.load8x8_u(from + at, UNITS)
    const symbols = v128.bitselect(v128.load((from + at) << 1, WIDE_SYMBOLS), units, i16x8.eq(units, wide))
    v128.store(at << 1, symbols, BLOCK_SYMBOLS)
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
 * generic in place of parameters, because an offset folds into an address only if it is a constant. The size of `Length`
 * picks the length of a lane.
 */
function walkLanes<Input, Length>(from: i32): void {
  const units = sizeof<Length>() === 1 ? SHORT_LANE : LONG_LANE
  const source = isSigned<Input>() ? BLOCK_SYMBOLS : UNITS
  // The bytes of a step's input, of a lane's input, and of a lane's trace.
  const size = <i32>sizeof<Input>()
  const stride = isSigned<Input>() ? 2 * units : units
  const lane = (4 * stride) / size
  let a = load<i32>(0, LANE_STARTS)
  let b = load<i32>(4, LANE_STARTS)
  let c = load<i32>(8, LANE_STARTS)
  let d = load<i32>(12, LANE_STARTS)
  let e = load<i32>(16, LANE_STARTS)
  let f = load<i32>(20, LANE_STARTS)
  for (let at = from, trace = 0; trace < lane; at += 2 * size, trace += 8) {
    a = inline.always(step<Input>(a, load<Input>(at, source)))
    store<i32>(trace, a, TRACE)
    b = inline.always(step<Input>(b, load<Input>(at, source + stride)))
    store<i32>(trace, b, TRACE + lane)
    c = inline.always(step<Input>(c, load<Input>(at, source + 2 * stride)))
    store<i32>(trace, c, TRACE + 2 * lane)
    d = inline.always(step<Input>(d, load<Input>(at, source + 3 * stride)))
    store<i32>(trace, d, TRACE + 3 * lane)
    e = inline.always(step<Input>(e, load<Input>(at, source + 4 * stride)))
    store<i32>(trace, e, TRACE + 4 * lane)
    f = inline.always(step<Input>(f, load<Input>(at, source + 5 * stride)))
    store<i32>(trace, f, TRACE + 5 * lane)
    a = inline.always(step<Input>(a, load<Input>(at, source + size)))
    store<i32>(trace, a, TRACE + 4)
    b = inline.always(step<Input>(b, load<Input>(at, source + stride + size)))
    store<i32>(trace, b, TRACE + lane + 4)
    c = inline.always(step<Input>(c, load<Input>(at, source + 2 * stride + size)))
    store<i32>(trace, c, TRACE + 2 * lane + 4)
    d = inline.always(step<Input>(d, load<Input>(at, source + 3 * stride + size)))
    store<i32>(trace, d, TRACE + 3 * lane + 4)
    e = inline.always(step<Input>(e, load<Input>(at, source + 4 * stride + size)))
    store<i32>(trace, e, TRACE + 4 * lane + 4)
    f = inline.always(step<Input>(f, load<Input>(at, source + 5 * stride + size)))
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
  for (let unit = start + LESSON; unit < exit; unit += LESSON) inline.always(learn(unit, state))
  if (exit - start < 4) lastLoop = 0
  const last = ((exit - from) >> pairShift) - 1
  const after = v128.load(last << 2, TRACE)
  for (let place = at; place < last; place += 4) v128.store(place << 2, i32x4.splat(cell), TRACE)
  v128.store(last << 2, after, TRACE)
  return last
}

/** Walks a lane again from `start`, after the one before it, until the two walks agree. Places here count cells. */
function mend(from: i32, start: i32, stop: i32, guessed: i32): void {
  const shift = pairShift
  const mask = stateMask
  let cell = load<i32>(start << 2, TRACE - 4)
  let same = 0
  for (let at = start, old = guessed; (cell ^ old) & mask && at < stop; at++) {
    if (!((at << shift) & 3)) inline.always(learn(from + (at << shift), stateIn(cell)))
    const before = cell
    cell = shift
      ? inline.always(step<Pair>(cell, load<u16>(from + (at << 1), UNITS)))
      : inline.always(step<Unit>(cell, inline.always(symbolIn(from + at))))
    same = select<i32>(same + 1 + shift, 0, cell === (before & mask))
    if (same >= LONG_RUN) lastLoop = cell
    if (cell === lastLoop) at = crossLoop(from, at, stop, cell)
    old = load<i32>(at << 2, TRACE)
    store<i32>(at << 2, cell, TRACE)
  }
}

/** Makes the block that starts at `position` in `state` and ends by `limit`. */
export function speculate(position: i32, state: i32, limit: i32, prefersLong: bool): void {
  readyGuesses()
  const from = position - windowStart
  const fallback = startState(modeOf(state), position)
  const isLong = prefersLong || limit - position > 6 * LANES * SHORT_LANE
  laneLength = isLong ? LONG_LANE : SHORT_LANE
  pairShift = <i32>(isLong && get(PAIRS) !== 0)
  stateMask = pairShift ? PAIR_ROW : ~ACTION_MASK
  stateUnit = pairShift ? get(PAIR_ROW_BYTES) : 1 << STATE_SHIFT
  for (let index = 0; index < LANES; index++)
    store<i32>(index << 2, cellOf(index ? guess(from + index * laneLength, fallback) : state), LANE_STARTS)
  if (pairShift) {
    if (indexed !== get(PAIRS)) indexPairs()
    walkLanes<Pair, u16>(from)
    // Packing reads one piece more, where older cells would look like events.
    for (let at = 0; at < 64; at += 16) v128.store(at, i32x4.splat(0), TRACE + 2 * BLOCK)
  } else if (isLong && !get(HAS_WIDE)) {
    walkLanes<Unit, u16>(from)
  } else {
    widen(from, LANES * laneLength)
    if (isLong) walkLanes<Widened, u16>(0)
    else walkLanes<Widened, u8>(0)
  }
  blockStart = runStart = runEnd = position
  blockEnd = min(position + LANES * laneLength, limit)
  lastLoop &= stateMask
}

/** Gives up the rest of the run, which the true walk has not fallen into step with. */
export function cutRun(position: i32): void {
  if (position >= runEnd) return
  runEnd = position
  shortRuns = SHORT_RUNS
}

/**
 * Makes the run that starts at `position`, where the true walk is in `state`: mends that lane, takes in the next ones
 * whose guesses agree, and packs them. Returns false in the middle of a pair.
 */
export function startRun(position: i32, state: i32): bool {
  const first = position - blockStart
  if (first & pairShift) return false
  let index = first / laneLength
  const before = TRACE - 4 + ((first >> pairShift) << 2)
  const old = load<i32>(first === index * laneLength ? LANE_STARTS + (index << 2) : before)
  store<i32>(before, cellOf(state))
  const length = blockEnd - blockStart
  let last = ++index * laneLength
  mend(blockStart - windowStart, first >> pairShift, (min(last, length) + pairShift) >> pairShift, old)
  if (shortRuns) shortRuns--
  else while (last < length && isTraced(last, stateIn(load<i32>(index++ << 2, LANE_STARTS)))) last += laneLength
  runStart = position
  runEnd = blockStart + min(last, length)
  packMarks(first, runEnd - blockStart, pairShift !== 0)
  return true
}
