// Where rules fail, against an oracle that asks the host's RegExp which starts of the input a pattern could still finish.

import fc from 'fast-check'
import { type Library, type Plan, Subject } from './runner.js'

/** A pattern's source, and the same with each character allowed to be missing at the end of the text. */
type Sources = [whole: string, partial: string]

const atom = fc
  .constantFrom('a', 'a', 'b', '[ab]', '[^a]', 'é', '🦀', '\\n')
  .map((text): Sources => [text, `(?:${text}|$)`])

function joined(part: fc.Arbitrary<Sources>, between: string, minLength: number): fc.Arbitrary<Sources> {
  return fc
    .tuple(fc.array(part, { minLength, maxLength: 3 }), fc.constantFrom('', '', '', '?', '*', '+?', '{2}'))
    .map(
      ([parts, times]) =>
        [0, 1].map((which) => `(?:${parts.map((both) => both[which]).join(between)})${times}`) as Sources,
    )
}

const middle = joined(fc.oneof(atom, atom, joined(atom, '|', 2), joined(atom, '', 1)), '', 1)
/** Most end in a character that few inputs have, so that most scans fail. */
const pattern = fc
  .tuple(atom, middle, fc.constantFrom('!', '!', 'b'))
  .map(([first, rest, last]): Sources => [first[0] + rest[0] + last, `${first[1]}${rest[1]}(?:${last}|$)`])
const characters = fc.array(fc.constantFrom(...'aaabbé🦀\n!'), { minLength: 1, maxLength: 8 })

function failureOf(rules: [string, Sources][], input: string[]): string {
  for (let length = input.length; length; length--) {
    const text = input.slice(0, length).join('')
    const names = rules.filter(([, [, partial]]) => new RegExp(`^${partial}$`, 'u').test(text)).map(([name]) => name)
    const lines = text.split('\n')
    if (names.length) return `${[...new Set(names)].sort()}@${lines.length}:${(lines.at(-1) as string).length + 1}`
  }
  return 'none'
}

export function failurePlaces(library: Library, chunkings: Plan['chunkings']) {
  const strategy = fc.constantFrom('longest' as const, 'first' as const)
  const patterns = fc.array(pattern, { minLength: 1, maxLength: 5 })
  return fc.property(patterns, strategy, fc.array(characters), (sources, strategy, inputs) => {
    const rules = sources.map((both, index): [string, Sources] => ['pqr'[index % 3], both])
    const listed = rules.map(([type, [regex]]) => ({ type, match: { regex, flags: 'u' } }))
    const subject = new Subject(library, { strategy, rules: listed })
    for (const [phase, input] of inputs.entries()) {
      const text = input.join('')
      if (sources.some(([whole]) => new RegExp(whole, 'uy').test(text))) continue
      subject.check(text, {}, { chunkings, stride: 3, phase, failure: failureOf(rules, input) })
    }
  })
}
