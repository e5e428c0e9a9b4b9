// re2c and flex have no lazy repeats. The common use of one, an opener, anything, and the first closer, is the set of
// the pattern's matches that have no shorter match as a prefix, which an automaton can spell out.

import { DFA, JS, NFA } from 'refa'
import { itemsOf, type Node, parsePattern } from '../pattern.js'
import { regexSource } from '../regex-source.js'

/** Returns any other shape of pattern as it is. */
export function withoutLazyTail(node: Node): Node {
  const [loop, ...others] = itemsOf('sequence', node).filter((item) => item.type !== 'set')
  if (others.length > 0 || loop?.type !== 'repeat' || !loop.lazy || loop.body.type !== 'set') return node
  // The only assertions in the source are its own shortcuts before surrogate pairs.
  const { expression, maxCharacter } = JS.Parser.fromLiteral({ source: regexSource(node), flags: '' }).parse({
    assertions: 'ignore',
  })
  const dfa = DFA.fromFA(NFA.fromRegex(expression, { maxCharacter }))
  for (const final of dfa.finals) for (const target of new Set(final.out.values())) final.unlink(target)
  dfa.minimize()
  const { source, flags } = JS.toLiteral(dfa.toRegex(), { flags: { ignoreCase: false } })
  return parsePattern(source, flags)
}
