// Runs in Chromium. It fetches the case that the server holds, and races on it when asked.

import { compile, type Lexer } from 'spanlex'
import { Checksum } from '../checksum.js'
import { type OnBatch, regexPeers, scanContender, tokenizeContender } from '../contenders.js'
import { asyncContender, type Contender, contender, Mismatch, race, sink, type Timings } from '../measure.js'
import type { Job } from '../work/work.js'

export interface Request {
  peers: string[]
  rounds: number
  /** How many copies of the input make the Blob; 0 for no Blob. */
  copies: number
}

export type Answer = { tokenize: Timings; blob?: Timings } | { mismatch: string }

declare global {
  function benchmark(request: Request): Promise<Answer>
}

/** The copies meet in places where the file never does, so unmatched text is let through. */
const BLOB_OPTIONS = { unmatched: 'token' } as const

const CHUNK = 1 << 20

/** What it costs to keep the text that tokens point into: filling new memory, with no reading and no lexing. */
function freshMemory(size: number): Contender {
  return contender('new memory alone', () => {
    for (let at = 0; at < size; at += CHUNK) sink.last = new Uint8Array(Math.min(CHUNK, size - at)).fill(1)
  })
}

async function raceBlob(lexer: Lexer, blob: Blob, rounds: number): Promise<Timings> {
  const lex = async (onBatch: OnBatch): Promise<void> => {
    for await (const tokens of lexer.tokenizeStream(blob, BLOB_OPTIONS)) onBatch(tokens)
  }
  const read = async (): Promise<void> => {
    const reader = blob.stream().getReader()
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) sink.last = chunk.value
  }
  const readInPlace = async (): Promise<void> => {
    const reader = blob.stream().getReader({ mode: 'byob' })
    // Or else Chromium may collect it in the middle of a read.
    sink.last = reader
    let chunk = await reader.read(new Uint8Array(CHUNK))
    while (!chunk.done) chunk = await reader.read(new Uint8Array(chunk.value.buffer))
  }
  const [streamed, whole] = [new Checksum(), new Checksum()]
  await lex((tokens) => streamed.addAll(tokens))
  lexer.scan(await blob.arrayBuffer(), (tokens) => whole.addAll(tokens), BLOB_OPTIONS)
  if (`${streamed}` !== `${whole}`) throw new Mismatch(`the Blob gave ${streamed}, and scan ${whole}`)
  const keep: OnBatch = (tokens) => {
    sink.last = tokens
  }
  const contenders = [
    asyncContender('tokenizeStream', () => lex(keep)),
    asyncContender('read', read),
    asyncContender('read into one buffer', readInPlace),
    freshMemory(blob.size),
  ]
  return race(contenders, { rounds, collect: true })
}

globalThis.benchmark = async ({ peers, rounds, copies }) => {
  const { spec, options, plan }: Job = await (await fetch('/job')).json()
  const bytes = await (await fetch('/input')).arrayBuffer()
  const text = new TextDecoder().decode(bytes)
  const lexer = compile(spec)
  try {
    const contenders = [
      tokenizeContender('tokenize', lexer, [text], options),
      scanContender('scan', lexer, text, options),
      ...regexPeers(plan, text, new Set(peers)),
    ]
    const tokenize = await race(contenders, { rounds, collect: true })
    if (copies === 0) return { tokenize }
    return { tokenize, blob: await raceBlob(lexer, new Blob(new Array(copies).fill(bytes)), rounds) }
  } catch (error) {
    if (error instanceof Mismatch) return { mismatch: error.message }
    throw error
  }
}
