import { compile, type Token } from 'spanlex'

/** With a stack, captures, and tokens of several lines. */
export const nested = () =>
  compile({
    modes: {
      code: {
        space: { match: /\s+/, skip: true },
        word: /\p{L}+/u,
        number: /\d+/,
        comment: { match: '/*', until: '*/' },
        open: { match: '<', push: 'tag' },
      },
      tag: { close: { match: '>', pop: true }, inner: { match: '<', push: 'tag' }, chars: /[^<>]+/ },
    },
  })

export const rows = (tokens: Iterable<Token>) =>
  Array.from(tokens, ({ type, text, start, end, line, col }) => `${type} ${text} ${start}-${end} ${line}:${col}`)

/** Returns the number of rows, so that a test can tell that there were some. */
export function same(what: string, found: string[], expected: string[]): number {
  for (let i = 0; i < Math.max(found.length, expected.length); i++) {
    if (found[i] !== expected[i]) throw new Error(`${what}, token ${i}: found ${found[i]}, expected ${expected[i]}`)
  }
  return found.length
}
