// A large file on disk: `scanFile` and a stream, against `scan` of the same bytes in memory.

import { createReadStream } from 'node:fs'
import { scanFile } from 'spanlex/file'
import { asyncBatchContender, scanContender } from '../contenders.js'
import { rowsOf, type Section, sizeFor } from '../context.js'
import { race } from '../measure.js'
import { ratio, speeds } from '../report.js'
import { withFile } from '../work/files.js'

const FILE_BYTES = 100e6

/** The copies meet in places where the file never does, so unmatched text is let through. */
const OPTIONS = { unmatched: 'token' } as const

export const run: Section = async (context) => {
  const rows = await rowsOf(context, (work) => {
    const { lexer } = work
    const bytes = work.repeated(sizeFor(context, FILE_BYTES))
    return withFile(bytes, async (path) => {
      const contenders = [
        asyncBatchContender('scanFile', (onBatch) => scanFile(lexer, path, onBatch, OPTIONS)),
        asyncBatchContender('tokenizeStream', async (onBatch) => {
          for await (const tokens of lexer.tokenizeStream(createReadStream(path), OPTIONS)) onBatch(tokens)
        }),
        scanContender('scan', lexer, bytes, OPTIONS),
      ]
      const timings = await race(contenders, { ...context, collect: true })
      return { ...speeds(timings, bytes.length), 'scanFile against scan': ratio(timings, 'scanFile', 'scan') }
    })
  })
  return [{ id: 'file', title: 'A file of 100 MB on disk', rows }]
}
