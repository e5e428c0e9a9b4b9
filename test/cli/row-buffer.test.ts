import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  INTEGER_SIZE,
  Piece,
  putCopy,
  putInteger,
  putPiece,
  putQuoted,
  RowBuffer,
  UNIT_SIZE,
} from '../../src/cli/formats/row-buffer.js'
import { quote } from '../../src/cli/io/terminal.js'

test('the bytes are those of the parts joined as strings', () => {
  const unit = fc.oneof(
    fc.nat(0x7f).map((code) => String.fromCharCode(code)),
    fc.constantFrom('a', '"', '\\', 'é', '\u0141', '\x85', '\u202e', '😀', '\ud800'),
  )
  const long = fc.tuple(fc.string({ unit, maxLength: 3 }), fc.constantFrom(30, 100_000)).map(([a, n]) => a.repeat(n))
  const text = fc.oneof({ arbitrary: fc.string({ unit }), weight: 30 }, long)
  const nearPower = fc.tuple(fc.nat(15), fc.nat(1)).map(([power, less]) => 10 ** power - less)
  const number = fc.oneof(fc.nat(), fc.maxSafeNat(), nearPower)
  const out = new RowBuffer()
  const property = fc.property(fc.array(fc.tuple(text, text, text, number), { maxLength: 4 }), (rows) => {
    const expected = rows.flatMap(([fixed, plain, quoted, integer]) => {
      const piece = new Piece(fixed.slice(0, 99))
      out.add(plain)
      const view = out.reserve(piece.length + 2 * (UNIT_SIZE * quoted.length + 2) + INTEGER_SIZE)
      const from = putPiece(view, out.length, piece)
      const to = putQuoted(view, from, quoted)
      out.length = putInteger(view, putCopy(view, to, from, to), integer)
      return [plain, fixed.slice(0, 99), quote(quoted), quote(quoted), `${integer}`].map((part) => Buffer.from(part))
    })
    expect(Buffer.concat(expected).equals(out.take())).toBe(true)
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})
