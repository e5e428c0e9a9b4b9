// Guesses the state in which a lane starts.
//
// A walk from a wrong state soon falls into step with the true one, unless it is wrong about being inside a string or a
// comment. So whenever a lane has to be mended, GUESSES learns which state comes after each three units. An entry gains
// a vote each time that it is right, and starts again when it is wrong, so only units that tell the state have many. A
// guess affects only speed.
//
//   entry     31      20 19   16 15          0
//             |   tag   | votes |    state    |

import { FUSED_SHIFT } from '../src/table/layout'
import { GUESS_BITS, GUESSES, UNITS } from '../src/table/memory'
import { symbolIn } from './window'
import { fusedCell } from './words'

const VOTE = 1 << 16
const VOTES = 15 * VOTE
const STATE = VOTE - 1
/** How far before a lane every other place is asked, at most. */
const ASKED = 32
/** How far before a lane the walk starts if no place is known. */
const RUN_UP = 8

/** Whether GUESSES belongs to another table. */
let stale = false
/** The lessons of the last few blocks. While there are few, the guesses are good enough, and fewer places are asked. */
let lessons = 0

export function forgetGuesses(): void {
  stale = true
}

export function readyGuesses(): void {
  if (stale) memory.fill(GUESSES, 0, 4 << GUESS_BITS)
  stale = false
  lessons -= (lessons + 31) >> 5
}

/** Of the three units before `at`, which counts from the window's start. Its high bits are a slot, and the next a tag. */
function hashBefore(at: i32): i32 {
  return load<i32>(at, UNITS - 3) * 0x3779b100
}

function slotOf(hash: i32): i32 {
  return (hash >>> (32 - GUESS_BITS)) << 2
}

export function learn(at: i32, state: i32): void {
  lessons++
  const hash = hashBefore(at)
  const old = load<i32>(slotOf(hash), GUESSES)
  const entry = (hash << GUESS_BITS) | (state >> 2)
  const agreed = old + select<i32>(VOTE, 0, ~old & VOTES)
  store<i32>(slotOf(hash), select<i32>(agreed, entry + VOTE, (old & ~VOTES) === entry), GUESSES)
}

/** The likeliest state at `at`: it walks on from the nearest place that has the most votes. */
export function guess(at: i32, fallback: i32): i32 {
  let best = fallback >> 2
  let from = at - RUN_UP
  const first = at - min(4 + lessons, ASKED)
  for (let place = at; place > first; place -= 2) {
    const hash = hashBefore(place)
    const untagged = load<i32>(slotOf(hash), GUESSES) ^ (hash << GUESS_BITS)
    const entry = select<i32>(untagged, 0, <u32>untagged <= <u32>(VOTES | STATE))
    from = select<i32>(place, from, entry > (best | STATE))
    best = select<i32>(entry, best, entry > (best | STATE))
  }
  let state = (best & STATE) << 2
  for (; from < at; from++) state = fusedCell(state, inline.always(symbolIn(from))) >>> FUSED_SHIFT
  return state
}
