// The words that spec/words.ts has gathered -> the grammar's lists.

import { CODE_POINT_END } from '../pattern/charset.js'
import type { Node } from '../pattern/ir.js'
import { parseLiteral } from '../pattern/parse.js'
import type { FlatSpec } from '../spec/flat.js'
import { FIRST_ROOT, FOLDING } from '../table/trie.js'
import { type WordList, type Words, wordsOf } from '../table/words.js'
import { memoized } from './factors.js'

/** `actions` has those of each pattern of each mode in turn. */
export function listWords(
  { modes, strategy }: FlatSpec,
  actions: readonly (readonly number[])[],
  ranks: readonly number[],
): Words | undefined {
  const lists: WordList[] = []
  /** The least of a character's cases stands for them all. */
  const fold = memoized((character: string) => {
    const { set } = parseLiteral(character, true, CODE_POINT_END).root as Node & { op: 'char' }
    for (let run = 0; run < set.length; run += 2) {
      for (let code = Math.max(set[run], set[0] + 1); code < set[run + 1]; code++)
        lists.push({ root: FOLDING, action: code ^ set[0], texts: [String.fromCodePoint(code)] })
    }
    return String.fromCodePoint(set[0])
  })
  let index = 0
  for (const [mode, { patterns }] of modes.entries()) {
    for (const { words, flags } of patterns) {
      const [action] = actions[index++]
      const texts = flags ? words?.map((word) => word.replace(/[^]/gu, fold)) : words
      if (texts) lists.push({ root: FIRST_ROOT + 2 * mode + flags.length, action, texts })
    }
  }
  return lists.length ? wordsOf(lists, ranks, strategy === 'first') : undefined
}
