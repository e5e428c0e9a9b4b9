import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { graph, ruleNames } from '../../src/graph/index.js'
import { SpecError } from '../../src/index.js'
import { IS_FULL } from '../support/effort.js'

/** The edges of a drawing as `from -label-> to`, with each state under its label. */
function edges(spec, automaton = 'dfa', more = {}) {
  const dot = graph(spec, { automaton, ...more })
  const label = '\\[label=("(?:[^"\\\\]|\\\\.)*")'
  const names = new Map(
    Array.from(dot.matchAll(new RegExp(`^ +(\\w+) ${label}`, 'gm')), ([, id, text]) => [id, JSON.parse(text)]),
  )
  return Array.from(
    dot.matchAll(new RegExp(`(\\w+) -> (\\w+) ${label}`, 'g')),
    ([, from, to, text]) => `${names.get(from) ?? ''} -${JSON.parse(text)}-> ${names.get(to)}`,
  )
}

test('the DFA is minimal, with compact sets and rule names', () => {
  expect(edges({ rules: { space: { match: /\s+/, skip: true }, keyword: ['if', 'of'], name: /[a-z]+/ } })).toEqual([
    ' --> 0',
    '0 -\\s-> space (skip)',
    '0 -[a-hj-np-z]-> name',
    '0 -[io]-> name',
    'space (skip) -\\s-> space (skip)',
    'name -[a-z]-> name',
    'name -[a-eg-z]-> name',
    'name -f-> keyword',
    'keyword -[a-z]-> name',
  ])
})

test('a rule is drawn as if it were alone, where it is written or in the mode that is asked for', () => {
  const spec = { modes: { a: { word: /[a-z]+/, key: ['if', 'of'] }, b: { $include: 'a', digit: /\d/ } } }
  const alone = [' --> 0', '0 -[io]-> 1', '1 -f-> key']
  expect(edges(spec, 'dfa', { rule: 'key' })).toEqual(alone)
  expect(edges(spec, 'dfa', { rule: 'key', mode: 'b' })).toEqual(alone)
  expect(edges(spec, 'nfa', { rule: 'digit' })).toEqual([' --> 0', '0 -ε1-> 1', '1 -[0-9]-> digit'])
  expect(() => edges(spec, 'dfa', { rule: 'kye' })).toThrow('No rule "kye" to draw; did you mean "key"?')
  expect(() => edges(spec, 'dfa', { rule: 'nothing' })).toThrow(/^No rule "nothing" to draw; the rules are .*key/)
  expect(() => edges(spec, 'dfa', { rule: 'digit', mode: 'a' })).toThrow(RangeError)
  expect(Object.fromEntries(ruleNames(spec))).toEqual({ a: ['word', 'key'], b: ['word', 'key', 'digit'] })
})

test('the DFA shows lookaround and host patterns', () => {
  expect(edges({ rules: { dot: /\.(?!\d)/ } })).toEqual([' --> 0', '0 -.-> dot if next is [^0-9] or end'])
  expect(edges({ rules: { a: /a(?=bc)/ } })).toContain('1 -b-> a, ended 1 back if next is c')
  expect(edges({ rules: { first: /^a/, later: 'a' } })).toEqual([
    ' -after start-> 0',
    ' -after any-> 1',
    '0 -a-> first',
    '1 -a-> later',
  ])
  expect(edges({ rules: { double: /(a)\1/ } })).toEqual([' --> 0', '0 -a-> ask the host'])
})

test('a long lookahead marks a place and goes back to it', () => {
  expect(edges({ rules: { call: /a(?= *\()/, name: 'a' } })).toEqual([
    ' --> 0',
    '0 -a-> name if next is [^ (] or end\ncall if next is (',
    'name if next is [^ (] or end\ncall if next is ( -mark, then space-> 2',
    '2 -back to the mark if next is [^ (] or end-> name',
    '2 -space-> 2',
    '2 -back to the mark if next is (-> call',
  ])
})

test('states that only an error would tell apart are one', () => {
  expect(edges({ rules: { a: /[xy]ab/, dead: /xa[]/ } })).toEqual([' --> 0', '0 -[xy]-> 1', '1 -a-> 2', '2 -b-> a'])
})

test.each(['dfa', 'nfa'])('the %s shows the options of rules', (automaton) => {
  const a = {
    raw: { match: '<', until: '>', pop: 2, next: 'a', push: 'b' },
    look: { match: 'x', peek: true, next: 'b' },
    end: { atEnd: true, skip: true },
  }
  const spec = { modes: { a, b: { x: 'x' } } }
  expect(edges(spec, automaton).map((edge) => edge.replace(/^\d* /, ''))).toEqual(
    expect.arrayContaining([
      '-<-> raw (until ">", pop 2, next a, push b)',
      '-x-> look (peek, next b)',
      '-at the end-> end (skip)',
    ]),
  )
  expect(edges(spec, automaton, { rule: 'end' })).toEqual([' --> 0', ' -at the end-> end (skip)'])
})

test('the NFA numbers its choices in order of preference', () => {
  expect(edges({ rules: { op: /a|b|c(?!de)/ } }, 'nfa')).toEqual([
    ' --> 0',
    '0 -ε1-> 1',
    '1 -ε1-> 2',
    '1 -ε2-> 3',
    '1 -ε3-> 4',
    '2 -a-> op',
    '3 -b-> op',
    '4 -c-> 6',
    '6 -lookahead-> 7',
    '6 -if it fails-> op',
    '7 -d-> 8',
    '8 -e-> lookahead matches',
  ])
})

test('labels are escaped', () => {
  const dot = graph({ modes: { 'm"\0': { '\\N&lt;': /["\\\n\u200b]/ } } }, { automaton: 'dfa' })
  expect(dot).toContain('label="mode m\\"\ufffd"')
  expect(dot).toContain(String.raw`label="\\N&amp;lt;"`)
  expect(dot).toContain(String.raw`label="[\\n\"\\\\\\u200b]"`)
})

test('each mode is a cluster, and one can be chosen', () => {
  const spec = { modes: { main: { open: { match: '(', push: 'inner' } }, inner: { close: { match: ')', pop: true } } } }
  expect(edges(spec)).toEqual([' --> 0', '0 -(-> open (push inner)', ' --> 0', '0 -)-> close (pop)'])
  expect(graph(spec, { automaton: 'nfa', mode: 'inner' }).match(/"mode \w+"/g)).toEqual(['"mode inner"'])
  expect(() => graph(spec, { automaton: 'dfa', mode: 'iner' })).toThrow('Unknown mode "iner"; did you mean "inner"?')
})

test('a mode that matches nothing is its start alone', () => {
  expect(edges({ rules: { never: /[]/ } })).toEqual([' --> 0'])
})

test('a faulty spec, or one too large to draw, is a SpecError', () => {
  expect(() => graph({ rules: { a: /a*/ } }, { automaton: 'dfa' })).toThrow(SpecError)
  const bits = { rules: { bits: /[01]*1[01]{24}/ } }
  expect(() => graph(bits, { automaton: 'dfa' })).toThrow('too large to draw: the limit is 5000 states; draw the NFA')
  expect(edges(bits, 'nfa').at(-1)).toMatch(/-> bits$/)
  expect(() => graph({ rules: { a: /a{6000}/ } }, { automaton: 'nfa' })).toThrow(SpecError)
})

const shipped = IS_FULL ? readdirSync('examples').filter((name) => name.endsWith('.json')) : ['css.json', 'xml.json']

test.each(shipped)('examples/%s can be drawn', (name) => {
  const spec = JSON.parse(readFileSync(`examples/${name}`, 'utf8'))
  // The keywords of these make an NFA past the limit.
  for (const automaton of /^(?:mysql|typescript|tsx)\./.test(name) ? ['dfa'] : ['nfa', 'dfa']) {
    const drawn = edges(spec, automaton)
    expect(drawn.length).toBeGreaterThan(5)
    expect(drawn.filter((edge) => /-> undefined$|undefined if/.test(edge))).toEqual([])
  }
})

test('the DFA is the default, and an unknown automaton is refused', () => {
  const spec = { rules: { a: /a+/ } }
  expect(graph(spec)).toBe(graph(spec, { automaton: 'dfa' }))
  expect(() => graph(spec, { automaton: 'pda' as never })).toThrow("automaton must be 'dfa' or 'nfa', not pda")
})
