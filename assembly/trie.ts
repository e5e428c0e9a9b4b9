// Matches the words that are too many for a DFA, in the trie that src/table/trie.ts draws. It runs before the exact loop,
// which then chooses between its own match and the word. The lanes know nothing of words, so such a table goes without them.

import { ACTION_MASK, TRIE } from '../src/table/layout'
import { LETTERS, UNITS } from '../src/table/memory'
import { END, MATCH_START, WORD, WORD_LENGTH } from '../src/table/protocol'
import {
  FIRST_NODE,
  FIRST_ROOT,
  FOLDING,
  GOES_ON,
  LETTER_BITS,
  LETTER_SHIFT,
  SPREAD,
  TRIE_FOLDS,
  TRIE_MASK,
  TRIE_SLOTS,
  TRIE_TAKES_FIRST,
} from '../src/table/trie'
import { edge, isTail, windowEnd, windowStart } from './window'
import { get, set } from './words'

/** Notes the letters of a window's ASCII characters. Classifying has noted the others. */
export function noteLetters(length: i32): void {
  for (let at = 0; at < length; at++) {
    const unit = <i32>load<u8>(at, UNITS)
    if (unit < 0x80) store<i32>(at << 2, unit, LETTERS)
    else if (isTail(unit)) store<i32>(at << 2, -1, LETTERS)
  }
  store<i32>(length << 2, 0, LETTERS)
}

function trieWord(index: i32): i32 {
  return load<i32>(get(TRIE) + (index << 2))
}

function rankOf(action: i32): i32 {
  return trieWord(TRIE_SLOTS + 2 * trieWord(TRIE_MASK) + 2 + action)
}

function mixed(hash: i32, letter: i32): i32 {
  return (rotl(hash, 21) ^ letter) * SPREAD
}

/** The slot of an edge, or an empty one. */
function slotOf(node: i32, letter: i32, hash: i32): i32 {
  const key = ((<i64>node) << LETTER_BITS) | <i64>letter
  let slot = hash >>> clz(trieWord(TRIE_MASK))
  for (; ; slot++) {
    slot &= trieWord(TRIE_MASK)
    const found = load<i64>(get(TRIE) + (slot << 3), 4 * TRIE_SLOTS) >>> LETTER_SHIFT
    if (found === key || !found) break
  }
  return slot
}

/** Whether the word that has been found wins over a match. */
export function wordWins(action: i32, length: i32): bool {
  if (!action || !get(WORD)) return get(WORD) !== 0
  const isTie = length === get(WORD_LENGTH) || trieWord(TRIE_TAKES_FIRST) !== 0
  return isTie ? rankOf(get(WORD)) <= rankOf(action) : get(WORD_LENGTH) > length
}

/**
 * Finds the best word of a mode at MATCH_START, into WORD and WORD_LENGTH. Returns the entry of the automaton that has its
 * rivals, or -1 if that depends on text past the window.
 */
export function matchWord(mode: i32): i32 {
  const start = get(MATCH_START) - windowStart
  set(WORD, 0)
  for (let folds = trieWord(TRIE_FOLDS); folds >= 0; folds--) {
    let node = FIRST_ROOT + 2 * mode + folds
    let hash = node
    let best = 0
    let end = 0
    for (let at = start, flags = GOES_ON; flags & GOES_ON; ) {
      if (at === windowEnd - windowStart) {
        if (edge !== END) return -1
        break
      }
      let letter = load<i32>(at << 2, LETTERS)
      if (folds) letter ^= trieWord(TRIE_SLOTS + 2 * slotOf(FOLDING, letter, mixed(FOLDING, letter))) & ACTION_MASK
      hash = mixed(hash, letter)
      const slot = inline.always(slotOf(node, letter, hash))
      node = FIRST_NODE + slot
      flags = trieWord(TRIE_SLOTS + 2 * slot)
      while (load<i32>(++at << 2, LETTERS) < 0);
      best = select<i32>(flags & ACTION_MASK, best, flags & ACTION_MASK)
      end = select<i32>(at, end, flags & ACTION_MASK)
    }
    if (best && !wordWins(best, end - start)) {
      set(WORD, best)
      set(WORD_LENGTH, end - start)
    }
  }
  return get(WORD) && trieWord(TRIE_TAKES_FIRST) ? rankOf(get(WORD)) : mode
}
