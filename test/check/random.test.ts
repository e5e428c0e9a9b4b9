// What `check` claims about random specs, against the host's RegExp on every short string.

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../../src/index.js'
import { share } from '../support/effort.js'
import { Oracle } from '../support/oracle.js'
import { wildPattern } from '../support/random-pattern.js'
import { randomSpec } from '../support/random-spec.js'
import { allStrings } from '../support/strings.js'

// Every pattern treats all other characters as it treats the space.
const ALPHABET = 'ab '
const LENGTH = 5
/** Each input with the character before it, if any. */
const INPUTS = ['', ...ALPHABET].flatMap((before) => allStrings(ALPHABET, LENGTH).map((text) => ({ before, text })))

const atom = fc.constantFrom('a', 'b', 'a', 'b', 'ab', '[ab]', '[^a]', '[^]')
const assertion = fc.constantFrom(
  ...['^', '$', '(?=a)', '(?!b)', '(?<=a)', '(?<![ab])', '(?=ab)', '(?!ab)', '(?!b[^a]a)', '(?=b$|aa)'],
  ...['(?=a*b)', '(?![ab]*[^ab])'],
)
const repeat = fc.constantFrom('', '', '', '?', '*', '+', '??', '+?', '{2}')
/** '<' opens an alternative and '>' closes it, so that the test can make each a capturing group. */
const choice = (part) => fc.array(part, { minLength: 2, maxLength: 3 }).map((parts) => `<${parts.join('>|<')}>`)
const sequence = (piece) => fc.array(piece, { minLength: 1, maxLength: 2 }).map((pieces) => pieces.join(''))
const simple = fc.oneof(
  atom,
  assertion,
  fc.tuple(atom, repeat).map(([body, times]) => `(?:${body})${times}`),
)
// No group is in a loop, since a RegExp forgets the groups of all turns but the last.
const group = fc
  .tuple(choice(sequence(simple)), fc.constantFrom('', '', '?', '??'))
  .map(([body, times]) => `(?:${body})${times}`)
const term = fc
  .tuple(fc.oneof(fc.constant(''), simple, group), atom, fc.oneof(fc.constant(''), simple, group))
  .map((parts) => parts.join(''))
const pattern = fc.oneof(term, term, choice(term))
const hostPattern = fc.constantFrom('([ab])\\1', 'a(?=b*(?=ab))', '(?<=ab)a', '[ab]+(?<!ab)')

const plain = (draft) => draft.replace(/(?<!\?)<|>/g, '')
const capturing = (draft) => draft.replace(/(?<!\?)</g, '(').replaceAll('>', ')')

const cases = (patterns, strategies) =>
  fc
    .record({ drafts: fc.array(patterns, { minLength: 1, maxLength: 4 }), strategy: fc.constantFrom(...strategies) })
    .map(({ drafts, strategy }) => ({
      strategy,
      drafts: strategy === 'posix' ? drafts.map((draft) => draft.replace(/([?+])\?/g, '$1')) : drafts,
    }))

const regexes = new Map()

/** Under posix, the first way that leaves the least of the text. */
function match(source, strategy, { before, text }) {
  const tails = strategy === 'posix' ? Array.from(text, (_, left) => `(?=[^]{${left}}$)`) : ['']
  for (const tail of tails) {
    const full = `(?:${source})${tail}`
    const regex = regexes.get(full) ?? regexes.set(full, new RegExp(full, 'uy')).get(full)
    regex.lastIndex = before.length
    const found = regex.exec(before + text)
    if (found) return found
  }
}

/** The rules that only their order decides between, the winner first. */
function leaders({ drafts, strategy }, input) {
  const lengths = drafts.map((draft) => match(plain(draft), strategy, input)?.[0].length ?? 0)
  const least = strategy === 'first' ? 1 : Math.max(1, ...lengths)
  return lengths.flatMap((length, index) => (length >= least ? [`r${index}`] : []))
}

function diagnose({ drafts, strategy }) {
  regexes.clear()
  const found = check({
    strategy,
    rules: Object.fromEntries(drafts.map((draft, i) => [`r${i}`, { regex: plain(draft), flags: 'u' }])),
  })
  expect(found.filter(({ severity, code }) => severity === 'error' || code === 'incomplete')).toEqual([])
  return (wanted) => found.filter(({ code }) => code === wanted)
}

const inputOf = ({ message, example }) => ({ before: /" after "(.)"/.exec(message)?.[1] ?? '', text: example })

/** Longer inputs, to look for what no short one shows. */
const LONG_INPUTS = ['', ...ALPHABET].flatMap((before) => allStrings(ALPHABET, 9).map((text) => ({ before, text })))
const STRATEGIES = ['longest', 'first', 'posix']

test('unreachable rules, overlaps and unmatched characters are exactly those of brute force', () => {
  const seen = { 'unreachable-rule': 0, overlap: 0, 'unmatched-characters': 0 }
  const property = fc.property(cases(pattern, STRATEGIES), (spec) => {
    const found = diagnose(spec)
    for (const code of Object.keys(seen)) seen[code] += found(code).length
    const outcomes = INPUTS.map((input) => ({ input, rules: leaders(spec, input) })).filter(({ rules }) => rules.length)
    const occurs = (holds) =>
      outcomes.some(({ input, rules }) => holds(rules, input)) ||
      LONG_INPUTS.some((input) => holds(leaders(spec, input), input))

    const unreachable = found('unreachable-rule').map(({ rule }) => rule)
    for (const name of spec.drafts.map((_, index) => `r${index}`)) {
      if (unreachable.includes(name)) expect(outcomes.find(({ rules }) => rules[0] === name)).toBeUndefined()
      else
        expect(
          occurs(([winner]) => winner === name),
          name,
        ).toBe(true)
    }
    for (const loss of found('unreachable-rule').filter(({ example }) => example)) {
      expect(leaders(spec, inputOf(loss))[0]).toBe(loss.other)
      expect(match(plain(spec.drafts[loss.rule.slice(1)]), spec.strategy, inputOf(loss))).toBeTruthy()
    }

    for (const overlap of found('overlap')) {
      const [winner, ...losers] = leaders(spec, inputOf(overlap))
      expect([winner, losers.includes(overlap.rule)]).toEqual([overlap.other, true])
    }
    const shortest = new Map(found('overlap').map(({ other, rule, example }) => [`${other} ${rule}`, example.length]))
    const missed = outcomes.filter(({ input, rules: [winner, ...losers] }) =>
      losers.some(
        (loser) => !unreachable.includes(loser) && !(shortest.get(`${winner} ${loser}`) <= input.text.length),
      ),
    )
    expect(missed).toEqual([])

    const unmatched = new RegExp(
      /start with (\[.*\]);/.exec(found('unmatched-characters')[0]?.message)?.[1] ?? '[]',
      'u',
    )
    for (const character of ALPHABET) {
      const starts = (rules, { text }) => rules.length > 0 && text[0] === character
      if (unmatched.test(character)) expect(outcomes.find(({ input, rules }) => starts(rules, input))).toBeUndefined()
      else expect(occurs(starts), character).toBe(true)
    }
  })
  fc.assert(property, { seed: 5, numRuns: share(300) })
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(share(50))
})

test('the dead alternatives are exactly those that no match goes through', () => {
  let seen = 0
  const flat = fc.oneof(
    choice(fc.tuple(simple, atom, simple).map((parts) => parts.join(''))),
    fc.tuple(simple, atom, group, simple).map((parts) => parts.join('')),
  )
  const property = fc.property(cases(flat, STRATEGIES), ({ drafts: [draft], strategy }) => {
    const found = diagnose({ drafts: [draft], strategy })
    if (found('unreachable-rule').length) return
    const dead = found('dead-alternative').map(({ message }) => Number(/^alternative (\d)/.exec(message)[1]))
    seen += dead.length
    for (let number = 1; number < draft.split('>').length; number++) {
      const takes = (input) => match(capturing(draft), strategy, input)?.[number] !== undefined
      if (dead.includes(number)) expect(INPUTS.find(takes)).toBeUndefined()
      else expect(INPUTS.some(takes) || LONG_INPUTS.some(takes), `alternative ${number}`).toBe(true)
    }
  })
  fc.assert(property, { seed: 5, numRuns: share(400) })
  expect(seen).toBeGreaterThan(share(50))
})

test('a host pattern or a long lookbehind causes no false claim', () => {
  let seen = 0
  const property = fc.property(cases(fc.oneof(pattern, hostPattern), ['longest', 'first']), (spec) => {
    const found = diagnose(spec)
    const winners = new Set(INPUTS.map((input) => leaders(spec, input)[0]))
    expect(found('unreachable-rule').filter(({ rule }) => winners.has(rule))).toEqual([])
    for (const claim of [...found('overlap'), ...found('unreachable-rule')].filter(({ example }) => example)) {
      expect(leaders(spec, inputOf(claim))[0]).toBe(claim.other)
      seen += Number(found('host-pattern').length > 0 || /<[=!]ab/.test(JSON.stringify(spec)))
    }
  })
  fc.assert(property, { seed: 5, numRuns: share(300) })
  expect(seen).toBeGreaterThan(share(10))
})

test('over the whole syntax, each example goes to the rule named, and no unreachable rule wins', () => {
  const texts = allStrings(['a', 'b', 'K', '\n', 'é', '🦀'], 3).slice(1)
  let seen = 0
  const property = fc.property(randomSpec(wildPattern(false, 1)), (whole) => {
    const rules = whole.modes.m0.map(({ match, ignoreCase }, index) => ({ type: `r${index}`, match, ignoreCase }))
    const spec = { strategy: whole.strategy, rules }
    const oracle = new Oracle(spec)
    const winner = (text) => oracle.step(text, oracle.begin({}), {}).type
    const found = check(spec)
    const winners = new Set(texts.map(winner))
    expect(found.filter(({ code, rule }) => code === 'unreachable-rule' && winners.has(rule))).toEqual([])
    for (const { code, other, example, message } of found) {
      if (
        code === 'slow-path' ||
        example === undefined ||
        message.includes('" after "') ||
        message.startsWith('alternative')
      )
        continue
      expect(winner(example), message).toBe(other)
      seen++
    }
  })
  fc.assert(property, { seed: 5, numRuns: share(200) })
  expect(seen).toBeGreaterThan(share(100))
})
