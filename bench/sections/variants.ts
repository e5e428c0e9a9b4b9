// spanlex against itself, on bytes: a stream, the lazy engine and the scalar loop, each beside `scan`.

import { compile } from 'spanlex'
import { batchContender, scalarContender, scanContender, writeInChunks } from '../contenders.js'
import { ifSupported, rowsOf, type Section } from '../context.js'
import { race } from '../measure.js'
import { ratio, speeds } from '../report.js'

const CHUNK_BYTES = 64 * 1024

export const run: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, async (work) => {
    const { spec, lexer, bytes, options } = work
    const contenders = [
      scanContender('scan', lexer, bytes, options),
      await ifSupported(notes, 'the stream', () => {
        work.requireStream()
        return batchContender('stream', (onBatch) => writeInChunks(lexer, bytes, CHUNK_BYTES, options, onBatch))
      }),
      scanContender('lazy', compile(spec, { engine: 'lazy' }), bytes, options),
      scalarContender(lexer, bytes, options),
    ].filter((each) => each !== undefined)
    const timings = await race(contenders, context)
    return {
      ...speeds(timings, bytes.length),
      'stream against scan': ratio(timings, 'stream', 'scan'),
      'lazy against scan': ratio(timings, 'lazy', 'scan'),
      'scan against the scalar loop': ratio(timings, 'scan', 'scalar loop'),
    }
  })
  return [{ id: 'variants', title: 'A stream in 64 KB chunks, the warm lazy engine and the scalar loop', rows, notes }]
}
