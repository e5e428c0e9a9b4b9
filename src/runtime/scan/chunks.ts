// Reads chunks from a Blob, a web or Node stream, or an iterable, one at a time and only when asked.
//
// A source is closed when the host's own `for await` would close it: if it is left before its end, and not after it has
// ended or failed. An abort counts as leaving. Unlike the host, this never waits for something that may not come.

import type { Input, StreamSource } from '../../contract/lexer.js'
import { type Units, unitsOf } from '../text/encoding.js'

/** The size of a read into a buffer of our own. */
export const READ_SIZE = 1 << 20

interface Step {
  done?: boolean
  value?: Input
}

export interface Chunks {
  /** The next call may overwrite the chunk. */
  next(): Step | Promise<Step>
  /** Leaves the source before its end. It is idle if a read has finished and none is waiting. `reason` is an abort's. */
  stop?(isIdle: boolean, reason: unknown): unknown
  /** Gives back what was taken in order to read, however the reading ended. */
  release?(): unknown
}

export function ignore(): void {}

function fromReader(reader: ReadableStreamDefaultReader<Input>): Chunks {
  return {
    next: () => reader.read(),
    // Not waited for: on a branch of a tee, as after `response.clone()`, it settles only when the other branch ends.
    stop: (_, reason) => void reader.cancel(reason).catch(ignore),
    release: () => reader.releaseLock(),
  }
}

/** Chromium collects a Blob's stream that only its own pending BYOB read refers to, and then the read never ends. */
const waiting = new Set<ReadableStreamBYOBReader>()

/** Reads into one buffer where the host can, since fresh memory is slow in browsers. */
function fromBlob(blob: Blob): Chunks {
  const bytes = blob.stream()
  try {
    const reader = bytes.getReader({ mode: 'byob' })
    let left = blob.size
    let buffer = new ArrayBuffer(Math.min(left, READ_SIZE) || READ_SIZE)
    const next = async (): Promise<Step> => {
      // The stream of node-fetch's Blob closes without answering a read, so none is made past the end.
      if (left <= 0) return { done: true }
      waiting.add(reader)
      const step = await reader.read(new Uint8Array(buffer)).finally(() => waiting.delete(reader))
      buffer = step.value?.buffer ?? buffer
      left -= step.value?.length ?? 0
      return step
    }
    return { next, release: () => void reader.cancel().catch(ignore) }
  } catch {
    return fromReader(bytes.getReader())
  }
}

interface NodeStream {
  on(event: string, listener: () => void): unknown
  destroy(): unknown
  method?: string
  socket?: unknown
}

/** What a Node stream's iterator does when it is left. It cannot do so before its first read, or during one. */
function destroy(stream: NodeStream): void {
  // A file that was still being opened emits its error afterwards.
  stream.on('error', ignore)
  // A server's request lets go of its socket, which the response needs.
  if (stream.method && '_dumped' in stream) stream.socket = null
  stream.destroy()
}

export function chunksOf(source: StreamSource): Chunks {
  // A string or bytes may be iterable, but are meant as one chunk.
  const from = typeof source === 'string' || 'byteLength' in Object(source) ? [source as Input] : Object(source)
  if (from.getReader) return fromReader(from.getReader())
  if (from.stream && from.arrayBuffer) return fromBlob(from)
  const iterator: AsyncIterator<Input> | undefined = (from[Symbol.asyncIterator] ?? from[Symbol.iterator])?.call(from)
  if (!iterator) throw new TypeError('The source must be a Blob, a stream or an iterable of chunks')
  return {
    next: () => iterator.next(),
    stop: (isIdle) => (!isIdle && from.pipe && from.destroy ? destroy(from) : iterator.return?.()),
  }
}

/** Settles as `pending` does, or as soon as the signal aborts. */
export function abortable<T>(pending: T | PromiseLike<T>, signal: AbortSignal | undefined): T | PromiseLike<T> {
  if (!signal) return pending
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      signal.removeEventListener('abort', abort)
      reject(signal.reason)
    }
    signal.addEventListener('abort', abort)
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort))
    if (signal.aborted) abort()
  })
}

export class ChunkReader {
  #state: 'unread' | 'reading' | 'idle' | 'over' = 'unread'

  constructor(
    private readonly chunks: Chunks,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** The next chunk, or undefined at the end. */
  async read(): Promise<Units | undefined> {
    this.signal?.throwIfAborted()
    const { done, value } = await abortable(this.#step(), this.signal)
    return done ? undefined : unitsOf(value as Input)
  }

  async #step(): Promise<Step> {
    let step: Step | undefined
    this.#state = 'reading'
    try {
      step = await this.chunks.next()
      return step
    } finally {
      this.#state = step && !step.done ? 'idle' : 'over'
    }
  }

  /** Never fails, since whatever ended the reading matters more. */
  async close(): Promise<void> {
    const { chunks } = this
    const state = this.#state
    const attempt = async (work: () => unknown): Promise<unknown> => work()
    const closed = Promise.allSettled([
      attempt(() => state !== 'over' && chunks.stop?.(state === 'idle', this.signal?.reason)),
      attempt(() => chunks.release?.()),
    ])
    // A source that is stuck in a read may never finish stopping.
    if (state !== 'reading') await attempt(() => abortable(closed, this.signal)).catch(ignore)
  }
}
