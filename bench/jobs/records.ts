// From a file on disk to a sum by key, by spanlex/records and by the best plain program. All add the same numbers in the
// same order, so their sums are equal to the last bit. A value that is blank or absent adds nothing.

import { closeSync, openSync, readSync } from 'node:fs'
import { StringDecoder } from 'node:string_decoder'
import { Interner } from 'spanlex'
import { type OnRows, scanCsv, scanJsonLines, scanLines } from 'spanlex/records'
import { inferSchema, initParser, type Parser } from 'udsv'
import { answering, type Contender } from '../measure.js'

export interface SumByKey {
  key: string
  value: string
}

type Sums = [key: string, sum: number][]
type Add = (key: string, value: number) => void

/** Each plain program runs with both, since neither is always the faster. */
const CHUNKS = { '64 KiB': 1 << 16, '1 MiB': 1 << 20 }

async function bySpanlex({ key, value }: SumByKey, scan: (onRows: OnRows) => Promise<unknown>): Promise<Sums> {
  const keys = new Interner()
  const sums: number[] = []
  await scan((rows) => {
    const ids = keys.ids(rows.column(key))
    const values = rows.column(value).numbers()
    while (sums.length < keys.size) sums.push(0)
    for (let i = 0; i < ids.length; i++) sums[ids[i]] += values[i] || 0
  })
  return sums.map((sum, id) => [keys.text(id), sum])
}

function byMap(read: (add: Add) => void): Sums {
  const totals = new Map<string, { sum: number }>()
  read((key, value) => {
    const total = totals.get(key)
    if (total) total.sum += value || 0
    else totals.set(key, { sum: value || 0 })
  })
  return Array.from(totals, ([key, { sum }]) => [key, sum])
}

function eachChunk(path: string, size: number, onChunk: (text: string) => void): void {
  const file = openSync(path, 'r')
  const buffer = Buffer.allocUnsafeSlow(size)
  const decoder = new StringDecoder()
  for (let length = readSync(file, buffer); length; length = readSync(file, buffer)) {
    onChunk(decoder.write(buffer.subarray(0, length)))
  }
  closeSync(file)
}

/** Every line ends with LF. */
function eachLine(path: string, size: number, onLine: (line: string) => void): void {
  let rest = ''
  eachChunk(path, size, (text) => {
    let start = 0
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      onLine(start ? text.slice(start, end) : rest + text.slice(0, end))
      start = end + 1
    }
    rest = start ? text.slice(start) : rest + text
  })
}

function contenders(ours: () => Promise<Sums>, peer: string, plain: (size: number, add: Add) => void): Contender[] {
  const others = Object.entries(CHUNKS).map(([name, size]) =>
    answering(`${peer}, ${name}`, () => byMap((add) => plain(size, add))),
  )
  return [answering('spanlex', ours), ...others]
}

/** The plain program's groups have numbers, which cost V8 less than names. The pattern has no other groups. */
export function logContenders(path: string, job: SumByKey & { pattern: RegExp }): Contender[] {
  const { source } = job.pattern
  const names = Array.from(source.matchAll(/\(\?<(\w+)>/g), ([, name]) => name)
  const [key, value] = [job.key, job.value].map((name) => names.indexOf(name) + 1)
  const numbered = new RegExp(source.replace(/\?<\w+>/g, ''))
  return contenders(
    () => bySpanlex(job, (onRows) => scanLines(path, new RegExp(source), onRows, { missing: ['-'] })),
    'RegExp',
    (size, add) =>
      eachLine(path, size, (line) => {
        const match = numbered.exec(line) as RegExpExecArray
        add(match[key], Number(match[value]))
      }),
  )
}

/** uDSV gives rows of strings to a reducer, which is its fastest way when few columns are wanted. */
export function csvContenders(path: string, job: SumByKey): Contender[] {
  function withUdsv(size: number, add: Add): void {
    let parser: Parser | undefined
    let [key, value] = [0, 0]
    const onRow = (row: string[]): void => add(row[key], Number(row[value]))
    eachChunk(path, size, (text) => {
      if (!parser) {
        const schema = inferSchema(text)
        key = schema.cols.findIndex(({ name }) => name === job.key)
        value = schema.cols.findIndex(({ name }) => name === job.value)
        parser = initParser(schema)
      }
      parser.chunk<string[]>(text, parser.stringArrs, onRow)
    })
    parser?.end()
  }
  const columns = [job.key, job.value]
  return contenders(() => bySpanlex(job, (onRows) => scanCsv(path, onRows, { columns })), 'uDSV', withUdsv)
}

export function jsonContenders(path: string, job: SumByKey): Contender[] {
  const columns = [job.key, job.value]
  const [key, value] = columns.map((column) => `row${column.replace(/\.?([^.]+)/g, '["$1"]')}`)
  // As a user would write it for this file, with the keys in the code.
  const addRow = new Function('row', 'add', `add(${key}, ${value})`)
  return contenders(
    () => bySpanlex(job, (onRows) => scanJsonLines(path, onRows, { columns })),
    'JSON.parse',
    (size, add) => eachLine(path, size, (line) => addRow(JSON.parse(line), add)),
  )
}
