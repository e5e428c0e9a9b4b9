// `moo.keywords` renames a token whose whole text is a keyword. JSON has no such hook, so the keyword gets a rule of its
// own, which must match just where the rule's pattern would take that word and no more.
//
// The pattern is followed through the word as a RegExp would try it, best path first, until a path ends. The paths before
// that one have used up the word and want more. So the keyword holds where none of them can go on: for /[a-z]+/, `if` is
// /if(?![a-z])/.

import { type AST, RegExpParser } from '@eslint-community/regexpp'

/** What is left of a pattern. A round past a repeat's `min` fails if it is empty, so it notes where it began. */
type Step =
  | AST.Element
  | { type: 'Choice'; alternatives: AST.Alternative[] }
  | { type: 'Quantifier'; element: AST.Element; min: number; max: number; greedy: boolean }
  | { type: 'RoundEnd'; from: number }

function sourceOf(steps: Step[]): string {
  const isNeeded = (step: Step): boolean => step.type !== 'RoundEnd' && !(step.type === 'Quantifier' && !step.min)
  const sources = steps.slice(0, steps.findLastIndex(isNeeded) + 1).map((step) => {
    if ('raw' in step) return step.raw
    return step.type === 'Quantifier' ? `${step.element.raw}{${step.min},${step.max < Infinity ? step.max : ''}}` : ''
  })
  return sources.join('')
}

/** For each path: the length that it ends at, or the source of what it wants after the word. */
function* paths(steps: Step[], word: string[], at: number, flags: string): Generator<number | string> {
  const [step, ...rest] = steps
  const onWith = (...first: Step[]): Generator<number | string> => paths([...first, ...rest], word, at, flags)
  if (!step) yield at
  else if ('alternatives' in step) for (const { elements } of step.alternatives) yield* onWith(...elements)
  else if (step.type === 'RoundEnd') yield* at > step.from ? onWith() : []
  else if (step.type === 'Quantifier') {
    const { type, element, min, max, greedy } = step
    const others = { type, element, min: Math.max(min - 1, 0), max: max - 1, greedy }
    if (min) return yield* onWith(element, others)
    const ways = [max ? onWith(element, { type: 'RoundEnd', from: at }, others) : [], onWith()]
    for (const way of greedy ? ways : ways.reverse()) yield* way
  } else if (at === word.length) yield sourceOf(steps)
  else if (new RegExp(step.raw, flags).test(word[at])) yield* paths(rest, word, at + 1, flags)
}

function isPlain({ elements }: { elements: AST.Element[] }): boolean {
  return elements.every((element) => {
    if (element.type === 'Quantifier') return isPlain({ elements: [element.element] })
    if (element.type === 'Group' || element.type === 'CapturingGroup') return element.alternatives.every(isPlain)
    return element.type.startsWith('Character')
  })
}

/**
 * Gives the lookahead to put after a word, or undefined if the pattern never takes just that word. There is no such
 * function for a pattern with an assertion or a backreference, or with the flag i or v.
 */
export function guardsOf({ source, flags, unicode }: RegExp): ((word: string) => string | undefined) | undefined {
  if (/[iv]/.test(flags)) return undefined
  const { alternatives } = new RegExpParser().parsePattern(source, 0, source.length, { unicode })
  if (!alternatives.every(isPlain)) return undefined
  return (word) => {
    const characters = unicode ? [...word] : word.split('')
    const wanted = new Set<string>()
    for (const path of paths([{ type: 'Choice', alternatives }], characters, 0, unicode ? 'u' : '')) {
      if (typeof path === 'string') wanted.add(path)
      else if (path < characters.length) break
      else return wanted.size ? `(?!${[...wanted].join('|')})` : ''
    }
    return undefined
  }
}
