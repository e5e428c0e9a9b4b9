// A large file on disk: `scanFile` against `scan` of the same bytes in memory, and what an index of it costs and gives.

import { createReadStream } from 'node:fs'
import type { Lexer, Tokens } from 'spanlex'
import { type FileIndex, indexFile, scanFile } from 'spanlex/file'
import { Checksum } from '../checksum.js'
import { asyncBatchContender, scanContender } from '../contenders.js'
import { type Context, rowsOf, type Section, sizeFor } from '../context.js'
import { liveBytes } from '../live-bytes.js'
import { answering, type Contender, race, sink, verify } from '../measure.js'
import { type Cells, durations, type Row, ratio, speeds } from '../report.js'
import { withFile } from '../work/files.js'
import { Random } from '../work/generate.js'
import type { Work } from '../work/work.js'

const FILE_BYTES = 100e6
const SCREEN_LINES = 50
const LOOK_UPS = 20
/** An index is small beside the noise of the heap, so several are weighed together. */
const INDEXES_WEIGHED = 4

/** The copies meet in places where the file never does, so unmatched text is let through. */
const OPTIONS = { unmatched: 'token' } as const

function rowsOnDisk(
  context: Context,
  cells: (work: Work, bytes: Uint8Array, path: string) => Promise<Cells>,
): Promise<Row[]> {
  return rowsOf(context, (work) => {
    const bytes = work.repeated(sizeFor(context, FILE_BYTES))
    return withFile(bytes, (path) => cells(work, bytes, path))
  })
}

export const file: Section = async (context) => {
  const rows = await rowsOnDisk(context, async ({ lexer }, bytes, path) => {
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
  return [{ id: 'file', title: 'A file on disk', rows }]
}

function passContenders(lexer: Lexer, path: string): Contender[] {
  const counted = async (): Promise<string> => {
    const counts = lexer.types.map(() => 0)
    await scanFile(
      lexer,
      path,
      ({ kinds }) => {
        for (const kind of kinds) counts[kind]++
      },
      OPTIONS,
    )
    return counts.join()
  }
  return [
    answering(
      'indexFile',
      () => indexFile(lexer, path, OPTIONS),
      ({ counts }) => lexer.types.map((type) => counts[type] ?? 0).join(),
    ),
    { ...asyncBatchContender('scanFile', (onBatch) => scanFile(lexer, path, onBatch, OPTIONS)), checksum: counted },
  ]
}

/** Screens of lines all over the file, in order and apart. They must have the tokens that one scan has there. */
async function lookUpContender(lexer: Lexer, bytes: Uint8Array, index: FileIndex): Promise<Contender> {
  const lineStarts = [0, 0]
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  for (let at = buffer.indexOf(10); at >= 0; at = buffer.indexOf(10, at + 1)) lineStarts.push(at + 1)
  const random = new Random(8)
  const stride = Math.floor(index.lines / LOOK_UPS)
  const firsts = Array.from({ length: LOOK_UPS }, (_, i) => 1 + i * stride + random.below(stride / 2))
  const lines = Math.min(SCREEN_LINES, Math.ceil(stride / 4))
  const lookUp = async (): Promise<Tokens[]> => {
    const screens: Tokens[] = []
    for (const first of firsts) screens.push(await index.tokens(first, first + lines - 1))
    return screens
  }
  const ours = answering('a screen of lines', lookUp, (screens) => {
    const sum = new Checksum()
    for (const tokens of screens) sum.addAll(tokens)
    return sum.toString()
  })
  const scanned = (): string => {
    const sum = new Checksum()
    const ranges = firsts.map((first) => ({ from: lineStarts[first], to: lineStarts[first + lines] }))
    lexer.scan(
      bytes,
      (tokens) => {
        for (const { from, to } of ranges) sum.addBetween(tokens, from, to)
      },
      OPTIONS,
    )
    return sum.toString()
  }
  await verify([ours, { name: 'scan', checksum: scanned }])
  return ours
}

async function weighIndex(lexer: Lexer, path: string): Promise<number> {
  const indexes: FileIndex[] = []
  while (indexes.length < INDEXES_WEIGHED) indexes.push(await indexFile(lexer, path, OPTIONS))
  sink.last = indexes
  const holding = liveBytes()
  indexes.length = 0
  return (holding - liveBytes()) / INDEXES_WEIGHED
}

export const index: Section = async (context) => {
  const rows = await rowsOnDisk(context, async ({ lexer }, bytes, path) => {
    const timings = await race(passContenders(lexer, path), context)
    const lookUps = await race([await lookUpContender(lexer, bytes, await indexFile(lexer, path, OPTIONS))], context)
    return {
      ...speeds(timings, bytes.length),
      'against scanFile': ratio(timings, 'indexFile', 'scanFile'),
      kept: { value: (await weighIndex(lexer, path)) / (bytes.length / 1e6), unit: 'bytes a MB' },
      ...durations(lookUps, 'ms', LOOK_UPS),
    }
  })
  return [{ id: 'index', title: 'An index of a file', rows }]
}
