import { Readable } from 'node:stream'
import { describe, expect, test } from 'vitest'
import { compile, LexError } from '../../../src/index.js'
import { notation } from '../../support/cases.js'
import { slow } from '../../support/effort.js'
import { expectedOf } from '../../support/expected.js'
import { pour, texts, thrownBy, utf8 } from '../../support/helpers.js'
import { Oracle } from '../../support/oracle.js'
import { allStrings } from '../../support/strings.js'

const lexer = compile({ rules: { name: /\p{L}+/u, op: ['=', '==', ';'], space: { match: /\s+/, skip: true } } })

describe('a token comes out in the write that makes it certain', () => {
  // In each spec, three more characters are enough to overturn any token that can still be overturned.
  const specs = {
    'literals and loops': { rules: { a: ['a', 'ab', 'abca'], c: /c+/, b: 'b' } },
    rollback: { rules: { label: /[ab]+c/, a: 'a', b: 'b', c: 'c' } },
    lazy: { rules: { note: /a[^]*?bc/, any: /[^]/ } },
    first: { strategy: 'first', rules: { a: 'a', abc: 'abc', bcc: 'bcc', b: /[bc]/ } },
    posix: { strategy: 'posix', rules: { a: /a|abc/, b: /[bc]/ } },
    lookahead: { rules: { x: /a(?!b)/, y: /b(?=ca)/, z: /cc$/, any: /[^]/ } },
    'lookahead beside rules that have none': { rules: { x: /a(?=bb)/, a: 'a', b: 'b', c: 'c' } },
    lookbehind: { rules: { x: /(?<=a)b/, y: /^c/, any: /[abc]/ } },
    'unmatched runs': { rules: { ab: 'ab', b: /b+/ } },
    'modes, skip and more': {
      modes: {
        out: { a: { match: 'a', more: true, push: 'in' }, b: { match: /b+/, skip: true }, c: 'c' },
        in: { a: { match: 'a', more: true }, b: { match: /[bc]/, pop: true } },
      },
    },
  }

  test.each(Object.entries(specs))('%s', (_, spec) => {
    const options = { unmatched: 'token' } as const
    const oracle = new Oracle(spec)
    const streamers = [compile(spec, { engine: 'dense' }), compile(spec, { engine: 'lazy' })]
    const futures = allStrings('abc', 3)
    for (const input of allStrings('abc', 4)) {
      const [ended, ...others] = futures.map((future) => expectedOf(oracle, input + future, options).tokens)
      const doubt = ended.findIndex((token, i) =>
        others.some((o) => o[i]?.type !== token.type || o[i].end !== token.end),
      )
      const certain = notation(doubt < 0 ? ended : ended.slice(0, doubt))
      for (const streamer of streamers) {
        const { engine } = streamer.stats
        const stream = streamer.stream(options)
        const byByte = [...input].flatMap((character) => [...stream.write(utf8(character))])
        const got = [engine, input, notation(byByte), notation(streamer.stream(options).write(input))]
        expect(got).toEqual([engine, input, certain, certain])
      }
    }
  })

  test.each([/b\b|(?<g>b)/, /b(?=(?<g>a)?)/])('but groups wait for what the assertions of %s read', (t) => {
    const grouped = compile({ rules: { t, a: 'a' } })
    expect(pour(grouped.stream(), 'ba', 1)[0].groups(0)).toEqual({ ...t.exec('ba')?.groups })
  })

  test('at the end of a long write', () => {
    for (const length of [1000, 9000, 70_000]) expect(lexer.stream().write(';'.repeat(length)).length).toBe(length)
  })

  test('with the last byte or unit of its last character', () => {
    const crab = compile({ rules: { crab: '🦀', line: /\r\n?/ } })
    const bytes = crab.stream()
    expect([...utf8('🦀\r\n')].map((byte) => bytes.write(Uint8Array.of(byte)).length)).toEqual([0, 0, 0, 1, 0, 1])
    const units = crab.stream()
    expect(['\ud83e', '\udd80'].map((unit) => units.write(unit).length)).toEqual([0, 1])
  })
})

describe('errors', () => {
  test('a write hands over the tokens before the error, and the stream stays failed', () => {
    const stream = lexer.stream()
    expect(texts(stream.write('a;b'))).toEqual(['a', ';'])
    const error = thrownBy(() => stream.write('c\n=?d'))
    expect(error).toBeInstanceOf(LexError)
    expect(error).toMatchObject({ code: 'unmatched', offset: 6, line: 2, col: 2 })
    expect(texts(error.tokens)).toEqual(['bc', '='])
    expect(thrownBy(() => stream.write('e'))).toBe(error)
    expect(thrownBy(() => stream.end())).toBe(error)
  })

  test('a write after the end is refused', () => {
    const stream = lexer.stream()
    stream.end()
    expect(() => stream.write('a')).toThrow(/end/)
  })

  test('strings and bytes do not mix, since offsets would have no unit', () => {
    const stream = lexer.stream()
    stream.write('é')
    expect(() => stream.write(utf8('é'))).toThrow(/string.*bytes|bytes.*string/)
  })

  test('maxPending bounds one token, not the stream or a chunk', () => {
    expect(pour(lexer.stream({ maxPending: 100 }), `${'a'.repeat(90)};`.repeat(50), 1000).length).toBeGreaterThan(4)
    const error = thrownBy(() => pour(lexer.stream({ maxPending: 100 }), `;${'a'.repeat(500)}`, 10))
    expect(error).toMatchObject({ name: 'LexError', code: 'limit', offset: 1 })
    expect(error.message).toMatch(/maxPending/)
  })

  test.each([
    ['more', { rules: { a: { match: 'a', more: true }, b: 'b' } }],
    ['an unmatched run', { rules: { b: 'b' } }],
    ['a rollback', { rules: { far: /a+b/, a: 'a' } }],
    ['extend', { rules: { a: { match: 'a', extend: () => undefined } } }],
  ])('maxPending counts text held for %s', (_, spec) => {
    const stream = compile(spec).stream({ maxPending: 100, unmatched: 'token' })
    expect(thrownBy(() => pour(stream, 'a'.repeat(500), 10)).code).toBe('limit')
  })

  test('a search does not hold the text that it drops', () => {
    const stream = compile({ rules: { b: 'b' } }).stream({ maxPending: 100, unmatched: 'skip' })
    expect(pour(stream, `${'a'.repeat(5000)}b`, 10)[0].start(0)).toBe(5000)
  })
})

slow('offsets and lines are exact past 2^32, in bounded memory', () => {
  const stream = compile({ rules: { filler: { match: /x+\n/, skip: true }, name: /[a-c]+/ } }).stream()
  const chunk = utf8(`${'x'.repeat(4095)}\n`.repeat(256))
  const before = process.memoryUsage.rss()
  for (let i = 0; i < 4096; i++) stream.write(i === 4095 ? chunk.subarray(0, -4096) : chunk)
  const tokens = stream.write(utf8(`${'x'.repeat(4094)}\nabcx\nb`))
  expect(process.memoryUsage.rss() - before).toBeLessThan(150e6)
  const start = 2 ** 32 - 1
  expect(tokens.at(0)).toMatchObject({ text: 'abc', start, end: start + 3, line: 2 ** 20 + 1, col: 1 })
  expect([...tokens.toArrays().ends]).toEqual([start + 3])
  expect(stream.end().at(0)).toMatchObject({ text: 'b', start: start + 5, line: 2 ** 20 + 2 })
})

describe('tokenizeStream', () => {
  const bytes = utf8('größe == 中;\r\nb')
  const chunks = () => Array.from(bytes, (byte) => Uint8Array.of(byte))
  const collect = async (source, options?, tokens = []) => {
    for await (const batch of lexer.tokenizeStream(source, options)) tokens.push(...batch)
    return tokens
  }

  /** A source that never ends, and reports what was done to it. */
  const endless = () => {
    const log = { pulls: 0, cancelled: false }
    const pull = (controller) => {
      log.pulls++
      controller.enqueue('a;')
    }
    const cancel = () => void Object.assign(log, { cancelled: true })
    return { log, source: new ReadableStream({ pull, cancel }, { highWaterMark: 0 }) }
  }

  test.each(
    Object.entries({
      'a Blob': () => new Blob(chunks()),
      'a web stream': () => Readable.toWeb(Readable.from(chunks())),
      'a web stream that is not async iterable': () =>
        Object.assign(new Blob(chunks()).stream(), { [Symbol.asyncIterator]: undefined }),
      'a Node stream': () => Readable.from(chunks().map((chunk) => Buffer.from(chunk))),
      'an array of ArrayBuffers': () => chunks().map(({ buffer }) => buffer),
      'an async generator': async function* () {
        yield* chunks()
      },
    }),
  )('reads %s', async (_, source) => {
    expect(await collect(source())).toEqual([...lexer.tokenize(bytes)])
  })

  test('yields the tokens before an error, then throws it', async () => {
    const tokens = []
    await expect(collect(['a;', 'b;?c'], {}, tokens)).rejects.toMatchObject({ code: 'unmatched', offset: 4 })
    expect(texts(tokens)).toEqual(['a', ';', 'b', ';'])
  })

  test('pulls only as batches are asked for, and cancels the source when the loop is left', async () => {
    const { log, source } = endless()
    for await (const _ of lexer.tokenizeStream(source)) {
      await new Promise((resolve) => setTimeout(resolve, 5))
      break
    }
    expect(log).toEqual({ pulls: 1, cancelled: true })
  })

  test('an abort ends the loop with its reason and cancels the source', async () => {
    const { log, source } = endless()
    const controller = new AbortController()
    const loop = async () => {
      for await (const _ of lexer.tokenizeStream(source, { signal: controller.signal })) controller.abort('enough')
    }
    await expect(loop()).rejects.toBe('enough')
    expect(log.cancelled).toBe(true)
  })

  test.each([
    ['web stream', () => new ReadableStream()],
    ['Node stream', () => new Readable({ read() {} })],
  ])(
    'an abort is heard while a %s is silent',
    async (_, source) => {
      await expect(collect(source(), { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
        name: 'TimeoutError',
      })
    },
    5000,
  )

  test('a signal that is already aborted reads nothing', async () => {
    const { log, source } = endless()
    await expect(collect(source, { signal: AbortSignal.abort('no') })).rejects.toBe('no')
    expect(log.pulls).toBe(0)
  })

  test("passes on the source's own error", async () => {
    const source = new ReadableStream({ pull: (controller) => controller.error(new Error('disk')) })
    await expect(collect(source)).rejects.toThrow('disk')
  })
})

test('groups wait for a lookahead that picks between two ways to the same end', () => {
  const lexer = compile({ rules: { n: /(?<call>[a-z]+)(?= ?\(\))|(?<name>[a-z]+)/, other: /[ ()]/ } })
  const stream = lexer.stream()
  expect(stream.write('f(').length).toBe(0)
  expect(stream.end(')').groups(0)).toEqual({ call: 'f', name: undefined })
})

test.each([
  ['its own error', () => JSON.parse('')],
  ["another lexer's error", () => compile({ rules: { w: /\w+/ } }).tokenize('inner!')],
])('tokenizeStream yields the tokens before a hook that throws %s', async (_, extend) => {
  const lexer = compile({ rules: { b: 'b', a: { match: 'a', extend } } })
  const seen = []
  const read = async () => {
    for await (const tokens of lexer.tokenizeStream(utf8('bbab').buffer)) seen.push(...tokens)
  }
  await expect(read()).rejects.toThrow()
  expect(seen.map(({ text }) => text)).toEqual(['b', 'b'])
})
