// spanlex against itself, on bytes: the scalar loop, a stream, and the lazy engine.

import { compile, type ScanOptions, SpecError } from 'spanlex'
import { batchContender, scanContender, writeInChunks } from '../contenders.js'
import { ifSupported, rowsOf, type Section } from '../context.js'
import { race } from '../measure.js'
import { Unsupported } from '../peers/pattern.js'
import { atLeast, atMost, geomean, most, ratio, speeds } from '../report.js'

const CHUNK_BYTES = 64 * 1024

export const scalar: Section = async (context) => {
  const rows = await rowsOf(context, async ({ lexer, bytes, options }) => {
    // An internal option, and so absent from the public types.
    const forced: ScanOptions & { scalar: true } = { ...options, scalar: true }
    const contenders = [scanContender('tuned', lexer, bytes, options), scanContender('scalar', lexer, bytes, forced)]
    const timings = await race(contenders, context)
    return { ...speeds(timings, bytes.length), 'against scalar': ratio(timings, 'tuned', 'scalar') }
  })
  const measured = rows.find((row) => row.label === 'javascript')?.cells['against scalar']?.value
  return [{ title: 'The tuned path', rows, targets: [atLeast('tuned against scalar, typescript.js', measured, 2)] }]
}

export const stream: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, (work) =>
    ifSupported(notes, 'the stream', async () => {
      work.requireStream()
      const { lexer, bytes, options } = work
      const chunked = batchContender('stream', (onBatch) => writeInChunks(lexer, bytes, CHUNK_BYTES, options, onBatch))
      const timings = await race([chunked, scanContender('scan', lexer, bytes, options)], context)
      return { ...speeds(timings, bytes.length), 'against scan': ratio(timings, 'stream', 'scan') }
    }),
  )
  const targets = [atLeast('a stream in 64 KB chunks against scan', geomean(rows, 'against scan'), 0.7)]
  return [{ title: 'A stream in 64 KB chunks', rows, notes, targets }]
}

export const lazy: Section = async (context) => {
  const notes: string[] = []
  const rows = await rowsOf(context, ({ spec, bytes, options }) =>
    ifSupported(notes, 'the dense engine', async () => {
      const contenders = (['lazy', 'dense'] as const).map((engine) => {
        try {
          return scanContender(engine, compile(spec, { engine }), bytes, options)
        } catch (error) {
          throw error instanceof SpecError ? new Unsupported(error.message) : error
        }
      })
      const timings = await race(contenders, context)
      return { ...speeds(timings, bytes.length), 'time over dense': ratio(timings, 'dense', 'lazy') }
    }),
  )
  const targets = [atMost("warm lazy engine's time over dense, worst case", most(rows, 'time over dense'), 1.5)]
  return [{ title: 'The warm lazy engine', rows, notes, targets }]
}
