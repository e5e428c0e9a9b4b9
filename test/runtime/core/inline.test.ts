import { expect, test } from 'vitest'
import { fromText, toText } from '../../../src/runtime/core/inline.js'

test('every pair of bytes comes back from printable ASCII', () => {
  const bytes = new Uint8Array(Uint16Array.from({ length: 0x10000 }, (_, pair) => pair).buffer)
  const text = toText(bytes)
  expect(text).not.toMatch(/[^ -~]/)
  expect(Buffer.compare(fromText(text), bytes)).toBe(0)
})
