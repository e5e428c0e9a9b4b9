import { expect, test } from 'vitest'
import { fromText, toText } from '../../../src/runtime/core/inline.js'

test('every pair of bytes comes back from printable ASCII', () => {
  const bytes = new Uint8Array(Uint16Array.from({ length: 0x10000 }, (_, pair) => pair).buffer)
  const text = toText(bytes)
  expect(text).not.toMatch(/[^ -~]/)
  expect(Buffer.compare(fromText(text), bytes)).toBe(0)
})

test('bytes come back wherever they end', () => {
  const bytes = Uint8Array.of(0x20, 0x20, 0x21, 0xc0, 0x22, 0xff, 0x1f, 0x23, 0xc0, 0x22)
  for (let length = 0; length <= bytes.length; length++) {
    expect(fromText(toText(bytes.subarray(0, length)))).toEqual(bytes.subarray(0, length))
  }
})
