// Takes a mode's literals out of its patterns, if they are too many for a DFA. They go in a trie (table/words.ts).

import { LONGEST_WORD } from '../table/trie.js'
import type { Behaviour } from '../table/types.js'
import type { FlatPattern } from './flat.js'

/** The cells of the largest DFA of literals. It fits the lazy engine's cache, where a state costs STATE_CELLS more. */
export const MOST_WORD_CELLS = 1_500_000
const STATE_CELLS = 12
/** A rank may cost an entry of the automaton, and actions of its own. */
const MOST_RANKS = 1000

function isAlike(a: Behaviour, b: Behaviour): boolean {
  for (const key in a) if (a[key as keyof Behaviour] !== b[key as keyof Behaviour]) return false
  return true
}

function cellsOf(texts: string[]): number {
  let last = ''
  let states = 0
  for (const text of texts.sort()) {
    let shared = 0
    while (shared < last.length && last[shared] === text[shared]) shared++
    states += text.length - shared
    last = text
  }
  return states * (new Set(texts.join('')).size + STATE_CELLS)
}

/**
 * Of each run of literals that do the same, only the first stays, with them all as its `words`. Patterns then have ranks,
 * which go up from `firstRank` wherever the order counts: between the DFA, the words as they are, and those that ignore case.
 */
export function gatherWords(patterns: FlatPattern[], firstRank: number, mostCells = Infinity): FlatPattern[] {
  const gathered: (FlatPattern & { words?: string[] })[] = []
  const texts: string[] = []
  let rank = firstRank - 1
  let lastKind: string | undefined
  // A few dozen literals always fit, or nearly.
  if (patterns.length ** 2 * LONGEST_WORD < mostCells) return patterns
  for (const pattern of patterns) {
    const { source, flags, isLiteral, parsed, behaviour } = pattern
    // The core settles these without asking for a word.
    if (parsed.host || behaviour.peek) return patterns
    const isWord = isLiteral && parsed.unicode && source.length <= LONGEST_WORD
    const kind = isWord ? flags : 'dfa'
    const last = gathered.at(-1)
    if (kind !== lastKind) rank++
    if (kind === lastKind && last && isAlike(last.behaviour, behaviour) && last.words?.push(source)) texts.push(source)
    else gathered.push({ ...pattern, rank, words: isWord ? [source] : undefined })
    lastKind = kind
  }
  const fits = rank - firstRank < MOST_RANKS && gathered.some(({ words }) => words)
  return fits && cellsOf(texts) > mostCells ? gathered : patterns
}
