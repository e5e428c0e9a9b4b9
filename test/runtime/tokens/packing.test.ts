import { expect, test } from 'vitest'
import { compile as compileForNode } from '../../../dist/node/index.js'
import { compile } from '../../../src/index.js'
import { actionAt, endAt, pack, startAt } from '../../../src/runtime/tokens/packing.js'
import { newPage } from '../../../src/runtime/tokens/pages.js'

function pageOf(tokens) {
  const page = newPage(tokens.length)
  tokens.forEach((token, at) => {
    ;[page.actions[at], page.starts[at], page.ends[at]] = token
  })
  return page
}

test('a packed page gives back tokens on both sides of each limit', () => {
  for (const base of [0, 2 ** 30 - 40, 2 ** 31 - 2 ** 20]) {
    for (const action of [1, 511, 512, 0xfffe]) {
      for (const offset of [30, 2047, 2048, 70_000]) {
        for (const length of [1, 1023, 1024, 70_000]) {
          const end = base + offset + length
          const tokens = [
            ...Array.from({ length: 15 }, (_, i) => [3, base + 2 * i, base + 2 * i + 1]),
            [action, base + offset, end],
            [4, end, end + 1],
          ]
          const page = pack(pageOf(tokens), tokens.length)
          expect(page.starts).toHaveLength(action > 511 || offset > 2047 || length > 1023 ? 1 : 0)
          expect(tokens.map((_, at) => [actionAt(page, at), startAt(page, at), endAt(page, at)])).toEqual(tokens)
        }
      }
    }
  }
})

test('a page of long tokens is left as it is', () => {
  expect(pack(pageOf(Array.from({ length: 32 }, (_, i) => [3, 2000 * i, 2000 * i + 1999])), 32)).toBeUndefined()
})

test.each([513, 65_535, 65_536, 65_537, 3 * 65_536 + 5])('both builds give the same %i tokens', (count) => {
  // Packed pages with long tokens and gaps in them, and between those one whose tokens are mostly far apart.
  const wordAt = (i) => 'ab'[i % 2].repeat(i % 1009 ? 1 + (i % 7) : 1500)
  const gapAt = (i) => ' '.repeat(i % 2003 ? (i >> 16 === 1 ? 200 : 1) : 3000)
  const text = Array.from({ length: count }, (_, i) => wordAt(i) + gapAt(i)).join('')
  const spec = { rules: { a: /a+/, b: /b+/, space: { match: / +/, skip: true } } }
  const results = [compile(spec), compileForNode(spec)].flatMap((lexer) => [
    lexer.tokenize(text),
    lexer.stream().end(text),
  ])
  for (const tokens of results) {
    expect(tokens).toHaveLength(count)
    const { kinds, starts, ends } = tokens.toArrays()
    let wrong = 0
    for (let i = 0, start = 0; i < count; start += wordAt(i).length + gapAt(i++).length) {
      const found = [kinds[i], starts[i], ends[i], tokens.kind(i), tokens.start(i), tokens.end(i), tokens.at(i).end]
      const [kind, end] = [i % 2, start + wordAt(i).length]
      if ([kind, start, end, kind, start, end, end].some((value, at) => value !== found[at])) wrong++
    }
    expect(wrong).toBe(0)
  }
})
