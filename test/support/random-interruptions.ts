// Scans of several windows, most of whose text no rule matches, while other scans make their table grow.

import fc from 'fast-check'
import { seeded } from './random-input.js'
import { type Library, optionsOf, Subject } from './runner.js'
import { differ } from './verifier.js'

/** Only the other scans reach the many states of the rule `long`. */
export function interruptions(library: Library) {
  const unmatched = fc.constantFrom('skip' as const, 'token' as const)
  return fc.property(fc.integer({ min: 20, max: 300 }), unmatched, fc.nat(), (length, unmatched, seed) => {
    const random = seeded(seed)
    const number = [/\d+/, /\b\d+/, /\d+(?= )/, /[^-a\s]+/][random(4)]
    let text = ''
    while (text.length < 220_000) text += `${10 + random(990)} ${'-'.repeat(random(400))}\n`
    const expected = Array.from(text.matchAll(/\d+/g), ({ index, 0: { length } }) => `${index}+${length}`)
    for (const [engine, lexer] of new Subject(library, { rules: { long: new RegExp(`a{${length}}`), number } })
      .lexers) {
      const found: string[] = []
      let reached = 0
      lexer.scan(
        text,
        (tokens) => {
          reached += length / 3
          lexer.tokenize('a'.repeat(reached), optionsOf(engine, { unmatched }))
          for (const { type, start, end } of tokens) if (type !== '$error') found.push(`${start}+${end - start}`)
        },
        optionsOf(engine, { unmatched }),
      )
      const at = expected.findIndex((span, index) => span !== found[index])
      if (at >= 0 || found.length !== expected.length) differ(`${engine}, token ${at}`, expected[at], found[at])
    }
  })
}
