// The typed arrays, `only`, `stack`, `endPosition`, `STOP` and the life of a batch, in every way of scanning.

import { inspect } from 'node:util'
import { describe, expect, test, vi } from 'vitest'
import { compile, load, STOP, type Tokens } from '../../../src/index.js'
import { pour, texts, utf8 } from '../../support/helpers.js'

const compiled = compile({
  modes: {
    text: { words: /[^{]+/, open: { match: '{', push: 'code' } },
    code: {
      space: { match: /\s+/, skip: true },
      number: /\d+/,
      name: /\p{L}+/u,
      open: { match: '{', push: 'code' },
      close: { match: '}', pop: true },
    },
  },
})

const WAYS = {
  tokenize: (lexer, input, options, read) => read(lexer.tokenize(input, options)),
  scan: (lexer, input, options, read) => lexer.scan(input, read, options),
  stream: (lexer, input, options, read) => pour(lexer.stream(options), input, 4099).forEach(read),
  async tokenizeStream(lexer, input, options, read) {
    for await (const tokens of lexer.tokenizeStream([input], options)) read(tokens)
  },
  cursor: (lexer, input, options, read) => read(lexer.cursor(input, options)),
}

const SETUPS = [
  ['a string', compiled, (text) => text],
  ['bytes and a saved table', load(compiled.serialize()), utf8],
]

describe.each(Object.entries(WAYS))('%s', (way, drive) => {
  describe.each(SETUPS)('with %s', (_, lexer, inputOf) => {
    const collect = async (text, options, read = texts) => {
      const found = []
      await drive(lexer, inputOf(text), options, (tokens) => found.push(read(tokens)))
      return found.flat()
    }

    test('only keeps some of the tokens that would be reported', async () => {
      const only = ['number', 'space', '$error']
      expect(await collect('é{a 1?{2}}3', { only, unmatched: 'token' })).toEqual(['1', '?', '2'])
      expect(await collect('é{a 1?{2}}3', { only, unmatched: 'skip', keepSkipped: true })).toEqual([' ', '1', '2'])
      expect(await collect('é{a 1?}', { only: [], unmatched: 'token' })).toEqual([])
      await expect(collect('{1?', { only: ['name'] })).rejects.toMatchObject({ code: 'unmatched' })
    })

    test('a scan goes on from a mode and a stack', async () => {
      const read = (tokens) => ({ texts: texts(tokens), mode: tokens.mode, stack: tokens.stack })
      const batches = await collect('1}a{{', { mode: 'code', stack: ['text', 'code'] }, read)
      expect(batches.flatMap(({ texts }) => texts)).toEqual([...'1}a{{'])
      expect(batches.at(-1)).toMatchObject({ mode: 'code', stack: ['text', 'code', 'code'] })
      expect(await collect('1} 2{', { mode: 'code', stack: ['text'] })).toEqual(['1', '}', ' 2', '{'])
    })

    test.each([{ only: ['nothing'] }, { stack: ['nothing'] }])('%o is a RangeError', async (options) => {
      await expect(collect('', options)).rejects.toThrow(RangeError)
    })

    if (way === 'cursor') return

    test.each([3, 9000])('the arrays have the values of the methods, for %d lines', async (lines) => {
      const lengths = await collect('é {a 12 {b}}\n'.repeat(lines), {}, (tokens) => {
        const column = (name) => Array.from({ length: tokens.length }, (_, i) => tokens[name](i)).join()
        for (const { kinds, starts, ends } of [tokens, tokens.toArrays()])
          expect([kinds.join(), starts.join(), ends.join()]).toEqual(['kind', 'start', 'end'].map(column))
        return tokens.length
      })
      expect(lengths.reduce((a, b) => a + b)).toBe(8 * lines + 1)
    })

    test('endPosition is just past the token', async () => {
      const read = (tokens) => Array.from(tokens, (_, i) => Object.values(tokens.endPosition(i)).join(':'))
      expect(await collect('🦀\r\né{é}\n', {}, read)).toEqual(['2:2', '2:3', '2:4', '2:5', '3:1'])
    })
  })
})

test('the arrays and the stack cannot be used to change a result', () => {
  const tokens = compiled.tokenize('a{')
  tokens.starts.fill(9)
  expect(() => {
    tokens.kinds = undefined
  }).toThrow(TypeError)
  expect(() => tokens.stack.pop()).toThrow(TypeError)
  expect([texts(tokens), tokens.toArrays().starts]).toEqual([['a', '{'], Uint32Array.of(0, 1)])
})

test('bytes are a copy of the input, malformed or not, and UTF-8 of a string', () => {
  const input = Buffer.from([0xff, 0xc3, 0xa9, 123])
  compiled.tokenize(input).bytes(0).fill(0)
  expect(compiled.tokenize(input).bytes(0)).toEqual(Uint8Array.of(0xff, 0xc3, 0xa9))
  expect(compiled.tokenize('é{').bytes(0)).toEqual(Uint8Array.of(0xc3, 0xa9))
})

describe('scan', () => {
  const long = '{a 12 }'.repeat(60_000)

  test('ends at STOP, before an error too, and at no other result', () => {
    const calls = (result, input = long) => {
      const onBatch = vi.fn(() => result)
      compiled.scan(input, onBatch)
      return onBatch.mock.calls.length
    }
    const all = calls(undefined)
    expect(all).toBeGreaterThan(2)
    expect([STOP, false, true, null, 'STOP'].map((result) => calls(result))).toEqual([1, all, all, all, all])
    expect(calls(STOP, '{a?')).toBe(1)
  })

  test('allocates no buffers for the arrays, once it has some', () => {
    const buffersOf = () => {
      const buffers = new Set()
      compiled.scan(long, ({ kinds, starts, ends }) => {
        for (const { buffer } of [kinds, starts, ends]) buffers.add(buffer)
      })
      return buffers
    }
    const first = buffersOf()
    expect([...buffersOf()].map((buffer) => first.has(buffer))).toEqual([true, true, true])
  })

  test('a batch that is kept throws, and never gives the tokens of another', () => {
    let kept: Tokens
    let iterator: Iterator<unknown>
    compiled.scan('{a b c', (tokens) => {
      kept = tokens
      iterator = tokens[Symbol.iterator]()
      return [iterator.next(), tokens.kinds]
    })
    compiled.scan('{12 34', () => {
      const methods = [
        'kind',
        'type',
        'start',
        'end',
        'text',
        'number',
        'position',
        'endPosition',
        'groups',
        'at',
        'bytes',
        'numbers',
      ]
      for (const read of [
        ...methods.map((name) => () => kept[name](1)),
        ...['kinds', 'starts', 'ends'].map((name) => () => kept[name]),
        () => kept.toArrays(),
        () => iterator.next(),
        () => JSON.stringify(kept),
      ])
        expect(read).toThrow('only during its callback')
    })
    expect([kept.length, kept.mode, kept.stack]).toEqual([4, 'code', ['text']])
    expect(inspect(kept)).toBe('Tokens(4) <past its callback>')
  })

  test('a batch and its arrays outlast a scan inside its callback', () => {
    const found = []
    compiled.scan(`{${'ab '.repeat(99)}`, (tokens) => {
      const { ends } = tokens
      for (const { text } of tokens) {
        compiled.scan(long.slice(0, 700), (inner) => inner.ends)
        found.push(text)
      }
      found.push(ends[99])
    })
    expect(found).toEqual(['{', ...Array(99).fill('ab'), 297])
  })
})

test('console.log and JSON.stringify show the tokens', () => {
  const tokens = compiled.tokenize('a{')
  expect(JSON.parse(JSON.stringify(tokens))).toEqual([...tokens])
  expect(inspect(tokens)).toBe(`Tokens(2) ${inspect([...tokens])}`)
  expect(inspect(compiled.tokenize('{'.repeat(5000)))).toMatch(/\.\.\. 4900 more items\n]$/)
})

test.each([
  ['utf8', 'é'],
  ['UTF-8', 'é'],
  ['UTF8', 'é'],
  ['latin-1', 'Ã©'],
  ['binary', 'Ã©'],
])('the encoding may be spelled %s', async (encoding, text) => {
  for (const drive of Object.values(WAYS)) {
    const found = []
    await drive(compiled, utf8('é'), { encoding }, (tokens) => found.push(...texts(tokens)))
    expect(found).toEqual([text])
  }
})

describe('bytes in memory that a browser will not decode', () => {
  const lexer = compile({
    rules: {
      word: /(?<word>[a-zé]+)/,
      quote: { match: /<\w*>/, until: '$&' },
      bang: { match: '!', extend: (rest) => (rest ? 1 : undefined) },
      space: { match: /\s/, skip: true },
    },
  })
  const words = ['é', 'a'.repeat(3000), '<q>é<q>', '!é']
  const content = utf8(words.join('\n'))
  const BUFFERS = {
    resizable: () => new ArrayBuffer(content.length, { maxByteLength: 1 << 20 }),
    shared: () => new SharedArrayBuffer(content.length),
    growable: () => new SharedArrayBuffer(content.length, { maxByteLength: 1 << 20 }),
  }
  const filled = (buffer) => {
    new Uint8Array(buffer).set(content)
    return buffer
  }

  test.each(Object.entries(BUFFERS))('%s', async (_, make) => {
    const { decode } = TextDecoder.prototype
    const strict = vi.spyOn(TextDecoder.prototype, 'decode').mockImplementation(function (bytes, options) {
      if (bytes.buffer.resizable || bytes.buffer instanceof SharedArrayBuffer) throw new TypeError('Refused')
      return decode.call(this, bytes, options)
    })
    try {
      for (const drive of Object.values(WAYS)) {
        const found = []
        await drive(lexer, new Uint8Array(filled(make())), {}, (tokens) => found.push(...texts(tokens)))
        expect(found).toEqual(words)
      }
      expect(lexer.tokenize(filled(make())).groups(0)).toEqual({ word: 'é' })
      expect(() => lexer.tokenize(new Uint8Array(filled(make())).fill(63, 2, 3))).toThrow('No rule matches "?"')
      expect(strict).toHaveBeenCalled()
    } finally {
      strict.mockRestore()
    }
  })

  test('a buffer may grow after the call', () => {
    const buffer = filled(BUFFERS.resizable())
    const results = [lexer.tokenize(buffer), lexer.cursor(buffer)]
    buffer.resize(1 << 20)
    for (const result of results)
      expect(Array.from(result, ({ text, line }) => [text, line])).toEqual(words.map((word, i) => [word, i + 1]))
  })
})
