// The layout of the trie that holds long lists of words (assembly/trie.ts). TypeScript and AssemblyScript both compile this
// file.
//
//   head    the words below
//   slots   a hash table of edges, of 64 bits each, which are 0 if empty
//   ranks   for each action, the rank of its pattern
//
//   edge    63      38 37      17     16     15     0
//           |  node   |  letter  | GOES_ON | action |
//
// A letter is a code point. An edge leads to the node whose number is FIRST_NODE plus its slot, and has the action of the
// word that ends there.

/** The number of slots, less one. It is a mask. */
export const TRIE_MASK = 0
/** Whether the earliest pattern wins, and not the longest match. */
export const TRIE_TAKES_FIRST = 1
/** 1 if some words ignore case, and otherwise 0. */
export const TRIE_FOLDS = 2
export const TRIE_SLOTS = 4

/** From this node, the action of an edge is the bits in which its letter differs from the one that stands for its cases. */
export const FOLDING = 1
/** Each mode has two roots: for words as they are, and for those that ignore case. */
export const FIRST_ROOT = 2
/** Past the roots of as many modes as a saved table can name. */
export const FIRST_NODE = 0x20000
export const GOES_ON = 0x10000
export const LETTER_SHIFT = 17
export const LETTER_BITS = 21
/**
 * A hash starts as the root, and each letter is mixed in with this. Its top bits name the slot from which the edge is looked
 * for. That needs no node, so the processor can fetch the slots of a whole word at once.
 */
export const SPREAD = 0x61c88647
/** In UTF-16 units. A word is matched within one window, and this bounds the time for each place too. */
export const LONGEST_WORD = 128
