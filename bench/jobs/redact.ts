// A whole program that writes a file out again without its secrets. Its arguments are the way to do it, a JSON file with
// the source of each pattern by its type, the input and the output.

import { createWriteStream, readFileSync, writeFileSync } from 'node:fs'
import { pipeline } from 'node:stream/promises'

const MARK = '[secret]'

const [way, patternFile, input, output] = process.argv.slice(2)
const patterns: [string, string][] = Object.entries(JSON.parse(readFileSync(patternFile, 'utf8')))

if (way === 'replaceFile') {
  const { compile } = await import('spanlex')
  const { replaceFile } = await import('spanlex/replace')
  const lexer = compile({ strategy: 'first', rules: patterns.map(([type, regex]) => ({ type, match: { regex } })) })
  const marks = Object.fromEntries(patterns.map(([type]) => [type, MARK]))
  await pipeline(replaceFile(lexer, input, marks), createWriteStream(output))
} else {
  // As Latin-1 nothing is decoded, and V8 searches a string of single bytes, which is its fastest way.
  const regex = new RegExp(patterns.map(([, source]) => source).join('|'), 'g')
  writeFileSync(output, readFileSync(input, 'latin1').replace(regex, MARK), 'latin1')
}
