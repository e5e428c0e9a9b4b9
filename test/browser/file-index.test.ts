// The playground's index of a file against one pass of the library over all of it. Checkpoints are a few bytes apart
// here, so they fall inside every construct.

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FileIndex } from '../../examples/playground/src/lexing/file-index.js'
import { FileRows } from '../../examples/playground/src/lexing/file-rows.js'
import { Tracer } from '../../examples/playground/src/lexing/tracer.js'
import { compile, type Spec } from '../../src/index.js'
import cases from '../cases.json' with { type: 'json' }
import type { Case } from '../support/cases.js'

const POPS = 6

async function indexed(spec: Spec, input: BlobPart, step?: number) {
  const index = new FileIndex(new Tracer(spec), new Blob([input]), step)
  for await (const _ of index.build());
  return index
}

/** Each token with the modes that popping again and again would reach from its start. */
function truth(spec: Spec, bytes: Uint8Array) {
  const lexer = compile(spec)
  const cursor = lexer.cursor(bytes, { unmatched: 'token', keepSkipped: true })
  const stacks = new Map<number, string[]>()
  for (;;) {
    const saved = cursor.save()
    const modes = Array.from({ length: POPS }, () => [cursor.mode, cursor.popMode()][0] as string)
    cursor.restore(saved)
    const token = cursor.next()
    if (!token) break
    stacks.set(token.start, modes)
  }
  return Array.from(lexer.tokenize(bytes, { unmatched: 'token' }), ({ type, start, end, line, col }, index) => ({
    ...{ index, type, start, end, line, col },
    modes: stacks.get(start),
  }))
}

async function compare(spec: Spec, bytes: Uint8Array<ArrayBuffer>, step: number) {
  const expected = truth(spec, bytes)
  const index = await indexed(spec, bytes, step)
  const { types } = index.tracer
  const rows = new FileRows(index)
  const list = async (name: 'tokens' | 'errors', from: number) =>
    (await rows.rows(name, from, Infinity)).map(({ index, kind, start, end, line, col, stack }) => {
      const names = stack.split(' › ').reverse()
      const modes = Array.from({ length: POPS }, (_, i) => names[i] ?? names.at(-1))
      return { index, type: types[kind], start, end, line, col, modes }
    })
  expect(await list('tokens', 0)).toEqual(expected)
  expect(await list('errors', 1)).toEqual(expected.filter(({ type }) => type === '$error').slice(1))
  expect([...index.counts]).toEqual(types.map((name) => expected.filter(({ type }) => type === name).length))
  for (const { line } of expected.slice(-2))
    expect(await rows.tokenAtLine(line)).toBe(expected.findIndex((token) => token.line === line))
}

test('every streamable case of the suite', async () => {
  const streamable = (cases as unknown as Case[]).filter(({ host, refused }) => !host && !refused)
  expect(streamable.length).toBeGreaterThan(50)
  for (const { spec, runs = [] } of streamable)
    for (const { input } of runs) {
      const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : Uint8Array.from(input)
      // The library refuses the byte-order marks of UTF-16.
      if (bytes[0] + bytes[1] !== 0xff + 0xfe) await compare(spec, bytes, 1)
    }
})

test('random text under modes, more, skip, rollback and assertions', async () => {
  const spec: Spec = {
    modes: {
      code: {
        heading: { regex: '^#', flags: 'm' },
        afterEmoji: { regex: '(?<=😀)a', flags: 'u' },
        word: { regex: '\\ba+|é' },
        comment: { match: { regex: '<[^]*?>' }, skip: true },
        space: { match: { regex: '[ \\r\\n]' }, skip: true },
        open: { match: '{', push: 'code' },
        close: { match: '}', pop: true, skip: true },
        quote: { match: '"', push: 'string', more: true },
      },
      string: {
        part: { match: { regex: '[a \\n]' }, more: true },
        hole: { match: '{', push: 'code' },
        raw: { match: '#', next: 'code' },
        string: { match: '"', pop: true },
      },
    },
  }
  const pieces = [...'#a<>{{}" \r\né😀\ufeff'].map((piece) => [...new TextEncoder().encode(piece)])
  const input = fc.array(fc.constantFrom(...pieces, [0x80], [0xf0, 0x9f]), { maxLength: 120, size: 'max' })
  const property = fc.asyncProperty(input, fc.integer({ min: 1, max: 12 }), (parts, step) =>
    compare(spec, Uint8Array.from(parts.flat()), step),
  )
  await fc.assert(property, { seed: 6, numRuns: 300 })
})

test('a token that never ends stops the scan, and what came before can be read', async () => {
  const index = new FileIndex(new Tracer({ rules: { a: 'a', b: /b+/ } }), new Blob(['aa', 'b'.repeat(34 << 20)]))
  const finish = async () => {
    for await (const _ of index.build());
  }
  await expect(finish()).rejects.toThrow('A token is still open after 32 MiB')
  expect((await new FileRows(index).rows('tokens', 0, 9)).map(({ text }) => text)).toEqual(['a', 'a'])
})

test('stacks that checkpoints would keep without bound stop the scan', async () => {
  const spec = { modes: { m: { open: { match: '(', push: 'm' }, close: { match: ')', pop: true } } } }
  const tooth = '('.repeat(900_000) + ')'.repeat(900_000)
  await expect(indexed(spec, tooth.repeat(3))).rejects.toThrow('Modes nest too deeply')
})

test('a host pattern and UTF-16 are refused in the terms of the spec', async () => {
  await expect(indexed({ rules: { twice: /(a)\1/ } }, 'aa')).rejects.toThrow('Rule "twice" has a host pattern')
  await expect(indexed({ rules: { a: 'a' } }, Uint8Array.of(0xff, 0xfe, 97, 0))).rejects.toThrow(
    'This file is in UTF-16. Save it as UTF-8 to scan it.',
  )
})
