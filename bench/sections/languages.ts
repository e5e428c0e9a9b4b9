// The saved tables of `spanlex/languages`, on the real files that their tests read.

import { readFileSync } from 'node:fs'
import type { Lexer } from 'spanlex'
import { corpus, NAMES } from '../../test/languages/corpora.js'
import { batchContender, scalarContender, scanContender } from '../contenders.js'
import { rowsFor, type Section, sizeFor } from '../context.js'
import { race, verify } from '../measure.js'
import { speeds } from '../report.js'

const FILES = 1000
const OPTIONS = { unmatched: 'token' } as const
const LINE_END = Buffer.from('\n')

export const run: Section = async (context) => {
  const languages = NAMES.map((name) => ({ name }))
  const rows = await rowsFor(context, languages, async ({ name }) => {
    const lexer: Lexer = (await import(`spanlex/languages/${name}`)).default
    const files = corpus(name, sizeFor(context, FILES)).map((path) => readFileSync(path))
    const bytes = Buffer.concat(files.flatMap((file) => [file, LINE_END]))
    const whole = scanContender('as one input', lexer, bytes, OPTIONS)
    await verify([whole, scalarContender(lexer, bytes, OPTIONS)])
    const apart = batchContender('file by file', (onBatch) => {
      for (const file of files) lexer.scan(file, onBatch, OPTIONS)
    })
    // Offsets start again in each file, so the two sums differ.
    const timings = await race([whole, { ...apart, checksum: undefined }], context)
    return { size: { value: bytes.length / 1e6, unit: 'MB' }, ...speeds(timings, bytes.length) }
  })
  return [{ id: 'languages', title: '`scan(bytes)` of a thousand files in each language', rows }]
}
