// Each language's comparison with its own tokenizer.

import { readFileSync } from 'node:fs'
import { joinedSpans, parse5Spans } from './html.js'
import { NATIVE } from './native.js'
import { typescriptSpans, withComments } from './typescript.js'

function inProcess(theirs, ours) {
  return function* (lexer, paths: string[]) {
    for (const path of paths) {
      const source = readFileSync(path, 'utf8')
      const expected = theirs(source)
      if (expected) yield { path, source, expected, actual: ours(lexer, source) }
    }
  }
}

const REFERENCES = {
  ...NATIVE,
  typescript: inProcess((text) => typescriptSpans(text, 'typescript'), withComments),
  tsx: inProcess((text) => typescriptSpans(text, 'tsx'), withComments),
  html: inProcess(parse5Spans, joinedSpans),
}

/** Of the files that the reference accepts: how many there are, their tokens, and the first difference of each that has one. */
export function compare(name: string, lexer, paths: string[]) {
  const result = { files: 0, tokens: 0, differences: [] as string[] }
  for (const { path, source, actual, expected } of REFERENCES[name](lexer, paths)) {
    result.files++
    result.tokens += expected.length
    const at = [...expected, undefined].findIndex((span, index) => span !== actual[index])
    if (at < 0) continue
    const start = Number((expected[at] ?? actual[at]).split(' ')[1])
    const near = JSON.stringify(source.slice(Math.max(0, start - 40), start + 40))
    result.differences.push(`${path}: ${actual[at]}, and not ${expected[at]}, in ${near}`)
  }
  return result
}
