// From a CSV file on disk to the sum of its numbers, three ways. All add the same numbers in the same order, so their
// sums are equal to the last bit.

import { closeSync, createReadStream, openSync, readFileSync, readSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inferSchema, initParser, type Parser } from 'udsv'
import { answering, type Contender } from '../measure.js'
import { BENCH, buildFile } from '../paths.js'

/** The columns from `first` to `last` hold plain decimals or nothing, the others never do, and no field is quoted. */
export interface NumberColumns {
  first: number
  last: number
}

type Program = (path: string, console: { log(...values: unknown[]): void }) => Promise<void>

/** The guide's first program, made into a function of the file's path. Compiling is part of it. */
async function guideProgram(): Promise<Program> {
  const guide = readFileSync(join(BENCH, '../docs/guide.md'), 'utf8')
  const code = /^```js\n(.*?)^```/ms.exec(guide)?.[1]
  const [imports, fileName] = [/^import .*\n/gm, /'[^'\n]*\.csv'/]
  if (!code || !fileName.test(code)) throw new Error('the first program of docs/guide.md names no .csv file')
  const body = code.replace(imports, '').replace(fileName, 'pathOfCsv')
  const script = buildFile('guide.mjs')
  writeFileSync(script, `${code.match(imports)?.join('')}export default async (pathOfCsv, console) => {${body}}\n`)
  return (await import(pathToFileURL(script).href)).default
}

/** As uDSV's manual sums a large file: chunks of a stream, and a reducer in place of a result. */
async function withUdsv(path: string, { first, last }: NumberColumns, typed: boolean): Promise<number> {
  const total = { sum: 0 }
  const addTyped = (row: (number | null)[]): void => {
    for (let column = first; column <= last; column++) total.sum += row[column] ?? 0
  }
  const addStrings = (row: string[]): void => {
    for (let column = first; column <= last; column++) total.sum += Number(row[column])
  }
  let parser: Parser | undefined
  for await (const chunk of createReadStream(path, 'utf8')) {
    if (!parser) {
      const schema = inferSchema(chunk)
      for (const [i, column] of schema.cols.entries()) column.type = i >= first && i <= last ? 'n' : 's'
      parser = initParser(schema)
    }
    if (typed) parser.chunk<(number | null)[]>(chunk, parser.typedArrs, addTyped)
    else parser.chunk<string[]>(chunk, parser.stringArrs, addStrings)
  }
  parser?.end()
  return total.sum
}

const [LF, COMMA, MINUS, POINT, ZERO] = Buffer.from('\n,-.0')

/** Adds the numbers of the whole lines from `at` to `end`. */
function addLines(sum: number, bytes: Uint8Array, at: number, end: number, { first, last }: NumberColumns): number {
  while (at < end) {
    for (let column = 0; column < first; column++) while (bytes[at++] !== COMMA);
    for (let column = first; column <= last; column++) {
      let byte = bytes[at++]
      let digits = 0
      let scale = 1
      if (byte === MINUS) {
        scale = -1
        byte = bytes[at++]
      }
      for (; byte >= ZERO; byte = bytes[at++]) digits = digits * 10 + (byte - ZERO)
      if (byte === POINT) {
        for (byte = bytes[at++]; byte >= ZERO; byte = bytes[at++]) {
          digits = digits * 10 + (byte - ZERO)
          scale *= 10
        }
      }
      sum += digits / scale
    }
    while (bytes[at - 1] !== LF) at++
  }
  return sum
}

/** It knows where the numbers are and checks nothing. The file ends with a line end. */
function withByteLoop(path: string, columns: NumberColumns): number {
  const file = openSync(path, 'r')
  const buffer = Buffer.allocUnsafeSlow(1 << 18)
  let sum = 0
  for (let kept = 0, isFirst = true; ; isFirst = false) {
    const filled = kept + readSync(file, buffer, kept, buffer.length - kept, null)
    if (filled === kept) break
    const end = buffer.lastIndexOf(LF, filled - 1) + 1
    sum = addLines(sum, buffer, isFirst ? buffer.indexOf(LF) + 1 : 0, end, columns)
    kept = buffer.copy(buffer, 0, end, filled)
  }
  closeSync(file)
  return sum
}

export async function sumContenders(path: string, columns: NumberColumns): Promise<Contender[]> {
  const program = await guideProgram()
  const printed = async (): Promise<unknown> => {
    const values: unknown[] = []
    await program(path, { log: (...line) => values.push(...line) })
    return values.at(-1)
  }
  return [
    answering('spanlex', printed),
    answering('uDSV, typed', () => withUdsv(path, columns, true)),
    answering('uDSV, strings', () => withUdsv(path, columns, false)),
    answering('byte loop', () => withByteLoop(path, columns)),
  ]
}
