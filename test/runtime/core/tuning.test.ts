// A table is tuned as it is used. Each kind of tuning must come about, must keep its work out of the slow paths, and must
// leave the tokens as the exact loop finds them. The core's own counters tell, so nothing is timed.

import { describe, expect, test } from 'vitest'
import { compile } from '../../../src/index.js'
import { getCore } from '../../../src/runtime/core/core.js'
import { PAIRS, POP_LOG, TROUBLES } from '../../../src/table/layout.js'
import { share } from '../../support/effort.js'
import { seeded } from '../../support/random-input.js'

const LENGTH = 300_000
const space = { match: / +/, skip: true }

function mix(phrases) {
  const random = seeded(phrases.length)
  let text = ''
  while (text.length < LENGTH) text += phrases[random(phrases.length)]
  return text
}

/** A counter of the table that the core last read. */
const counter = (field) => getCore().words[getCore().words[field] >> 2]

/** How much a counter grows during one scan, with no tuning on the way. */
function growth(field, lexer, text, options) {
  lexer.tokenize(text.slice(0, 1000), options)
  const before = counter(field)
  lexer.tokenize(text.slice(0, 20_000), options)
  return counter(field) - before
}

const CASES = {
  rollback: [TROUBLES, { rules: { real: /\d+\.\d+/, int: /\d+/, op: ['..', '.'], space } }, ['1..5 ', '2.5 ', '7. ']],
  'a long lookahead': [
    TROUBLES,
    { rules: { call: /\p{L}+(?= *\()/u, name: /\p{L}+/u, open: '(', space } },
    ['f  (', 'é(', 'ab  ', '中 '],
  ],
  'a search': [TROUBLES, { rules: { mail: /\w+@\w+/ } }, ['some ', 'words, ', 'a@b ', 'c@ ']],
  'pops that the next character tells apart': [
    POP_LOG,
    {
      modes: {
        text: { word: /[a-z]+/, open: { match: '{', push: 'code' }, quote: { match: '"', next: 'quoted' } },
        quoted: { digits: /\d+/, open: { match: '{', push: 'code' }, quote: { match: '"', next: 'text' } },
        code: { name: /[a-z]+/, close: { match: '}', pop: true } },
      },
    },
    ['{a}bc', '"{d}12"e', 'f'],
  ],
} as const

describe.each(Object.entries(CASES))('%s', (_, [field, spec, phrases]) => {
  const text = mix(phrases)
  const options = { unmatched: 'skip' } as const

  test('leaves the slow path once the table is tuned', () => {
    const lexer = compile(spec, { engine: 'dense' })
    const plain = growth(field, lexer, text, options)
    expect(plain).toBeGreaterThan(500)
    for (let round = 0; round < 10; round++) lexer.tokenize(text, options)
    expect(getCore().words[PAIRS]).not.toBe(0)
    expect(growth(field, lexer, text, options)).toBeLessThan(plain / 50)
  })

  test.each([text, new TextEncoder().encode(text)].map((input) => [typeof input, input]))(
    'gives the same tokens before, while and after it is tuned (%s)',
    (_, input) => {
      const hash = (lexer, options) => {
        const { kinds, starts, ends } = lexer.tokenize(input, options)
        return kinds.reduce((sum, kind, i) => (Math.imul(sum, 31) + kind + 7 * starts[i] + 131 * ends[i]) | 0, 0)
      }
      const expected = hash(compile(spec, { engine: 'dense' }), { ...options, scalar: true })
      const lexer = compile(spec, { engine: 'dense' })
      for (let round = 0; round < 10; round++) expect(hash(lexer, options)).toBe(expected)
    },
  )
})

test('an unmatched run goes on through a token whose long lookahead fails', () => {
  const lexer = compile({ rules: { t: /x(?=a+a)/ } }, { engine: 'dense' })
  for (const text of ['xaa', '??xa', '??xa?', `??xa${'?'.repeat(5000)}`, '??xa']) {
    const tokens = lexer.tokenize(text, { unmatched: 'token', eager: true })
    expect(tokens.text(0)).toBe(text === 'xaa' ? 'x' : text)
  }
})

// Far more specs and text than the oracle has time for, on so few letters that rules fail and overlap all the time.
test('tuned lanes agree with the exact loop on dense conflicts', () => {
  const first = Number(process.env.SEED ?? 1)
  for (let seed = first; seed < first + Number(process.env.ROUNDS ?? 1) * share(150); seed++) {
    const random = seeded(seed)
    const oneOf = (choices) => choices[random(choices.length)]
    const some = (most, make) => Array.from({ length: 1 + random(most) }, make)
    const atom = () => oneOf(['a', 'b', 'c', 'é', '[ab]', '[^a]', '[bc]'])
    const run = (most) => some(most, () => atom() + oneOf(['', '', '', '+', '*', '?'])).join('')
    const look = () => oneOf(['', '', `(?${oneOf('=!')}${atom()}*${run(2)}${atom()})`, `(?:${atom()}${run(2)})?`])
    const move = () =>
      oneOf([{}, {}, {}, { skip: true }, { more: true }, { next: 'n' }, { push: oneOf('mn') }, { pop: true }])
    const rules = () => some(3, (_, i) => ({ type: `t${i}`, match: new RegExp(atom() + run(2) + look()), ...move() }))
    const spec = { modes: { m: rules(), n: rules() } }
    const [tuned, exact] = [0, 1].map(() => compile(spec, { engine: 'dense' }))
    for (let turn = 0; turn < 12; turn++) {
      const text = some(oneOf([12, 200, 8000]), () => oneOf('aabbcé?')).join('')
      const input = random(2) ? text : new TextEncoder().encode(text)
      const unmatched = oneOf(['token', 'token', 'skip', 'throw'])
      const outcome = (lexer, options) => {
        try {
          const { kinds, starts, ends, mode, stack } = lexer.tokenize(input, { unmatched, ...options })
          return `${kinds} ${starts} ${ends} ${mode} ${stack}`
        } catch ({ code, offset }) {
          return `${code} ${offset}`
        }
      }
      const agrees = outcome(tuned, { eager: true }) === outcome(exact, { scalar: true })
      expect(agrees, `seed ${seed}, turn ${turn}`).toBe(true)
    }
  }
})
