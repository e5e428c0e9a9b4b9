// Chevrotain as its performance guide has it: offsets only, skipped groups, and the first-character index ensured.

import { createToken, Lexer, type TokenType } from 'chevrotain'
import { JoiningChecksum } from '../checksum.js'
import { type Contender, contender } from '../measure.js'
import type { Action } from './grammar.js'
import { type Entry, isSingleCharacters, type Plan } from './plan.js'

/** As a range, since the first-character index misreads `[\s\S]`. */
const ANY_UNIT = '[\\u0000-\\uffff]'

export function chevrotainScanner(plan: Plan): { lexer: Lexer; kinds: Map<TokenType, number> } {
  const kinds = new Map<TokenType, number>()
  const tokenType = (pattern: string | RegExp, { kind, skip, push, next, pop }: Action, hint?: number[]): TokenType => {
    const target = push ?? next
    const type = createToken({
      name: `T${kinds.size}`,
      pattern,
      line_breaks: false,
      ...(hint && { start_chars_hint: hint }),
      ...(skip && { group: Lexer.SKIPPED }),
      ...(target !== undefined && { push_mode: `m${target}` }),
      ...((pop || next !== undefined) && { pop_mode: true }),
    })
    kinds.set(type, kind)
    return type
  }
  // Chevrotain finds first characters itself, but its analysis rejects some syntax, such as lookbehind.
  const hintFor = ({ first }: Entry): number[] =>
    first.flatMap(([min, max]) => Array.from({ length: max - min + 1 }, (_, i) => min + i))
  const typesOf = (entry: Entry): TokenType[] =>
    isSingleCharacters(entry)
      ? entry.literals.map((char) => tokenType(char, entry.action))
      : [tokenType(new RegExp(entry.source), entry.action, entry.source.includes('(?<') ? hintFor(entry) : undefined)]
  // A last rule for any character is cheaper than Chevrotain's error recovery, which writes a message each time.
  const unmatched = tokenType(new RegExp(ANY_UNIT), { kind: plan.errorKind, skip: false })
  const modes = Object.fromEntries(plan.modes.map((entries, i) => [`m${i}`, [...entries.flatMap(typesOf), unmatched]]))
  // `next` is a pop and then a push. Between the two the stack can be empty, and Chevrotain looks up mode `undefined`.
  modes.undefined = [unmatched]
  const config = { positionTracking: 'onlyOffset', ensureOptimizations: true, skipValidations: true } as const
  return { lexer: new Lexer({ modes, defaultMode: `m${plan.start}` }, config), kinds }
}

export function chevrotainContender(plan: Plan, text: string): Contender {
  const { lexer, kinds } = chevrotainScanner(plan)
  const checksum = (): string => {
    const sum = new JoiningChecksum(plan.errorKind)
    for (const { tokenType, startOffset, image } of lexer.tokenize(text).tokens) {
      sum.add(kinds.get(tokenType) ?? -1, startOffset, startOffset + image.length)
    }
    return sum.toString()
  }
  return contender('chevrotain', () => lexer.tokenize(text), checksum)
}
