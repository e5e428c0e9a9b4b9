// Pieces are a few units long here, so seams and checkpoints fall inside every construct.

import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import fc from 'fast-check'
import { test } from 'vitest'
import javascript from '../../examples/javascript.json' with { type: 'json' }
import { EditedText } from '../../src/document/document.js'
import { openDocument } from '../../src/document/index.js'
import { compile, type Lexer, type ScanOptions, type Spec } from '../../src/index.js'
import { programOf } from '../../src/runtime/scan/lexer.js'
import cases from '../cases.json' with { type: 'json' }
import type { Case } from '../support/cases.js'
import { share } from '../support/effort.js'
import { grow, recipe, seeded } from '../support/random-input.js'
import { tamePattern, wildPattern } from '../support/random-pattern.js'
import { optionsFor, randomDrafts, randomSpec } from '../support/random-spec.js'
import { Model } from './model.js'

/** For a longer run: `SEED=7 SCALE=20 npx vitest run test/document`. */
const SEED = Number(process.env.SEED ?? 1)
const SCALE = Number(process.env.SCALE ?? 1)

function play(lexer: Lexer, text: string, options: ScanOptions, pieceSize: number, seed: number, steps: number) {
  const document = new EditedText(programOf(lexer), text, options, pieceSize)
  new Model(lexer, document, text, options).play(seeded(seed), steps, `${text}\ufeff\r\n🦀`)
}

/** A spec with a hook has no checkpoints, so most runs do without. JSON leaves functions out. */
const withoutHooks = (spec: Spec): Spec =>
  JSON.parse(
    JSON.stringify(spec, (_, value) => (value instanceof RegExp ? { regex: value.source, flags: value.flags } : value)),
  )

const wild = randomSpec(wildPattern(false, 1), { fenced: true })
const tame = randomSpec(tamePattern, { fenced: true })
const unfenced = randomSpec(tamePattern)
const hosted = randomSpec(wildPattern(true, 1), { fenced: true, strategies: ['longest', 'first'] })

test.each([
  ['the whole syntax', wild.map(withoutHooks), false, 40],
  ['rules that read far', tame.map(withoutHooks), true, 30],
  ['rules that no fence stops', unfenced.map(withoutHooks), false, 20],
  ['hooks', tame, true, 12],
  ['host patterns', hosted, false, 12],
])('random edits under %s', (_, specs, runs, numRuns) => {
  const property = fc.property(
    specs,
    recipe(1500),
    randomDrafts('token', 'token', 'token', 'skip', 'throw'),
    fc.constantFrom(1, 2, 7, 40, 200),
    fc.constantFrom('auto' as const, 'lazy' as const),
    (spec, recipe, draft, pieceSize, engine) => {
      const text = grow({ ...recipe, malformed: false }, runs) as string
      play(compile(spec, { engine }), text, optionsFor(spec, draft), pieceSize, recipe.seed, 20)
    },
  )
  fc.assert(property, { seed: SEED, numRuns: share(numRuns * SCALE), endOnFailure: true })
})

test('random edits of the cases of the suite', () => {
  for (const [index, { spec, runs = [], refused }] of (cases as unknown as Case[]).entries()) {
    const text = runs.flatMap(({ input }) => (typeof input === 'string' && input.length < 200 ? [input] : [])).join('')
    if (refused || !text) continue
    const long = text.repeat(Math.ceil(400 / text.length))
    play(compile(spec), long, { unmatched: 'token' }, 1 + (index % 5), SEED + index, 8 * SCALE)
  }
})

// Unfenced, so a rule can read to the end of the text and fail, and an edit can change a token far before it.
const FAR: Spec = {
  modes: {
    code: {
      heading: /^#/m,
      last: /a$/,
      afterCrab: /(?<=🦀)a/u,
      word: /\b(?<first>a)a*(?!b{3})/,
      comment: { match: /<[^]*?>/, skip: true },
      less: '<',
      space: { match: /\r\n|[ \r\n]/, skip: true },
      open: { match: '{', push: 'code' },
      close: { match: '}', pop: true, skip: true },
      quote: { match: '"', push: 'string', more: true },
    },
    string: {
      part: { match: /[ab \r\n]/, more: true },
      hole: { match: '{', push: 'code' },
      raw: { match: /(?<mark>#)/, next: 'code' },
      string: { match: '"', pop: true },
    },
  },
}

// Each of these decides by text that may be far away: a side scan, a peek, the end of an `until`, the end of the input.
const AHEAD: Spec = {
  modes: {
    code: [
      { type: 'call', match: /a+(?=[ b\r\n]*\()/ },
      { type: 'loose', match: /(?<b>b)(?![^>]*#)/ },
      { type: 'tag', match: /<[^>]*>/, peek: true, push: 'tag' },
      { type: 'raw', match: /#(a*)/, until: '$1#' },
      { type: 'either', match: /\{(?:(?<a>a)(?=[^}]*\()|a)/, until: '$<a>}' },
      { type: 'quote', match: '"', more: true, next: 'tag', push: 'string' },
      { type: 'other', match: /[ab (<]|\r\n?|\n/ },
      { type: 'end', atEnd: true },
    ],
    tag: [
      { type: 'close', match: '>', pop: true },
      { type: 'out', match: '}', pop: 2 },
      { type: 'back', match: '#', peek: true, next: 'code' },
      { type: 'inner', match: /[^>}#]/u, skip: true },
    ],
    string: [
      { type: 'part', match: /[^"(]/u, more: true },
      { type: 'string', match: '"', pop: true },
      { type: 'unclosed', atEnd: true, pop: true },
    ],
  },
}

test.each<[string, Spec, ScanOptions[]]>([
  ['rules that read to the end', FAR, [{ only: ['word', 'string'] }, { mode: 'string', stack: ['code', 'string'] }]],
  ['peeks, long lookahead, until and atEnd', AHEAD, [{ unmatched: 'throw' }, { unmatched: 'skip', keepSkipped: true }]],
])('random edits under %s', (_, spec, optionSets) => {
  const lexer = compile(spec, { hostPatterns: false })
  const property = fc.property(
    fc.nat(),
    fc.subarray([...'<>{}"#(🦀\ufeff']),
    fc.constantFrom(3, 16, 100),
    fc.constantFrom({}, ...optionSets),
    (seed, marks, pieceSize, options) => {
      const random = seeded(seed)
      const letters = [...'aabb  \r\n'.repeat(1 + random(40)), ...marks]
      const text = Array.from({ length: 1500 }, () => letters[random(letters.length)]).join('')
      play(lexer, text, { unmatched: 'token', ...options }, pieceSize, seed, 25)
    },
  )
  fc.assert(property, { seed: SEED, numRuns: share(30 * SCALE), endOnFailure: true })
})

test('random edits of real JavaScript, in pieces of the real size', () => {
  const lexer = compile(javascript as Spec)
  const text = readFileSync(createRequire(import.meta.url).resolve('moo'), 'utf8').repeat(3)
  for (let round = 0; round < SCALE; round++) {
    const model = new Model(lexer, openDocument(lexer, text), text, { unmatched: 'token' })
    model.play(seeded(SEED + round), 40, '}`a`/*"\'*/{}//\r\n${')
  }
})
