// Lists of words -> their trie, in the layout that trie.ts draws.

import { ACTION_MASK } from './layout.js'
import { FIRST_NODE, GOES_ON, LETTER_BITS, LETTER_SHIFT, SPREAD, TRIE_FOLDS, TRIE_SLOTS } from './trie.js'

export interface WordList {
  readonly root: number
  readonly action: number
  readonly texts: readonly string[]
}

/** The literals that are too many for a DFA. */
export interface Words {
  /** In order of priority. */
  readonly lists: readonly WordList[]
  /** For each action, the rank of its pattern. If `takesFirst`, a word's rank is also the entry of the patterns before it. */
  readonly ranks: readonly number[]
  readonly takesFirst: boolean
  readonly trie: Int32Array
}

export function wordsOf(lists: readonly WordList[], ranks: readonly number[], takesFirst: boolean): Words {
  const letters = lists.reduce((sum, { texts }) => sum + texts.join('').length, 1)
  const mask = -1 >>> Math.clz32(1.25 * letters)
  const trie = new Int32Array(TRIE_SLOTS + 2 * (mask + 1) + ranks.length)
  trie.set([mask, Number(takesFirst)])
  trie.set(ranks, trie.length - ranks.length)
  for (const { root, action, texts } of lists) {
    trie[TRIE_FOLDS] |= root & 1
    for (const text of texts) {
      let node = root
      let hash = root
      let at = 0
      for (const character of text) {
        // What goes on from a word that always wins could never match.
        if (at && takesFirst && trie[at] & ACTION_MASK) break
        if (at) trie[at] |= GOES_ON
        const letter = character.codePointAt(0) as number
        const high = (node << (LETTER_BITS + LETTER_SHIFT - 32)) | (letter >> (32 - LETTER_SHIFT))
        hash = Math.imul(((hash << 21) | (hash >>> 11)) ^ letter, SPREAD)
        let slot = hash >>> Math.clz32(mask)
        do {
          node = FIRST_NODE + (slot & mask)
          at = TRIE_SLOTS + 2 * (slot++ & mask)
        } while (trie[at + 1] && (trie[at + 1] !== high || (trie[at] ^ (letter << LETTER_SHIFT)) >>> LETTER_SHIFT))
        trie[at] |= letter << LETTER_SHIFT
        trie[at + 1] = high
      }
      if (at && !(trie[at] & ACTION_MASK)) trie[at] |= action
    }
  }
  return { lists, ranks, takesFirst, trie }
}
