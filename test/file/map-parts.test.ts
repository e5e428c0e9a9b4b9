import { appendFileSync, createReadStream, readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test, vi } from 'vitest'
import { FileError, mapParts, scanFile } from '../../src/file/index.js'
import { compile, LexError, STOP } from '../../src/index.js'
import { Backlog } from '../../src/runtime/text/backlog.js'
import { rejection, scratch } from './support.js'

const { write } = scratch()
const shipped = (name) =>
  compile(JSON.parse(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url), 'utf8')))
const csv = shipped('csv')
const nested = compile({
  modes: {
    main: { word: /[^\s()]+/u, open: { match: '(', push: 'main' }, close: { match: ')', pop: true }, space: /\s+/ },
  },
})
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('')

/** Every hundredth token in full, and a sum over all. */
function digest() {
  const found = { count: 0, sum: 0, some: [] }
  const add = (tokens) => {
    for (let i = 0; i < tokens.length; i++) {
      found.count++
      found.sum += tokens.start(i) + 3 * tokens.end(i) + tokens.kind(i)
      if (tokens.end(i) % 101 === 0) found.some.push(tokens.at(i))
    }
  }
  return { found, add }
}

/** Checks the parts against one scan, and returns how many there were, and how many ran again. */
async function compare(lexer, file, count, options = {}) {
  const whole = digest()
  await scanFile(lexer, file, whole.add, options)
  let runs = 0
  const task = async (part) => {
    runs++
    const { found, add } = digest()
    const { seam } = await scanFile(lexer, file, add, { ...options, part: JSON.parse(JSON.stringify(part)) })
    return { seam, value: found }
  }
  const values = await mapParts(file, count, task)
  const total = (key) => values.reduce((sum, value) => sum + value[key], 0)
  expect({ count: total('count'), sum: total('sum'), some: values.flatMap(({ some }) => some) }).toEqual(whole.found)
  return { parts: values.length, again: runs - values.length }
}

describe('no part runs twice', () => {
  const log = (i) => `10.0.0.${i % 9} - - [03/Mar/2021:10:00:00 +0100] "GET /p/${i} HTTP/1.1" 200 ${i}\n`
  const table = lines(12_000, (i) => `${i},"Köln, ""${i}""",${i % 7 ? 'x' : '"two\r\nlines"'}\r\n`)
  test.each([
    ['a log', shipped('access-log'), lines(5000, log)],
    ['CSV with cells of several lines', csv, table],
    ['the same with a byte-order mark', csv, `\ufeff${table}`],
    ['the same in UTF-16', csv, Buffer.from(`\ufeff${table}`, 'utf16le')],
    ['JSON Lines', shipped('json'), lines(9000, (i) => `${JSON.stringify({ i, text: `a "${i}"`, list: [{}] })}\n`)],
    ['one line of wide characters', nested, `\ufeff${lines(30_000, (i) => `日😀${i} `)}`],
  ])('in %s', async (_, lexer, content) => {
    expect(await compare(lexer, write(content), 5)).toEqual({ parts: 5, again: 0 })
  })

  test('in an encoding of single bytes that only the task knows', async () => {
    const path = write(
      Buffer.from(
        lines(40_000, (i) => `Ã©${i} `),
        'latin1',
      ),
    )
    expect(await compare(nested, path, 4, { encoding: 'windows-1252' })).toEqual({ parts: 4, again: 0 })
  })
})

describe('a wrong guess is mended', () => {
  test('deep in a mode stack', async () => {
    expect(await compare(nested, write(`((${lines(30_000, (i) => `a${i} (b)\n`)}`), 4)).toEqual({ parts: 4, again: 3 })
  })

  test('inside a quoted cell of megabytes, for about two scans in all', async () => {
    const text = `a,b\n1,"${'x,y\n'.repeat(600_000)}"\n${'2,3\n'.repeat(1000)}`
    const blob = new Blob([text])
    const task = async (part) => {
      let value = 0
      const count = (tokens) => {
        value += tokens.length
      }
      const { seam } = await scanFile(csv, blob, count, { part })
      return { seam, value }
    }
    const added = vi.spyOn(Backlog.prototype, 'add')
    const values = await mapParts(blob, 16, task)
    const scanned = added.mock.calls.reduce((sum, [chunk]) => sum + chunk.length, 0)
    added.mockRestore()
    expect(values.reduce((sum, value) => sum + value)).toBe(csv.tokenize(text).length)
    expect(scanned / blob.size).toBeLessThan(2.3)
  })
})

describe('a file that cannot be cut', () => {
  const text = lines(3000, (i) => `a${i} (b)\n`)

  test('is one part: gzip, and a stream', async () => {
    expect(await compare(nested, write(gzipSync(text)), 4)).toEqual({ parts: 1, again: 0 })
    const stream = createReadStream(write(text))
    const task = async (part) => ({ seam: (await scanFile(nested, stream, () => {}, { part })).seam, value: 1 })
    expect(await mapParts(stream, 4, task)).toEqual([1])
    expect(await compare(nested, write(''), 4)).toEqual({ parts: 1, again: 0 })
  })

  test('is scanned by the first part, if only the task can tell', async () => {
    await compare(compile({ rules: { twice: /(.)\1/, one: /[^]/ } }), write(text), 3)
    await compare(nested, write(Buffer.from('93fa967b20'.repeat(3000), 'hex')), 3, { encoding: 'shift_jis' })
  })
})

describe('failing', () => {
  const text = lines(20_000, (i) => `${i},x\n`)
  const taskOn =
    (path, onBatch = () => {}) =>
    async (part) => ({
      seam: (await scanFile(csv, path, onBatch, { part })).seam,
      value: part.start,
    })

  test.each([true, false])('a true error is told at its true place, with positions: %s', async (positions) => {
    const path = write(`${text}1,"a\n${text}`)
    const expected = await rejection(scanFile(csv, path, () => {}))
    const error = await rejection(mapParts(path, 7, taskOn(path), { positions }))
    expect(error).toBeInstanceOf(LexError)
    expect([error.message, error.offset, error.line]).toEqual([expected.message, expected.offset, 20_001])
  })

  test('with positions: false, a token has no line', async () => {
    const path = write(text)
    const cutting = (onBatch) => mapParts(path, 3, taskOn(path, onBatch), { positions: false })
    expect(await cutting((tokens) => tokens.at(0).text)).toHaveLength(3)
    for (const ask of [(tokens) => tokens.position(0), (tokens) => tokens.at(0).line])
      expect((await rejection(cutting(ask))).message).toContain('positions: false')
  })

  test('a task that fails once is run again, and one that fails twice rejects', async () => {
    const path = write(text)
    const failing = (times) => {
      let left = times
      return (part) => (part.end === text.length && left-- > 0 ? Promise.reject(new Error('lost')) : taskOn(path)(part))
    }
    expect(await mapParts(path, 3, failing(1))).toHaveLength(3)
    expect((await rejection(mapParts(path, 3, failing(2)))).message).toBe('lost')
  })

  test('a task that does not scan its part is refused', async () => {
    const path = write(text)
    for (const task of [() => 1, async () => ({ ...(await scanFile(csv, path, () => {})), value: 1 })])
      expect((await rejection(mapParts(path, 3, task))).message).toContain('{ seam, value }')
  })

  test('an abort rejects at once', async () => {
    const controller = new AbortController()
    const task = () => new Promise(() => controller.abort())
    expect(await rejection(mapParts(write(text), 3, task, controller))).toBe(controller.signal.reason)
  })

  test.each([
    ['grows', (path) => appendFileSync(path, '1')],
    [
      'keeps its size',
      (path) => {
        writeFileSync(path, text.replaceAll('x', 'y'))
        utimesSync(path, 1, 1)
      },
    ],
  ])('a file that changes and %s rejects', async (_, change) => {
    const path = write(text)
    const task = (part) => taskOn(path)(part).finally(() => part.start || change(path))
    const error = await rejection(mapParts(path, 3, task))
    expect(error).toBeInstanceOf(FileError)
    expect(error.code).toBe('changed')
  })

  test('STOP makes its part the last', async () => {
    const path = write(text)
    const onBatch = (tokens) => tokens.start(0) > text.length / 4 && STOP
    expect(await mapParts(path, 4, taskOn(path, onBatch))).toHaveLength(2)
  })

  test.each([0, 1.5, undefined])('%d parts are refused', async (count) => {
    expect(await rejection(mapParts(write(text), count, () => {}))).toBeInstanceOf(RangeError)
  })
})
