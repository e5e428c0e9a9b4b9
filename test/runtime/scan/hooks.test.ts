// value and extend, and what user code may do from inside a hook or a batch callback.

import { describe, expect, test } from 'vitest'
import * as spanlex from '../../../src/index.js'
import { getCore } from '../../../src/runtime/core/core.js'
import { ARENA } from '../../../src/table/memory.js'
import { IS_FULL, share } from '../../support/effort.js'
import { pour, texts, thrownBy, utf8 } from '../../support/helpers.js'
import { someChunkings } from '../../support/random-input.js'
import { Subject } from '../../support/runner.js'

const { compile } = spanlex

function heredoc(rest, matched) {
  const close = `\n${matched.slice(2, -1)};`
  const at = rest.indexOf(close)
  return at < 0 ? undefined : at + close.length
}

describe('extend', () => {
  const subject = new Subject(spanlex, {
    modes: {
      main: {
        doc: { match: /<<[A-Z]+\n/, extend: heredoc, value: (text) => text.length },
        none: { match: '!', extend: () => 0 },
        unit: { match: '\\', extend: (rest) => (rest ? 1 : undefined) },
        hidden: { match: '#', skip: true, extend: (rest) => rest.indexOf('#') + 1 || undefined },
        front: { match: '(', more: true, push: 'after', extend: (rest) => rest.indexOf(')') + 1 || undefined },
        afterSemicolon: /(?<=;)a/,
        name: /\p{L}+/u,
        space: /\s/,
      },
      after: { tail: { match: /\w/, pop: true } },
    },
  })

  test.each([
    'a<<E\né🦀\r\nE\nE;a b',
    '<<E\n\nE;<<F\n\nE;\nF;',
    '!a!',
    '\\é\\🦀a',
    'a#é\n#b?#c#',
    '(é)ab(a)',
    'a\n<<E\nnever closed',
    'a\\',
  ])('in every configuration: %j', (input) => {
    for (const unmatched of ['token', 'throw'] as const) expect(subject.check(input, { unmatched })).toBeGreaterThan(0)
  })

  test('over malformed bytes, counted as the units they read as', () => {
    expect(subject.check(Uint8Array.of(35, 0xe4, 0xb8, 0xff, 35, 97, 92, 0xf0, 0x9f, 97))).toBeGreaterThan(0)
  })

  test.each([1000, 9000, 70_000, ...(IS_FULL ? [140_000] : [])])('over %i units, and many times over', (length) => {
    const input = `a <<E\n${'é x\n'.repeat(length / 4)}E;a ${'#é# b '.repeat(1500)}`
    expect(subject.check(input, {}, { chunkings: someChunkings(length), stride: 3 })).toBeGreaterThan(0)
  })

  test('a stream gives the token in the write that closes it', () => {
    const stream = subject.lexers.get('dense').stream()
    expect(['<<E\n', 'x'.repeat(5000), '\nE', ';'].map((chunk) => stream.write(chunk).length)).toEqual([0, 0, 0, 1])
  })

  test('is called only for the rule that wins', () => {
    const extend = () => expect.unreachable()
    expect(texts(compile({ rules: { a: { match: '<', extend }, b: '<=' } }).tokenize('<='))).toEqual(['<='])
  })

  test.each([-1, 0.5, Number.NaN, 99, '1', null])('refuses the answer %o, naming the rule', (answer) => {
    const lexer = compile({ rules: { raw: { match: '<', extend: () => answer } } })
    expect(() => lexer.tokenize('<ab')).toThrow(/raw/)
  })
})

test('value runs only for token objects, and what it returns is kept even if undefined', () => {
  const seen = []
  const tokens = compile({ rules: { a: { match: /\w/, value: (...given) => void seen.push(given) } } }).tokenize('xy')
  expect([tokens.text(0), seen]).toEqual(['x', []])
  expect([tokens.at(1)?.value, seen]).toEqual([undefined, [['y']]])
})

describe.each(['dense', 'lazy'] as const)('isolation, %s', (engine) => {
  const input = 'ab <é> 12 '.repeat(12_000)
  const other = compile({ rules: { any: /[^]/u } }, { engine })
  const make = (disturb) =>
    compile(
      {
        rules: {
          name: /[a-z]+/,
          space: { match: ' ', skip: true },
          number: { match: /\d+/, value: (text) => disturb() ?? text },
          raw: { match: '<', extend: (rest) => disturb() ?? (rest.indexOf('>') + 1 || undefined) },
        },
      },
      { engine },
    )
  const expected = JSON.stringify([...make(() => {}).tokenize(input)])

  test('value and extend may use this lexer and others', () => {
    let calls = 0
    const lexer = make(() => {
      if (calls++ % 1000 > 1) return
      other.tokenize('ж'.repeat(70_000))
      lexer.tokenize('x y')
    })
    expect(JSON.stringify([...lexer.tokenize(input)]) === expected).toBe(true)
    expect(JSON.stringify([...lexer.cursor(input)]) === expected).toBe(true)
    expect(JSON.stringify(pour(lexer.stream(), input, 5000).flatMap((batch) => [...batch])) === expected).toBe(true)
  })

  test('a batch stays whole while its callback scans with any lexer', () => {
    const lexer = make(() => {})
    const tokens = []
    lexer.scan(input, (batch) => {
      other.scan('ж'.repeat(70_000), () => lexer.scan('x y', () => {}))
      compile({ rules: { fresh: `fresh${tokens.length}` } }).tokenize('')
      for (const token of batch) tokens.push(token)
    })
    expect(JSON.stringify(tokens) === expected).toBe(true)
  })

  test('what a hook or a callback throws comes out as it is, and the lexer works afterwards', () => {
    const boom = new Error('boom')
    let armed = true
    const fail = () => {
      if (armed) throw boom
    }
    const lexer = make(fail)
    const cursor = lexer.cursor('<a>b')
    for (const call of [
      () => lexer.tokenize(input),
      () => lexer.tokenize('1').at(0),
      () => lexer.scan('a', fail),
      () => lexer.stream().write(input),
      () => cursor.next(),
    ])
      expect(thrownBy(call)).toBe(boom)
    armed = false
    expect(JSON.stringify([...lexer.tokenize(input)]) === expected).toBe(true)
    expect(texts(cursor)).toEqual(['<a>', 'b'])
  })

  test('streams and cursors of one lexer, used in turn, do not meet', () => {
    const lexer = compile({ rules: { label: /[xy]+:/, x: 'x', y: 'y' } }, { engine, cacheBytes: 256 })
    const [xs, ys, cursor] = [lexer.stream(), lexer.stream(), lexer.cursor('xxy:'.repeat(100))]
    for (let i = 0; i < 100; i++)
      expect([xs.write('xx').length, ys.write(utf8('y')).length, cursor.next()?.end]).toEqual([0, 0, 4 * i + 4])
    expect([xs.end().length, ys.write(utf8(':')).text(0).length]).toEqual([200, 101])
  })
})

test('thousands of live lexers, used in turn, with streams left open', () => {
  const lexers = Array.from({ length: share(20_000) }, (_, i) => compile({ rules: { key: `k${i};`, any: /[^]/ } }))
  const streams = lexers.map((lexer) => lexer.stream())
  for (const stream of streams) stream.write('k')
  const wrong = streams.filter((stream, i) => stream.write(`${i};`).type(0) !== 'key')
  expect(wrong.length).toBe(0)
  expect(getCore().bytes.length).toBeLessThan(ARENA + 65 * 2 ** 20)
})

test('a cursor restored after its last token keeps its own options, whatever has run in between', () => {
  const lexer = compile({ rules: { name: /[a-z]+/, space: { match: ' ', skip: true } } })
  const cursor = lexer.cursor('a ? b', { unmatched: 'token', keepSkipped: true })
  const start = cursor.save()
  const expected = ['a', ' ', '?', ' ', 'b']
  expect(Array.from(cursor, ({ text }) => text)).toEqual(expected)
  lexer.tokenize('c d')
  cursor.restore(start)
  cursor.pushMode('main')
  expect(Array.from(cursor, ({ text }) => text)).toEqual(expected)
})
