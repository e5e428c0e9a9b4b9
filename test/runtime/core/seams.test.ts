// The fast path cuts its work into lanes, blocks, windows and result pages. These tests slide awkward text over the
// seams. They take the sizes from the library only to aim, so that they still hit when the sizes are tuned.

import { describe, expect, test } from 'vitest'
import * as spanlex from '../../../src/index.js'
import { BLOCK, LANES, SHORT_LANE, WINDOW } from '../../../src/table/memory.js'
import { IS_FULL, slow } from '../../support/effort.js'
import { seeded, someChunkings } from '../../support/random-input.js'
import { Subject } from '../../support/runner.js'

const calls = { open: { match: '{', push: 'block' }, close: { match: '}', pop: true } }
const template = new Subject(spanlex, {
  modes: {
    code: {
      space: { match: /\s+/, skip: true },
      name: /\p{L}+/u,
      real: /\d+\.(?!\.)\d*(?:e\d+)?/,
      int: /\d+/,
      op: ['.', '...', '/', '*', '-'],
      comment: /\/\*[^]*?\*\//,
      heading: /^#+$/m,
      unit: /(?<=\d)%\B/,
      tick: { match: '`', push: 'text' },
      quote: { match: '"', more: true, push: 'quoted' },
      ...calls,
    },
    block: { inBlock: /\p{L}+/u, $include: 'code' },
    text: { chars: /[^`{]+/, tick: { match: '`', pop: true }, open: calls.open },
    quoted: { part: { match: /[^"\\]|\\./u, more: true }, string: { match: '"', pop: true } },
  },
})

const PROBES = {
  'wide characters': 'é中𐐀a ',
  'lone surrogates and errors': '?\ud800a🦀\udc00',
  rollbacks: '1..2.5e.a',
  'line ends and anchors': '\r\n#\r1% ',
  'pops to several callers': '{a}b`{c{}d}e`',
  more: '"é\\"a"b',
}

const check = (subject, input, phase, stride = 1) =>
  expect(
    subject.check(
      input,
      { unmatched: 'token', keepSkipped: phase % 2 === 1 },
      { chunkings: someChunkings(phase), stride, phase },
    ),
  ).toBeGreaterThan(0)

const filler = (length) => `${'w'.repeat(499)} `.repeat(1 + length / 500).slice(0, length)

describe.each(Object.entries(PROBES))('%s', (_, probe) => {
  const shifts = Array.from({ length: new TextEncoder().encode(probe).length }, (_, shift) => shift)

  test('across lanes and blocks', () => {
    // A block has many seams, which fall at different places in the probe, so a few shifts are enough.
    for (const shift of [0, 1, 2])
      check(template, filler(shift) + probe.repeat((1.2 * BLOCK) / probe.length), shift, 17)
  })

  test('at every phase of a window', () => {
    for (const shift of shifts)
      check(template, filler(WINDOW - 200 + shift) + probe.repeat(400 / probe.length), shift, 17)
  })
})

test('inputs that end near the end of a short lane', () => {
  const text = 'ab 1..2 {c}`d`\n'.repeat(SHORT_LANE)
  for (let lanes = 1; lanes <= LANES + 1; lanes++)
    for (let length = lanes * SHORT_LANE - 4; length <= lanes * SHORT_LANE + 4; length++)
      check(template, text.slice(0, length), length, 29)
})

test.each([SHORT_LANE, BLOCK, WINDOW, 2 * WINDOW])(
  'a rule that reads %i units and then fails, or does not',
  (length) => {
    const body = `${'é1 '.repeat(20)}${filler(length)}`
    for (const [i, text] of [`a /*${body}`, `a /*${body}*/b`, `a "${body}`, `a ${'?'.repeat(length)}b`].entries())
      check(template, text, i, 7)
  },
)

test('lanes that guess wrong and never fall into step', () => {
  const subject = new Subject(spanlex, { rules: { quoted: /"[^"]*"/, three: /a{3}/, a: 'a' } })
  for (const [i, text] of ['"a"a'.repeat(5000), `a${'"'.repeat(20_000)}`, 'a'.repeat(20_000)].entries())
    check(subject, text, i, 7)
})

test('a mode stack that grows over several blocks and then unwinds past empty', () => {
  check(template, `${'{a`'.repeat(3000)}${'`b}'.repeat(3000)}}}c`, 0, 7)
})

slow('more tokens than a page holds', () => {
  check(template, '-é\n*'.repeat(23_000), 0, 17)
})

test.each([65_535, 65_536, 65_537, 131_073])('exactly %i tokens', (length) => {
  const tokens = template.lexers.get('dense').tokenize('-'.repeat(length))
  expect([tokens.length, tokens.at(-1)?.start, tokens.toArrays().ends.at(-1)]).toEqual([length, length - 1, length])
})

test.each([58, 61, 62, 63, ...(IS_FULL ? [126, 300] : [])])('%i classes of non-ASCII characters', (classes) => {
  const letters = Array.from({ length: classes }, (_, i) => String.fromCodePoint([0xc0, 0x4e00, 0x20000][i % 3] + i))
  const rules = letters.map((letter, i) => ({
    type: `t${i}`,
    match: [letter, `${letter}a${letters[(i * 7) % classes]}`],
  }))
  const subject = new Subject(spanlex, { rules: [...rules, { type: 'a', match: /a+/ }] })
  const random = seeded(classes)
  const phrase = () => [...rules[random(classes)].match, 'a', 'a', 'ж'][random(5)]
  check(subject, Array.from({ length: 5000 }, phrase).join(''), classes, 11)
})

slow('more kinds than a byte holds, and thousands of states', () => {
  const random = seeded(1)
  const word = () => Array.from({ length: 3 + random(6) }, () => 'abcdefghijklmnopqrstuvwxyz'[random(26)]).join('')
  const words = [...new Set(Array.from({ length: 600 }, word))]
  const rules = words.map((match) => ({ type: match, match, ignoreCase: true }))
  const subject = new Subject(spanlex, {
    rules: [...rules, { type: 'name', match: /\w+/ }, { type: 'gap', match: ' ' }],
  })
  const input = Array.from({ length: 1500 }, () => (random(4) ? words[random(words.length)].toUpperCase() : word()))
  check(subject, input.join(' '), 0, 7)
})
