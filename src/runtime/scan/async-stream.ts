// Feeds a stream from a Blob, a web or Node stream, or an iterable. It reads only when the consumer asks for more.

import type { Input, StreamSource } from '../../contract/lexer.js'
import type { Tokens } from '../../contract/tokens.js'
import { cut, unitsOf } from '../text/encoding.js'
import type { Stream } from './stream.js'

/** Larger chunks are cut, which bounds the size of a batch and the time between turns of the event loop. */
const MOST_AT_ONCE = 1 << 20

interface Chunks {
  next(): Promise<{ done?: boolean; value?: Input }> | { done?: boolean; value?: Input }
  stop(): unknown
}

function fromReader(reader: ReadableStreamDefaultReader<Input>): Chunks {
  return { next: () => reader.read(), stop: () => reader.cancel().finally(() => reader.releaseLock()) }
}

/** Chromium collects a Blob's stream that only its own pending BYOB read refers to, and then the read never ends. */
const waiting = new Set<ReadableStreamBYOBReader>()

/** Reads into one buffer where the host can, since a write copies its chunk and fresh memory is slow in browsers. */
function fromBlob(bytes: ReadableStream<Uint8Array>): Chunks {
  try {
    const reader = bytes.getReader({ mode: 'byob' })
    let buffer = new ArrayBuffer(MOST_AT_ONCE)
    const next = async (): Promise<ReadableStreamReadResult<Uint8Array>> => {
      waiting.add(reader)
      const result = await reader.read(new Uint8Array(buffer)).finally(() => waiting.delete(reader))
      if (result.value) buffer = result.value.buffer
      return result
    }
    return { next, stop: () => reader.cancel() }
  } catch {
    return fromReader(bytes.getReader())
  }
}

function chunksOf(source: StreamSource): Chunks {
  // A string or bytes may be iterable, but are meant as one chunk.
  const from = typeof source === 'string' || 'byteLength' in Object(source) ? [source as Input] : Object(source)
  if (from.getReader) return fromReader(from.getReader())
  if (from.stream && from.arrayBuffer) return fromBlob(from.stream())
  const iterator: AsyncIterator<Input> | undefined = (from[Symbol.asyncIterator] ?? from[Symbol.iterator])?.call(from)
  if (!iterator) throw new TypeError('The source must be a Blob, a stream or an iterable of chunks')
  return {
    next: () => iterator.next(),
    // A Node stream's iterator would not return before its pending read ends.
    stop: () => (from.pipe && from.destroy ? from.destroy() : iterator.return?.()),
  }
}

/** Settles as `pending` does, or as soon as the signal aborts. */
function abortable<T>(pending: T | Promise<T>, signal: AbortSignal | undefined): T | Promise<T> {
  if (!signal) return pending
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason)
    signal.addEventListener('abort', abort)
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort))
    if (signal.aborted) abort()
  })
}

export async function* feed(stream: Stream, source: StreamSource, signal?: AbortSignal): AsyncGenerator<Tokens> {
  const chunks = chunksOf(source)
  let isReading = false
  try {
    for (;;) {
      signal?.throwIfAborted()
      isReading = true
      const { done, value } = await abortable(chunks.next(), signal)
      isReading = false
      if (done) break
      const units = unitsOf(value as Input)
      for (let at = 0; at < units.length; at += MOST_AT_ONCE) {
        signal?.throwIfAborted()
        const tokens = stream.write(cut(units, at, at + MOST_AT_ONCE))
        if (tokens.length) yield tokens
      }
    }
    // Even if it is empty, since its mode shows an unclosed construct.
    yield stream.end()
  } catch (error) {
    const before = stream.salvage()
    if (before.length) yield before
    throw error
  } finally {
    const stopped = (async () => chunks.stop())().catch(() => {})
    // A source that is stuck in a read may never finish stopping.
    if (!isReading) await stopped
  }
}
