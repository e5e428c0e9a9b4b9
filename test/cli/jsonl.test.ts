import fc from 'fast-check'
import { expect, test } from 'vitest'
import { jsonRows } from '../../src/cli/formats/jsonl.js'
import { RowBuffer } from '../../src/cli/formats/row-buffer.js'
import { printable } from '../../src/cli/io/terminal.js'

const TYPES = ['a', 'größe', 'a "long" name, of more than a few words']

test('rows are the tokens as JSON, at any offset and line', () => {
  const unit = fc.oneof(fc.constantFrom(...'ab ~'), fc.constantFrom(...'a"\\\n\x7fé😀\u202e'))
  const text = fc.oneof(
    { arbitrary: fc.string({ unit, maxLength: 9 }), weight: 40 },
    fc.constantFrom('a'.repeat(300_000), '\0'.repeat(50_000)),
  )
  const nearPower = fc.tuple(fc.nat(15), fc.nat(9)).map(([power, less]) => Math.max(0, 10 ** power - less))
  const step = fc.constantFrom(0, 0, 1, 7)
  const value = fc.constantFrom(undefined, undefined, 5, ['é'])
  const draft = fc.record({ kind: fc.nat(2), text, value, gap: step, down: step, col: nearPower })
  const file = fc.constantFrom(undefined, 'dir/é.txt')
  const out = new RowBuffer()
  const property = fc.property(fc.array(draft), nearPower, nearPower, file, (drafts, offset, firstLine, file) => {
    let [end, line] = [offset, firstLine]
    const list = drafts.map(({ kind, text, value = text, gap, down, col }) => {
      const start = end + gap
      end = start + text.length
      line += down
      return { type: TYPES[kind], text, value, start, end, line, col }
    })
    const tokens = { length: list.length, kinds: drafts.map(({ kind }) => kind), at: (index) => list[index] }
    const rows = jsonRows(TYPES, file)
    let written = ''
    for (let index = 0; index < list.length; written += Buffer.from(out.take())) index = rows.fill(tokens, index, out)
    const expected = list.map((token) => `${printable(JSON.stringify({ ...token, file }))}\n`).join('')
    expect(written === expected).toBe(true)
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})
