// Strings, comments and lines of every length, between stretches of short tokens, so that the core goes back and forth
// between hops, lanes and mends. The texts are too long for the oracle, so the exact loop is the judge.

import fc from 'fast-check'
import { seeded } from './random-input.js'
import type { Library } from './runner.js'
import { differ, show } from './verifier.js'

/** Many of these share a low or a high half, and so a bit or a byte of a state's stays. */
const SIGNS = [...'"*:\\,\n\r\x1a\0\x7f oOé中𐐀']
/** Enough classes that some symbols do not fit in a byte. */
const HAN = Array.from({ length: 70 }, (_, index) => String.fromCodePoint(0x4e00 + index))

export function loopsOfEveryLength({ compile }: Library): fc.IProperty<[number]> {
  return fc.property(fc.noShrink(fc.nat()), (seed) => {
    const random = seeded(seed)
    const oneOf = <T>(choices: T[]): T => choices[random(choices.length)]
    const some = <T>(most: number, make: (_: unknown, index: number) => T): T[] =>
      Array.from({ length: 1 + random(most) }, make)
    const signs = [...some(4, () => oneOf(SIGNS)), oneOf(SIGNS), oneOf(HAN)]
    const sign = (): string => `\\u{${oneOf(signs).codePointAt(0)?.toString(16)}}`
    const pattern = (): string => {
      const [a, b, c] = [sign(), sign(), sign()]
      const quoted = `${a}(?:[^${a}${b}]|${b}[^])*${a}`
      return oneOf([`[^${a}${b}]+`, `${a}[^${b}]*`, quoted, `${a}[^]*?${b}${c}`, `[^${a}]+(?:${a}${b})?`, `${a}+`])
    }
    const moves = [{}, {}, {}, {}, {}, { skip: true }, { more: true }, { next: 'n' }, { push: 'm' }, { pop: true }]
    const rules = () => [
      ...some(3, (_, index) => ({ type: `t${index}`, match: new RegExp(pattern(), 'u'), ...oneOf(moves) })),
      oneOf([
        { type: 'any', match: /[^]/u },
        { type: 'word', match: /[a-z]+/ },
      ]),
    ]
    const han = random(4) ? [] : HAN.map((match) => ({ type: match, match }))
    const spec = { modes: { m: [...han, ...rules()], n: rules() } }
    const lexer = compile(spec, { engine: oneOf(['dense', 'dense', 'lazy'] as const) })
    const exact = compile(spec, { engine: 'dense' })

    for (let turn = 0; turn < 4; turn++) {
      const longest = oneOf([3, 30, 100, 100, 1000])
      const body = (): string => oneOf(['x', 'x', 'yz', 'ж', oneOf(SIGNS)]).repeat(random(longest))
      let text = ''
      for (const length = random(oneOf([500, 20_000, 80_000])); text.length < length; )
        text += body() + some(random(200) ? 2 : 300, () => oneOf(signs)).join('')
      const input = random(2) ? text : new TextEncoder().encode(text)
      const options = { unmatched: oneOf(['token', 'skip'] as const), keepSkipped: !random(4), eager: !random(2) }
      const [want, got] = [
        exact.tokenize(input, { ...options, scalar: true } as object),
        lexer.tokenize(input, options),
      ]
      const what = `turn ${turn} of ${show(spec)} with ${show(options)}`
      for (const key of ['starts', 'ends', 'kinds'] as const) {
        const [wanted, found] = [want[key], got[key]]
        const at = wanted.findIndex((value, index) => value !== found[index])
        if (at >= 0) differ(`token ${at}, ${what}`, want.at(at), got.at(at))
      }
      const [wantedEnd, end] = [want, got].map(({ length, mode, stack }) => show([length, mode, stack]))
      if (wantedEnd !== end) differ(`the end, ${what}`, wantedEnd, end)
    }
  })
}
