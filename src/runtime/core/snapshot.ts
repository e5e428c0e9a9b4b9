// All that the core holds of a scan in the middle of a token, copied out and back: its registers, memos and mode stack.

import { ENTRY_BYTES, ENTRY_OUTCOME, MEMO_BYTES, MEMOS, STACK } from '../../table/memory.js'
import { DEPTH, MEMO_COUNT, POS, REGISTERS_END, SIDE_MEMO, STATE, TEST_STATE } from '../../table/protocol.js'
import type { StateCache } from '../../table/types.js'
import type { Core } from './core.js'

/** The lists of 16-bit numbers: where each is, the register that counts its items, and their size. */
const LISTS = [
  [MEMOS >> 1, MEMO_COUNT, ENTRY_BYTES >> 1],
  [(MEMOS + MEMO_BYTES) >> 1, MEMO_COUNT + SIDE_MEMO, ENTRY_BYTES >> 1],
  [STACK >> 1, DEPTH, 1],
]

export interface Snapshot {
  readonly registers: Int32Array
  readonly lists: readonly Uint16Array[]
}

export function takeSnapshot({ words, halves }: Core): Snapshot {
  return {
    registers: words.slice(POS, REGISTERS_END),
    lists: LISTS.map(([address, count, size]) => halves.slice(address, address + size * words[count])),
  }
}

export function restoreSnapshot({ words, halves }: Core, { registers, lists }: Snapshot): void {
  words.set(registers, POS)
  for (const [index, [address]] of LISTS.entries()) halves.set(lists[index], address)
}

/** Gives the DFA states in the registers and the memos, which are of `generation`, their numbers in the present one. */
export function renumber({ words, halves }: Core, cache: StateCache, generation: object): void {
  for (const register of [STATE, TEST_STATE]) words[register] = 4 * cache.adopt(generation, words[register] / 4)
  LISTS.slice(0, 2).forEach(([address, count, size], memo) => {
    for (let at = address; at < address + size * words[count]; at += size) {
      halves[at] = cache.adopt(generation, halves[at])
      // The outcome of a side scan is a state too.
      const outcome = at + (ENTRY_OUTCOME >> 1)
      if (memo === SIDE_MEMO) halves[outcome] = cache.adopt(generation, halves[outcome])
    }
  })
}
