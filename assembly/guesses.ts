// Guesses the state in which a lane starts.
//
// A walk from a wrong state soon falls into step with the true one, unless it is wrong about being inside a string or a
// comment. So whenever a lane has to be mended, GUESSES learns which state comes after each four units. A
// guess affects only speed.
//
//   entry     31        16 15      2 1     0
//             |   state   |   tag   | votes |

import { FUSED_SHIFT } from '../src/table/layout'
import { GUESS_BITS, GUESSES, UNITS } from '../src/table/memory'
import { symbolIn } from './window'
import { fusedCell } from './words'

const VOTES = 3
const TAG = 0xfffc
/** How many places before a lane are asked. */
const ASKED = 8

/** Whether GUESSES belongs to another table. */
let stale = false

export function forgetGuesses(): void {
  stale = true
}

export function readyGuesses(): void {
  if (stale) memory.fill(GUESSES, 0, 4 << GUESS_BITS)
  stale = false
}

/** Of the four units before `at`, which counts from the window's start. */
function hashBefore(at: i32): i32 {
  return <i32>((<u64>load<u32>(at, UNITS - 4) * (((<u64>0x9e3779b9) << 32) | 0x7f4a7c15)) >> 32)
}

function slotOf(hash: i32): i32 {
  return (hash >>> (32 - GUESS_BITS)) << 2
}

export function learn(at: i32, state: i32): void {
  const hash = hashBefore(at)
  const old = load<i32>(slotOf(hash), GUESSES)
  const entry = (state << FUSED_SHIFT) | (hash & TAG)
  const outvoted = select<i32>(old - 1, entry, old & VOTES)
  store<i32>(slotOf(hash), select<i32>(old + <i32>((old & VOTES) < VOTES), outvoted, (old & ~VOTES) === entry), GUESSES)
}

/** The likeliest state at `at`: it walks on from the place just before that has the most votes. */
export function guess(at: i32, fallback: i32): i32 {
  let state = fallback
  let from = at - ASKED
  let most = -1
  for (let place = at; place > at - ASKED && most < VOTES; place--) {
    const hash = hashBefore(place)
    const entry = load<i32>(slotOf(hash), GUESSES)
    const better = <i32>!((entry ^ hash) & TAG) & <i32>((entry & VOTES) > most) & <i32>(entry !== 0)
    most = select<i32>(entry & VOTES, most, better)
    state = select<i32>((entry >>> 16) << 2, state, better)
    from = select<i32>(place, from, better)
  }
  for (; from < at; from++) state = fusedCell(state, inline.always(symbolIn(from))) >>> FUSED_SHIFT
  return state
}
