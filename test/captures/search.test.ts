// A pattern that is searched for in each span alone, against `exec`.

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { searchPattern } from '../../src/captures/search.js'
import { startBulk } from '../../src/runtime/core/bulk.js'
import { Source } from '../../src/runtime/text/source.js'
import { Loan } from '../../src/runtime/tokens/arrays.js'
import { SpanColumn } from '../../src/runtime/tokens/column.js'
import { findGroups } from '../../src/runtime/tokens/groups.js'
import { share } from '../support/effort.js'
import { utf8 } from '../support/helpers.js'
import { shortText } from '../support/random-input.js'
import { manyGroupsPattern, render } from '../support/random-pattern.js'

startBulk()

function check(regexp: RegExp, texts: string[]) {
  const pattern = searchPattern(regexp)
  for (const encode of [(text) => text, utf8]) {
    const lines = encode === utf8 ? texts.map((text) => Buffer.from(text).toString()) : texts
    let offset = -1
    const ends = Int32Array.from(lines, (line) => (offset += encode(line).length + 1))
    const starts = ends.map((_, i) => (i ? ends[i - 1] + 1 : 0))
    const source = new Source(encode(lines.join('\n')), false, 0)
    const loan = new Loan(false)
    const columns = findGroups(pattern, source, starts, ends, loan).map(
      (cells) => new SpanColumn(source, cells.starts, cells.ends, 0, loan),
    )
    lines.forEach((line, i) => {
      regexp.lastIndex = 0
      const match = regexp.exec(line)
      // V8 tries a Unicode pattern between the halves of a character too, against the standard.
      if (match && /[uv]/.test(regexp.flags) && line.codePointAt(match.index - 1) > 0xffff) return
      const expected = match && [match[0], ...pattern.names.map((name) => match.groups[name])]
      const found = columns[0].has(i) ? columns.map((column) => column.text(i)) : null
      expect(found, `${regexp} on ${JSON.stringify(line.slice(0, 200))}`).toEqual(expected)
    })
  }
}

test('random patterns', () => {
  const cases = fc.tuple(manyGroupsPattern(true), fc.array(shortText, { minLength: 8 }))
  for (const [draft, texts] of fc.sample(cases, { seed: 5, numRuns: share(240) })) {
    const { regex, flags } = render(draft, { mayBeEmpty: true })
    check(new RegExp(regex, flags), texts)
    // Its start spends the budget, so that the rest is matched with the memo.
    const spent = new RegExp(`^(?:(?:#|#)*!!!|#{11})[\\s\\S]*?(?:${regex})`, flags)
    check(
      spent,
      texts.map((text) => '#'.repeat(11) + text),
    )
  }
})

test.each([
  /^(?<a>\S+) .* (?<b>\d{3})$/,
  /"(?<a>(?:[^"\\]|\\.)*)"/,
  /(?<a>.*?)é(?<b>.*)/y,
  /(?<=(?<a>\S+) )(?<b>.)\k<b>/,
  /(?<a>\d){1,1000000000}/,
])('%s over long runs and many windows', (regexp) => {
  const line = (i) => `${'é🦀x'.repeat(i % 9)} "${'ab\\"cdefghij'.repeat(i % 7)}" 中xx ${i}`
  const lines = Array.from({ length: 1500 }, (_, i) => line(i))
  check(regexp, lines.with(700, `${'a '.repeat(50_000)}${line(700)}`))
})
