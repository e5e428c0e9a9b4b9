// Random searches and lists of words, on text in which matches are rare.

import fc from 'fast-check'
import type { Spec } from '../../src/contract/spec.js'
import { FENCE } from './oracle.js'
import { grow, recipe, seeded, someChunkings } from './random-input.js'
import { type Draft, render } from './random-pattern.js'
import { type Library, Subject } from './runner.js'

const word = fc
  .array(fc.constantFrom(...'aaabbck1éÉσς中🦀𐐀𐐨\ufffd'), { minLength: 1, maxLength: 5 })
  .map((letters) => letters.join(''))

/** `pattern` must be fenced. Half the rules are lists, and some patterns have a word after them, for the sieve to find. */
export function searches(library: Library, pattern: fc.Arbitrary<Draft>, maxLength: number) {
  const rule = fc.record({
    words: fc.array(word, { minLength: 1, maxLength: 12 }),
    draft: fc.option(pattern, { freq: 2 }),
    hasWord: fc.boolean(),
    ignoreCase: fc.boolean(),
    skip: fc.constantFrom(false, false, true),
  })
  const strategy = fc.constantFrom('longest' as const, 'first' as const, 'posix' as const)
  const unmatched = fc.constantFrom('skip' as const, 'token' as const)
  const rules = fc.array(rule, { minLength: 1, maxLength: 6 })
  return fc.property(rules, strategy, recipe(600), unmatched, (drafts, strategy, recipe, unmatched) => {
    const listed = drafts.map(({ words, draft, hasWord, ignoreCase, skip }, index) => {
      const type = `r${index}`
      if (!draft) return { type, match: words, ignoreCase, skip }
      const { regex, flags } = render(draft, { fenced: true, greedyOnly: strategy === 'posix' })
      return { type, match: { regex: hasWord ? `(?:${regex})${words[0]}` : regex, flags }, skip }
    })
    const spec: Spec = { strategy, rules: listed }

    // Bits of busy text and words, with long stretches between them that nothing matches.
    const random = seeded(recipe.seed)
    const busy = grow({ ...recipe, malformed: false }, false) as string
    const words = drafts.flatMap(({ words }) => words)
    let text = ''
    for (const length = random(maxLength); text.length < length; ) {
      const from = random(busy.length)
      const found = words[random(words.length)]
      text += busy.slice(from, from + random(12)) + (random(4) ? found : found.toUpperCase())
      text += random(3) ? '' : FENCE.repeat(1 + random([8, 300, maxLength / 4][random(3)]))
    }
    const subject = new Subject(library, spec, { big: true, fenced: true, sifted: true })
    subject.check(text, { unmatched }, { chunkings: someChunkings(recipe.seed), stride: 3, phase: recipe.seed })
  })
}
