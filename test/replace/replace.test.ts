import { createReadStream } from 'node:fs'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { compile, LexError } from '../../src/index.js'
import { replace, replaceFile, toHtml } from '../../src/replace/index.js'
import { Backlog } from '../../src/runtime/text/backlog.js'
import { chunked, rejection, scratch } from '../file/support.js'
import { share } from '../support/effort.js'
import { seeded } from '../support/random-input.js'

const { write } = scratch()
const lexer = compile({
  rules: {
    email: /[a-z]+@[a-z]+/,
    pair: /(?<key>[a-z]+)=(?<value>\d+)?/,
    card: /\d{4}-\d{4}/,
    space: { match: / +/, skip: true },
  },
})
const bytesOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer())
const textOf = async (stream) => `${await bytesOf(stream)}`

test('texts, templates and functions, in text and in bytes', () => {
  const input = 'é a@b, pin=12; 1234-5678 x='
  const replacements = {
    email: '[$&$$]',
    pair: '$<key>=*$<value>$<no>$1',
    card: ({ text, col }) => text.slice(5) + col,
  }
  const expected = 'é [a@b$], pin=*12$1; 567816 x=*$1'
  expect(replace(lexer, input, replacements)).toBe(expected)
  expect(`${Buffer.from(replace(lexer, Buffer.from(input), replacements))}`).toBe(expected)
})

test("a group's own bytes are copied, malformed ones too", async () => {
  const quoted = compile({ rules: { quoted: [/"(?<body>[^"]*)"/, /'[^']*'/] } })
  const bytes = (text) => Buffer.from(text, 'latin1')
  // Long enough that the last batch does not start the file.
  const clean = '.'.repeat(1_500_000)
  const input = bytes(`"\xe9\xc3\xa9"${clean}"a\xff\xf0\x9f" '\xe9'`)
  const expected = bytes(`[\xe9\xc3\xa9]${clean}[a\xff\xf0\x9f] [$<body>]`)
  const replacements = { quoted: '[$<body>]' }
  expect(expected.equals(replace(quoted, input, replacements))).toBe(true)
  const stream = replaceFile(quoted, write(input), replacements, { encoding: 'utf-8' })
  expect(expected.equals(await bytesOf(stream))).toBe(true)
})

test('a skipped type can be named, and so can unmatched text', () => {
  expect(replace(lexer, 'a@b  ??', { space: '_', $error: '!' })).toBe('a@b_!')
})

test('wrong arguments are refused at once', () => {
  for (const call of [replace, replaceFile, toHtml]) {
    expect(() => call(lexer, '', { mail: '' })).toThrow(RangeError)
    expect(() => call(lexer, '', { email: 1 })).toThrow(TypeError)
  }
  expect(() => replace(lexer, Buffer.from('a@b'), { email: '€' }, { encoding: 'latin1' })).toThrow(RangeError)
})

test('the results are those of String.prototype.replace, however a file is cut', async () => {
  const patterns = [
    /a+b/,
    /(?<x>a|é)(?<y>c)?/,
    /\bc\w*/,
    /b(?=a)/,
    /"(?<x>[^"]*)"/,
    /😀+/u,
    /\r\n/,
    /(?<=b)a/,
    /(?<=(?<x>b))c(?=(?<y>[aé]))/,
    /[ab]{3}$/,
  ]
  const piece = fc.constantFrom('a', 'b', 'c', ' ', '"', 'é', '😀', '\r', '\n')
  const template = fc.string({
    unit: fc.constantFrom('$&', '$$', '$<x>', '$<y>', '$<', '>', '$', '-', 'ü'),
    maxLength: 4,
  })
  const rules = fc.array(fc.tuple(fc.constantFrom(...patterns), fc.option(template, { nil: undefined })), {
    minLength: 1,
    maxLength: 4,
  })
  const property = fc.asyncProperty(
    rules,
    fc.string({ unit: piece, maxLength: 60 }),
    fc.nat(),
    async (rules, text, seed) => {
      const lexer = compile({ strategy: 'first', rules: { ...rules.map(([pattern]) => pattern) } })
      const replacements = { ...rules.map(([, template]) => template) }
      const all = new RegExp(
        rules.map(([{ source }], i) => `(?<r${i}>${source.replace(/\(\?<\w>/g, '(?:')})`).join('|'),
        'gu',
      )
      const expected = text.replace(all, (found, ...rest) => {
        const [pattern, template = '$&'] = rules.find((_, i) => rest.at(-1)[`r${i}`] !== undefined)
        const at = rest.at(-3)
        const sticky = Object.assign(new RegExp(pattern, 'uy'), { lastIndex: at })
        const replaced = text.replace(sticky, template)
        return replaced.slice(at, replaced.length - (text.length - at - found.length))
      })
      const bytes = Buffer.from(text)
      const random = seeded(seed)
      const cuts = [...bytes.keys()].filter(() => random(2))
      expect(replace(lexer, text, replacements)).toBe(expected)
      expect(`${Buffer.from(replace(lexer, bytes, replacements))}`).toBe(expected)
      // A start that is plainly UTF-8 and longer than a short file, so that the rest is scanned as it comes.
      const lead = '-'.repeat(16_001)
      const file = chunked(Buffer.from(lead + text), [lead.length, ...cuts.map((cut) => lead.length + cut)])
      expect((await textOf(replaceFile(lexer, file, replacements))).slice(lead.length)).toBe(expected)
    },
  )
  await fc.assert(property, { seed: 1, numRuns: share(600) })
})

describe('replaceFile', () => {
  const hide = { email: 'ü' }

  test('copies malformed bytes and a mark, and writes other encodings as UTF-8', async () => {
    const out = async (bytes, options) =>
      (await bytesOf(replaceFile(lexer, write(bytes), hide, options))).toString('hex')
    const mixed = Buffer.from('e9 61 40 62 ff'.replaceAll(' ', ''), 'hex')
    expect(await out(Buffer.concat([Buffer.from('\ufeff'), mixed]))).toBe('efbbbfe9c3bcff')
    expect(await out(mixed, { encoding: 'latin1' })).toBe('e9fcff')
    expect(await out(mixed, { encoding: 'windows-1252' })).toBe('c3a9c3bcc3bf')
    expect(await out(Buffer.from('\ufeffé a@b', 'utf16le'))).toBe('c3a920c3bc')
    expect(await out(gzipSync('a@b.'))).toBe('c3bc2e')
    expect(await out('')).toBe('')
  })

  test('reads no further than its reader has', async () => {
    let chunks = 0
    let isClosed = false
    async function* endless() {
      try {
        for (;;) yield Buffer.from(`${++chunks} a@b `.padEnd(65_536, '.'))
      } finally {
        isClosed = true
      }
    }
    const reader = replaceFile(lexer, endless(), hide).getReader()
    await reader.read()
    await reader.read()
    await new Promise((resolve) => setTimeout(resolve, 20))
    expect(chunks).toBe(2)
    await reader.cancel()
    expect(isClosed).toBe(true)
  })

  test('closes a source that it has never read, when it is cancelled', async () => {
    const source = createReadStream(write('a@b'))
    await replaceFile(lexer, source, hide).cancel()
    expect(source.destroyed).toBe(true)
  })

  test('ends with the error, and never writes what might be part of a match', async () => {
    const failure = new Error('lost')
    async function* failing() {
      yield Buffer.from(`${'. '.repeat(9000)}a@b secret`)
      throw failure
    }
    let written = ''
    const drain = async (stream) => {
      for await (const chunk of stream) written += Buffer.from(chunk)
    }
    expect(await rejection(drain(replaceFile(lexer, failing(), hide)))).toBe(failure)
    expect(written).toBe(`${'. '.repeat(9000)}ü `)
    expect(await rejection(drain(replaceFile(lexer, write('a@b ?'), hide, { unmatched: 'throw' })))).toBeInstanceOf(
      LexError,
    )
    expect(await rejection(drain(replaceFile(lexer, 'no-such-file', hide)))).toMatchObject({ code: 'ENOENT' })
    const signal = AbortSignal.abort('enough')
    expect(await rejection(drain(replaceFile(lexer, write('a@b'), hide, { signal })))).toBe('enough')
  })

  test.each([
    ['text that no rule matches', { tag: /<\w+>/ }],
    ['short tokens', { tag: /<\w+>/, word: /\w+/ }],
    ['one long token', { tag: /<\w+>/, text: /[^<]+/ }],
    ['one long token of several states', { tag: /<\w+>/, text: /(?:\w+ é\r\n)+/ }],
  ])('does not pile up %s', async (_, rules) => {
    const text = `<a>${'some é\r\n'.repeat(1_000_000)}<b>`
    const lexer = compile({ rules })
    let most = 0
    const { add } = Backlog.prototype
    const spy = vi.spyOn(Backlog.prototype, 'add').mockImplementation(function (...args) {
      add.apply(this, args)
      most = Math.max(most, this.size)
    })
    const tag = ({ start, line, col }) => `[${start} ${line}:${col}]`
    const found = await textOf(replaceFile(lexer, write(text), { tag })).finally(() => spy.mockRestore())
    expect(found === `[0 1:1]${text.slice(3, -3)}[9000003 1000001:1]`).toBe(true)
    expect(most).toBeLessThan(3_000_000)
  })

  test('holds a long token that may yet be replaced', async () => {
    const lexer = compile({ rules: { shout: /[a-z]+!/, word: /[a-z]+/ } })
    expect(await textOf(replaceFile(lexer, write(`${'a'.repeat(3_000_000)}!`), { shout: '*' }))).toBe('*')
  })
})

test('toHtml escapes all of the text, and marks the types that are named', () => {
  expect(toHtml(lexer, '<a@b & "k=1">', { email: 'a"b', space: 's' })).toBe(
    '&lt;<span class="a&quot;b">a@b</span><span class="s"> </span>&amp;<span class="s"> </span>&quot;k=1&quot;&gt;',
  )
  const tags = compile({ rules: { tag: /<\w+>/, end: { atEnd: true } } })
  expect(toHtml(tags, '<b>x', { tag: 't', end: 'e' })).toBe('<span class="t">&lt;b&gt;</span>x')
})
