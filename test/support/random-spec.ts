// Random specs and scan options.

import fc from 'fast-check'
import type { ScanOptions } from '../../src/contract/lexer.js'
import type { ListedRule, RuleOptions, Spec, Strategy } from '../../src/contract/spec.js'
import { flatten } from './flatten.js'
import { FENCE } from './oracle.js'
import { type Draft, render } from './random-pattern.js'

const LITERALS = ['a', 'b', 'ab', 'c', ' ', 'aab', '\n', '\r\n', '\r', 'é', '🦀', 'k', '𐐀', 'σ', '1', 'abcab']

/** Last rules that take what is left, so that some specs meet few errors and stay on the fast path. */
const LEFTOVERS = [[], [FENCE], [{ regex: '[^]', flags: 'u' }], [{ regex: '[^]' }]]

/** Every rule named `raw` has this hook. It takes the text up to and including the next `b` or fence, or all of an even length. */
const extend = (rest: string, _: string, isEnd: boolean) =>
  rest.search(/[b~]/) + 1 || (isEnd && rest.length % 2 === 0 ? rest.length : undefined)

const MOVES = ['push', 'push', 'pop', 'pop', 'next', 'next', 'pop pop', 'next push', 'pop push', 'pop next push']
const CLOSERS = ['b', FENCE, FENCE, 'aab', '\n', '$&', '$1', 'a$1', '\ufffd', '\ud83e']

function moveOf(move: string, targets: number[], modes: number): Pick<RuleOptions, 'pop' | 'next' | 'push'> {
  const keys = move.split(' ')
  const [next, push] = targets.map((target) => `m${target % modes}`)
  const pops = keys.filter((key) => key === 'pop').length
  return {
    ...(pops > 0 && { pop: pops > 1 ? pops : true }),
    ...(keys.includes('next') && { next }),
    ...(keys.includes('push') && { push }),
  }
}

export interface SpecShape {
  fenced?: boolean
  strategies?: Strategy[]
}

/** Every spec has modes, named m0, m1 and m2, and so every mode that a test enters has a name. */
export function randomSpec(pattern: fc.Arbitrary<Draft>, shape: SpecShape = {}): fc.Arbitrary<Spec> {
  const { fenced = false, strategies = ['longest', 'longest', 'first', 'posix'] } = shape
  const rule = fc.record({
    match: fc.oneof({ weight: 1, arbitrary: fc.constantFrom(...LITERALS) }, { weight: 2, arbitrary: pattern }),
    report: fc.constantFrom('', '', '', '', '', '', 'skip', 'skip', 'more', 'peek'),
    move: fc.oneof(fc.constant(''), fc.constantFrom(...MOVES)),
    targets: fc.tuple(fc.nat(2), fc.nat(2)),
    ignoreCase: fc.constantFrom(false, false, false, true),
    name: fc.constantFrom(...'aabbccddeeff', 'raw', 'until'),
    closer: fc.constantFrom(...CLOSERS),
  })
  const mode = fc.record({
    rules: fc.array(rule, { minLength: 1, maxLength: 5 }),
    rest: fc.constantFrom(...LEFTOVERS),
    /** The last mode takes what is left itself, and the others may hand it on. */
    handsOn: fc.constantFrom('', '', '', 'next', 'push'),
    end: fc.constantFrom<object[]>([], [], [], [{}], [{ skip: true }], [{ pop: true }]),
  })

  return fc
    .tuple(fc.array(mode, { minLength: 1, maxLength: 3 }), fc.constantFrom(...strategies))
    .map(([modes, strategy]) => {
      const greedyOnly = strategy === 'posix'
      const written = modes.map(({ rules, rest, handsOn, end }, index): ListedRule[] => [
        ...rules.map(({ match, report, move, targets, ignoreCase, name, closer }) => {
          const moves = moveOf(move, targets, modes.length)
          const regex = typeof match === 'string' ? undefined : render(match, { fenced, greedyOnly })
          const hasTail = name === 'raw' || name === 'until'
          const mayPeek = !hasTail && (moves.pop || moves.push || (moves.next ?? `m${index}`) !== `m${index}`)
          const until = regex ? closer : closer.replace('1', '&')
          const isWrapped = regex && name === 'until' && until.includes('$1')
          return {
            type: name,
            ...(name === 'raw' && { extend }),
            ...(name === 'until' && { until }),
            match: isWrapped ? { ...regex, regex: `(${regex.regex})` } : (regex ?? (match as string)),
            ...(ignoreCase && !regex && { ignoreCase }),
            ...(report && (report !== 'peek' || mayPeek) && { [report]: true }),
            ...moves,
          }
        }),
        ...rest.map((match) => ({
          type: 'rest',
          match,
          ...(handsOn && index + 1 < modes.length && { peek: true, [handsOn]: `m${index + 1}` }),
        })),
        ...end.map((options) => ({ type: 'end', atEnd: true, ...options })),
      ])
      // A long start mode has its first rules beside the modes.
      const added = written[0].length > 5 && { rules: written[0].splice(0, 2) }
      return { strategy, ...added, modes: Object.fromEntries(written.map((rules, i) => [`m${i}`, rules])) }
    })
}

/** Scan options, with numbers in place of the names that only a spec can give. */
export interface OptionsDraft extends Pick<ScanOptions, 'unmatched' | 'keepSkipped' | 'keepBom'> {
  only?: number[]
  /** The stack, and then the mode. */
  modes?: number[]
}

export const randomOptions = (...unmatched: ScanOptions['unmatched'][]): fc.Arbitrary<ScanOptions> =>
  fc.record({ unmatched: fc.constantFrom(...unmatched), keepSkipped: fc.boolean(), keepBom: fc.boolean() })

export function randomDrafts(...unmatched: ScanOptions['unmatched'][]): fc.Arbitrary<OptionsDraft> {
  const picks = fc.oneof(fc.constant(undefined), fc.constant(undefined), fc.array(fc.nat(11), { maxLength: 5 }))
  return fc
    .tuple(randomOptions(...unmatched), picks, picks)
    .map(([options, only, modes]) => ({ ...options, only, modes }))
}

export function optionsFor(spec: Spec, { only, modes: picks, ...options }: OptionsDraft): ScanOptions {
  const { modes } = flatten(spec)
  const types = [...new Set([...modes.values()].flat().map(({ type }) => type)), '$error']
  const stack = picks?.map((pick) => [...modes.keys()][pick % modes.size])
  return {
    ...options,
    ...(only && { only: only.map((pick) => types[pick % types.length]) }),
    ...(stack && { mode: stack.pop(), stack }),
  }
}
