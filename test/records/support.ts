// What the tests of spanlex/records share.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { Interner } from '../../src/index.js'
import { scanLines } from '../../src/records/index.js'
import { chunked } from '../file/support.js'
import { IS_FULL } from '../support/effort.js'

const { SEED = 1, ROUNDS = 1 } = process.env

/** SEED and ROUNDS in the environment make a longer hunt of it. */
export const holds = (property, runs) =>
  fc.assert(property, { seed: Number(SEED), numRuns: (IS_FULL ? runs : runs / 10) * Number(ROUNDS) })

export const blob = (...parts) => new Blob(parts)

/** scanLines, called as the other two are. */
export const by = (pattern) => (file, onRows, options) => scanLines(file, pattern, onRows, options)

/** The result of a scan, with its row objects. */
export async function read(scan, content, options = {}) {
  const all = []
  const file = typeof content === 'string' || content instanceof Uint8Array ? blob(content) : content
  const result = await scan(file, (rows) => all.push(...rows), options)
  return { all, ...result }
}

/**
 * Each row as `{ line, cells }` and each bad one as `{ line, bad }`, in the order of the calls. On the way it checks that
 * the other ways to read a column agree with `text`, and gives `onCell` the offsets.
 */
export async function events(scan, file, options, columns, onCell = () => {}) {
  const list = []
  const names = new Interner()
  function onRows(rows) {
    assert.ok(rows.length > 0)
    const read = columns.map((name) => rows.column(name))
    const ids = read.map((column) => names.ids(column))
    for (let i = 0; i < rows.length; i++) {
      const cells = read.map((column, at) => {
        const text = column.text(i)
        assert.equal(column.has(i), text !== undefined)
        assert.equal(ids[at][i], text === undefined ? -1 : names.find(text))
        if (text === undefined) assert.deepEqual([column.start(i), column.end(i)], [-1, -1])
        else onCell(text, column.start(i), column.end(i))
        return text
      })
      list.push({ line: rows.line(i), cells })
    }
  }
  const onBadRow = ({ line, text }) => list.push({ line, bad: text })
  const result = await scan(file, onRows, { ...options, onBadRow })
  assert.equal(result.badRows, list.filter((event) => 'bad' in event).length)
  assert.equal(result.rows + result.badRows, list.length)
  return { list, ...result }
}

export const lineEnd = fc.constantFrom('\n', '\n', '\r\n', '\r')

/** How a text is saved, and how it arrives. */
export const delivery = fc.record({
  encoding: fc.constantFrom('utf-8', 'utf-8', 'latin1', 'utf-16le'),
  hasMark: fc.boolean(),
  step: fc.constantFrom(1, 3, 17, 100, Infinity),
})

/** The file, the text that it holds, and the text between two of its offsets. */
export function deliver(source, { encoding, hasMark, step }) {
  const text = Buffer.from(source).toString(encoding === 'latin1' ? 'latin1' : 'utf-8')
  const marked = hasMark && encoding !== 'latin1' ? `\ufeff${text}` : text
  const bytes = Buffer.from(marked, encoding)
  const cuts = Array.from({ length: Math.min(bytes.length / step, 200) }, (_, i) => (i + 1) * step)
  const slice = (from, to) => (encoding === 'utf-8' ? bytes.toString('utf-8', from, to) : marked.slice(from, to))
  return { file: chunked(bytes, cuts), text, slice, encoding }
}

/** The lines that are not empty, with their numbers. */
export const linesOf = (text) =>
  text
    .split(/\r\n?|\n/)
    .map((source, index) => ({ source, line: index + 1 }))
    .filter(({ source }) => source)
