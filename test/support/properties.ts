// The random properties. `npm test` runs each a fixed number of times; `npm run fuzz` runs them for as long as asked.

import fc from 'fast-check'
import type { Spec } from '../../src/contract/spec.js'
import { operations, play } from './cursor-model.js'
import { cutsEvery } from './drivers.js'
import type { Source } from './expected.js'
import { forgedParts, forgedTables } from './forged-tables.js'
import { failurePlaces } from './random-failure.js'
import { grow, recipe, shortInput, shortText, someChunkings } from './random-input.js'
import { interruptions } from './random-interruptions.js'
import { loopsOfEveryLength } from './random-loops.js'
import {
  behindPattern,
  canBeEmpty,
  groupedPattern,
  manyGroupsPattern,
  render,
  tamePattern,
  wildPattern,
} from './random-pattern.js'
import { searches } from './random-search.js'
import { optionsFor, randomDrafts, randomSpec } from './random-spec.js'
import { type Library, optionsOf, Subject } from './runner.js'
import { clip, differ, Mismatch, show } from './verifier.js'

export interface Property {
  name: string
  /** About a second's worth, in the tests and in one round of the fuzzer. */
  runs: number
  property: fc.IProperty<unknown[]>
}

const anyOptions = randomDrafts('token', 'token', 'token', 'skip', 'throw')
const recovering = randomDrafts('token', 'token', 'skip')
const noPosix = { strategies: ['longest' as const, 'first' as const] }
const fewChunkings = (length: number) => [cutsEvery(1, length), [length >> 1], cutsEvery(3, length)]

export function propertiesOf(library: Library): Property[] {
  const short = (spec: fc.Arbitrary<Spec>, host: boolean) =>
    fc.property(spec, fc.array(shortInput, { minLength: 1, size: 'small' }), anyOptions, (spec, inputs, draft) => {
      const options = optionsFor(spec, draft)
      const subject = new Subject(library, spec, { host, big: true })
      for (const input of inputs) subject.check(input, options, { chunkings: fewChunkings })
    })

  const long = (spec: fc.Arbitrary<Spec>, maxLength: number, { runs = false, host = false, stride = 3 }) =>
    fc.property(spec, recipe(maxLength), recovering, (spec, recipe, draft) => {
      const options = optionsFor(spec, draft)
      const subject = new Subject(library, spec, { host, big: true, fenced: true })
      subject.check(grow(recipe, runs), options, { chunkings: someChunkings(recipe.seed), stride, phase: recipe.seed })
    })

  const cursor = (spec: fc.Arbitrary<Spec>, input: fc.Arbitrary<Source>, host: boolean) =>
    fc.property(spec, input, anyOptions, operations, (spec, source, draft, moves) => {
      const options = optionsFor(spec, draft)
      const { lexers, oracle } = new Subject(library, spec, { host, big: true, fenced: true })
      const modes = 'modes' in spec ? Object.keys(spec.modes) : []
      // These two bytes could start a UTF-16 mark, which is not the model's business.
      fc.pre(source[0] !== 0xff && source[0] !== 0xfe)
      for (const [engine, lexer] of lexers)
        try {
          play({ library, lexer, oracle, modes, source, options: optionsOf(engine, options) }, moves)
        } catch (error) {
          const repro = `spec ${show(spec)}\ninput ${clip(show(source), 600)}\noptions ${show(options)}`
          const what = error instanceof Mismatch ? error.message : (error as Error).stack
          throw new Mismatch(`${engine}: ${what}\n${repro}\noperations ${show(moves)}`)
        }
    })

  const onePattern = fc.property(wildPattern(false, 3), fc.array(shortText, { size: 'medium' }), (draft, inputs) => {
    const subject = new Subject(library, { rules: { t: render(draft) } }, { big: true })
    for (const [phase, input] of inputs.entries())
      subject.check(input, { unmatched: 'token' }, { chunkings: fewChunkings, stride: 11, phase })
  })

  // A second copy of the input gives the closing text a good chance to come.
  const strategy = fc.constantFrom('longest' as const, 'posix' as const)
  const opener = fc.property(groupedPattern, strategy, fc.array(shortText), (draft, strategy, inputs) => {
    const match = render(draft, { greedyOnly: strategy === 'posix' })
    const rules = { raw: { match, until: '$<g0>' }, any: /[^]/u }
    const subject = new Subject(library, { strategy, rules }, { big: true })
    for (const [phase, input] of inputs.entries())
      subject.check(input + input, { unmatched: 'token' }, { chunkings: fewChunkings, stride: 4, phase })
  })

  // Many tokens in one batch take the core's bulk paths, and the core closes all but a rule's first `until`.
  const manyTokens = fc.property(
    manyGroupsPattern(false),
    groupedPattern,
    strategy,
    recipe(600),
    (plain, opening, strategy, recipe) => {
      const [t, match] = [plain, opening].map((draft) =>
        render(draft, { fenced: true, greedyOnly: strategy === 'posix' }),
      )
      const rules = { raw: { match, until: ['~', '$<g0>~', '$<g0>'][recipe.seed % 3] }, t, any: /[^]/u }
      const subject = new Subject(library, { strategy, rules }, { big: true, fenced: true })
      subject.check(
        grow(recipe, false),
        { unmatched: 'token' },
        { chunkings: someChunkings(recipe.seed), stride: 9, phase: recipe.seed },
      )
    },
  )

  // Random specs reach some kinds of tuning only by luck. This one has pops to two callers, rollback, a long lookahead and
  // unmatched text.
  const caller = (letter: string, next: string) => ({
    [letter]: letter,
    open: { match: '(', push: 'call' },
    turn: { match: '!', next },
  })
  const call = { key: /w+(?= *:)/, word: /w+/, sign: ['.', '...', '<=>', ':', ' '], close: { match: ')', pop: true } }
  const modes = { a: caller('a', 'b'), b: caller('b', 'a'), call }
  const calls = fc.array(fc.tuple(fc.integer({ min: 10, max: 40 }), fc.nat(90)), { minLength: 4, maxLength: 8 })
  const tunable = fc.property(calls, (runs) => {
    const input = runs
      .map(([count, size], i) => `(${'w'.repeat(size)}  :w  ..w?<=?<?w)${'ab'[i % 2]}`.repeat(count))
      .join('!')
    const subject = new Subject(library, { modes })
    for (let phase = 0; phase < 3; phase++)
      subject.check(input, { unmatched: 'token' }, { chunkings: someChunkings(phase), stride: 17, phase })
  })

  const emptyMatch = fc.property(wildPattern(false), (draft) => {
    const pattern = render(draft, { mayBeEmpty: true })
    let codes: string[] = []
    try {
      library.compile({ rules: { t: pattern } }, { engine: 'lazy' })
    } catch (error) {
      if (!(error instanceof library.SpecError)) throw error
      codes = error.diagnostics.map(({ code }) => code)
    }
    const expected = canBeEmpty(draft.tree) ? ['empty-match'] : []
    if (show(codes) !== show(expected)) differ(show(pattern), expected, codes)
  })

  const wild = randomSpec(wildPattern(false, 1), { fenced: true })
  const tame = randomSpec(tamePattern, { fenced: true })
  const tameNoPosix = randomSpec(tamePattern, { fenced: true, ...noPosix })
  const hosted = randomSpec(wildPattern(true, 1), { fenced: true, ...noPosix })
  const behinds = randomSpec(behindPattern, { fenced: true })
  const phrases = recipe(3000).map((recipe) => grow(recipe, false))

  const all: [string, number, unknown][] = [
    ['one pattern on many short inputs', 100, onePattern],
    ['until with a group of its pattern', 40, opener],
    ['many tokens with groups and until', 16, manyTokens],
    ['a pattern is refused just when it can match nothing', 300, emptyMatch],
    ['specs on short inputs', 40, short(randomSpec(wildPattern(false)), false)],
    ['specs with host patterns on short inputs', 40, short(randomSpec(wildPattern(true), noPosix), true)],
    ['a spec that is tuned in every way', 4, tunable],
    ['the whole syntax across lanes and blocks', 8, long(wild, 12_000, {})],
    ['rules that read far, across lanes and blocks', 8, long(tame, 12_000, { runs: true })],
    ['host patterns across lanes and blocks', 8, long(hosted, 12_000, { host: true })],
    ['rules that read far, across windows and pages', 2, long(tameNoPosix, 200_000, { runs: true, stride: 7 })],
    ['long lookbehind on short inputs', 15, short(behinds, false)],
    ['long lookbehind across lanes and blocks', 4, long(behinds, 12_000, {})],
    ['loops of every length', 16, loopsOfEveryLength(library)],
    ['searches and lists of words', 40, searches(library, wildPattern(false, 1), 10_000)],
    ['searches across windows', 4, searches(library, tamePattern, 160_000)],
    ['scans that interrupt each other', 4, interruptions(library)],
    ['cursor operations', 30, cursor(wild, fc.oneof(shortInput, phrases), false)],
    ['cursor operations with host patterns', 15, cursor(hosted, phrases, true)],
    ['the places of failures', 60, failurePlaces(library, fewChunkings)],
    ['forged tables', 1500, forgedTables(library)],
    ['tables with forged side scans and actions', 500, forgedParts(library)],
  ]
  return all.map(([name, runs, property]) => ({ name, runs, property: property as Property['property'] }))
}

/** Returns a report of the smallest failure found, or `undefined` if all runs pass. */
export function findFailure({ property }: Property, seed: number, numRuns: number): string | undefined {
  const first = fc.check(property, { seed, numRuns, endOnFailure: true })
  if (!first.failed) return undefined
  // Only shrinking is under a time limit, so that whether a seed passes never depends on the machine.
  const path = first.counterexamplePath ?? undefined
  const shrunk = fc.check(property, { seed, path, numRuns: 1, interruptAfterTimeLimit: 20_000 })
  const { errorInstance: error, counterexample } = shrunk.errorInstance ? shrunk : first
  const what = error instanceof Mismatch ? error.message : (error as Error).stack
  const rest = counterexample?.slice(error instanceof Mismatch ? 1 : 0)
  return `${what}\narguments ${clip(show(rest), 3000)}`
}
