// Runs in Chromium. It fetches the case that the server holds, and races on it when asked.

import { compile } from 'spanlex'
import { scanFile } from 'spanlex/file'
import { asyncBatchContender, regexPeers, scanContender, tokenizeContender } from '../contenders.js'
import { asyncContender, type RaceOptions, race, sink, type Timings, verify } from '../measure.js'
import type { Job } from '../work/work.js'

declare global {
  function raceOnString(peers: string[], options: RaceOptions): Promise<Timings>
  function raceOnBlob(options: RaceOptions): Promise<Timings>
}

const CHUNK = 1 << 20

async function fetchCase(): Promise<Job & { bytes: ArrayBuffer }> {
  const job: Job = await (await fetch('/job')).json()
  return { ...job, bytes: await (await fetch('/input')).arrayBuffer() }
}

globalThis.raceOnString = async (peers, raceOptions) => {
  const { spec, options, plan, bytes } = await fetchCase()
  const text = new TextDecoder().decode(bytes)
  const lexer = compile(spec)
  const contenders = [
    tokenizeContender('tokenize', lexer, [text], options),
    scanContender('scan', lexer, text, options),
    ...regexPeers(plan, text, new Set(peers)),
  ]
  return race(contenders, raceOptions)
}

/** The fastest way to read a Blob: every chunk into the same buffer. */
async function readInPlace(blob: Blob): Promise<void> {
  const reader = blob.stream().getReader({ mode: 'byob' })
  // Or else Chromium may collect it in the middle of a read.
  sink.last = reader
  let chunk = await reader.read(new Uint8Array(CHUNK))
  while (!chunk.done) chunk = await reader.read(new Uint8Array(chunk.value.buffer))
}

globalThis.raceOnBlob = async (raceOptions) => {
  const { spec, options, bytes } = await fetchCase()
  const lexer = compile(spec)
  const blob = new Blob([bytes])
  const ours = asyncBatchContender('scanFile', (onBatch) => scanFile(lexer, blob, onBatch, options))
  const streamed = asyncBatchContender('tokenizeStream', async (onBatch) => {
    for await (const tokens of lexer.tokenizeStream(blob, options)) onBatch(tokens)
  })
  await verify([ours, scanContender('scan', lexer, bytes, options)])
  return race([ours, streamed, asyncContender('reading into one buffer', () => readInPlace(blob))], raceOptions)
}
