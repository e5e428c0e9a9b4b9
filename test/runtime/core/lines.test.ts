import { expect, test } from 'vitest'
import { compile } from '../../../src/index.js'

// The core adds line ends up in bytes, which a text of nothing else must not overflow.
test.each(['\n', '\r', '\r\n', 'é\n\r'])('a stream counts the lines of a long run of %j', (piece) => {
  const lexer = compile({ rules: { gap: { match: /[^x]/, skip: true }, x: 'x' } })
  for (const count of [63, 81, 4031, 4113, 70_000]) {
    const text = piece.repeat(count)
    const stream = lexer.stream()
    stream.write(new TextEncoder().encode(`${text}  `))
    const { line, col } = stream.end(Uint8Array.of(120)).at(0)
    expect([line, col]).toEqual([text.split(/\r\n?|\n/).length, 3])
  }
})
