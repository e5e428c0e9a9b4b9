// Random specs and scan options.

import fc from 'fast-check'
import type { ScanOptions } from '../../src/contract/lexer.js'
import type { Spec, Strategy } from '../../src/contract/spec.js'
import { FENCE } from './oracle.js'
import { type Draft, render } from './random-pattern.js'

const LITERALS = ['a', 'b', 'ab', 'c', ' ', 'aab', '\n', '\r\n', '\r', 'é', '🦀', 'k', '𐐀', 'σ', '1', 'abcab']

/** Last rules that take what is left, so that some specs meet few errors and stay on the fast path. */
const LEFTOVERS = [[], [FENCE], [{ regex: '[^]', flags: 'u' }], [{ regex: '[^]' }]]

/** Every rule named `raw` has this hook. It takes the text up to and including the next `b` or fence. */
const extend = (rest: string) => rest.search(/[b~]/) + 1 || undefined

export interface SpecShape {
  fenced?: boolean
  strategies?: Strategy[]
}

/** Every spec has modes, named m0, m1 and m2, and so every mode that a test enters has a name. */
export function randomSpec(pattern: fc.Arbitrary<Draft>, shape: SpecShape = {}): fc.Arbitrary<Spec> {
  const { fenced = false, strategies = ['longest', 'longest', 'first', 'posix'] } = shape
  const rule = fc.record({
    match: fc.oneof({ weight: 1, arbitrary: fc.constantFrom(...LITERALS) }, { weight: 2, arbitrary: pattern }),
    report: fc.constantFrom('', '', '', '', '', 'skip', 'skip', 'more'),
    action: fc.constantFrom('', '', '', 'push', 'pop', 'next'),
    target: fc.nat(2),
    ignoreCase: fc.constantFrom(false, false, false, true),
    name: fc.constantFrom(...'aabbccddeeff', 'raw'),
  })
  const mode = fc.record({ rules: fc.array(rule, { minLength: 1, maxLength: 5 }), rest: fc.constantFrom(...LEFTOVERS) })

  return fc
    .tuple(fc.array(mode, { minLength: 1, maxLength: 3 }), fc.constantFrom(...strategies))
    .map(([modes, strategy]) => {
      const written = modes.map(({ rules, rest }) => [
        ...rules.map(({ match, report, action, target, ignoreCase, name }) => ({
          type: name,
          ...(name === 'raw' && { extend }),
          match: typeof match === 'string' ? match : render(match, { fenced, greedyOnly: strategy === 'posix' }),
          ...(ignoreCase && typeof match === 'string' && { ignoreCase }),
          ...(report && { [report]: true }),
          ...(action && modes.length > 1 && { [action]: action === 'pop' || `m${target % modes.length}` }),
        })),
        ...rest.map((match) => ({ type: 'rest', match })),
      ])
      return { strategy, modes: Object.fromEntries(written.map((rules, i) => [`m${i}`, rules])) }
    })
}

export const randomOptions = (...unmatched: ScanOptions['unmatched'][]): fc.Arbitrary<ScanOptions> =>
  fc.record({ unmatched: fc.constantFrom(...unmatched), keepSkipped: fc.boolean(), keepBom: fc.boolean() })
